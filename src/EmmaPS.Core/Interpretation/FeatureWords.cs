namespace EmmaPS;

/// <summary>Puts into words the features by which sets differ, from a sample of frames.</summary>
internal sealed class FeatureWords
{
    /// <summary>The separation, in standard deviations, at which two sets count as half told apart.</summary>
    private const double HalfSeparation = 2;

    /// <summary>
    /// What a feature must add in telling two sets apart to be named: as much as one standard deviation.
    /// </summary>
    private const double LeastGain = 0.2;

    /// <summary>An angle whose mean point is nearer than this to the centre has no value to speak of.</summary>
    private const double LeastAngleLength = 0.5;

    private readonly FrameVariable[] variables;

    /// <summary>Indexed [set][variable].</summary>
    private readonly PointMoments[][] moments;

    /// <param name="sample">Indexed [set][frame][column].</param>
    public FeatureWords(ColumnSet columns, float[][][] sample)
    {
        variables = FrameVariable.All(columns);
        static PointMoments MomentsOf(FrameVariable variable, float[][] frames) =>
            frames.Aggregate(default(PointMoments), (sum, frame) => sum.With(variable.Read(frame), 1));
        moments = Array.ConvertAll(sample, frames =>
            Array.ConvertAll(variables, variable => MomentsOf(variable, frames))
        );
    }

    /// <summary>
    /// Up to <paramref name="most"/> phrases that tell a set from its rivals. The sets are compared in pairs, since one
    /// that lies between two others has the mean of the two together.
    /// </summary>
    public List<string> Describe(int set, IEnumerable<int> rivals, int most)
    {
        List<string> phrases = [];
        List<int> left = [.. rivals];
        List<int> unused = [.. Enumerable.Range(0, variables.Length)];
        while (phrases.Count < most && left.Count > 0 && unused.Count > 0)
        {
            int best = unused.MaxBy(k => left.Sum(other => Distinction(set, other, k)));
            if (left.Max(other => Distinction(set, other, best)) < LeastGain)
                break;
            phrases.Add(State(variables[best], moments[set][best]));
            unused.Remove(best);
            left.RemoveAll(other => Distinction(set, other, best) >= 0.5);
        }

        return phrases;
    }

    /// <summary>Such as "phi of ALA2 from −80° to +60°"; null if no feature tells the two apart.</summary>
    public string? Change(int from, int to)
    {
        int best = Enumerable.Range(0, variables.Length).MaxBy(k => Distinction(from, to, k));
        if (Distinction(from, to, best) < LeastGain)
            return null;
        var variable = variables[best];
        string before = Value(variable, moments[from][best]);
        string after = Value(variable, moments[to][best]);
        return $"{Subject(variable)} from {before} to {after}";
    }

    private static bool IsContact(FrameVariable variable) => variable.Name.Split(' ') is ["contact", _, _];

    /// <summary>
    /// The distance behind a column such as "1/(dist A B)", which is what a chemist thinks in; else null.
    /// </summary>
    private static string? Inverted(FrameVariable variable) =>
        variable.Name is ['1', '/', '(', .. var inner, ')'] && variable.Unit == $"1/{ColumnSet.Nanometres}"
            ? inner
            : null;

    private static bool IsSpread(FrameVariable variable, PointMoments moments) =>
        variable.IsAngle && moments.MeanLength < LeastAngleLength;

    private static string State(FrameVariable variable, PointMoments moments)
    {
        string link = IsContact(variable) || IsSpread(variable, moments) ? " " : " near ";
        return Subject(variable) + link + Value(variable, moments);
    }

    private static string Subject(FrameVariable variable) =>
        (Inverted(variable) ?? variable.Name).Split(' ') switch
        {
            [var torsion, var residue] when variable.IsAngle => $"{torsion} of {residue}",
            ["dist" or "mindist", var first, var second] => $"{first} to {second}",
            ["contact", var first, var second] => $"{first} and {second}",
            _ => Inverted(variable) ?? variable.Name,
        };

    private static string Value(FrameVariable variable, PointMoments moments)
    {
        double mean = variable.MeanOf(moments);
        if (IsContact(variable))
            return mean >= 0.5 ? "in contact" : "apart";
        if (IsSpread(variable, moments))
            return "spread out";
        if (variable.IsAngle)
        {
            int degrees = 10 * (int)Math.Round(double.RadiansToDegrees(mean) / 10);
            return $"{degrees:+0;−0;0}°";
        }

        if (Inverted(variable) is not null)
            return $"{1 / mean:0.0#} {ColumnSet.Nanometres}";

        // No digits far below the spread, which a sample of frames would not give.
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Sqrt(moments.Variance) / 2)));
        double rounded = step > 0 ? Math.Round(mean / step) * step : mean;
        return $"{Phrase.Number(rounded)} {variable.Unit}".TrimEnd();
    }

    /// <summary>From 0 to 1. It levels off, so that one far rival does not outweigh several near ones.</summary>
    private double Distinction(int set, int other, int variable)
    {
        double square = Math.Pow(moments[set][variable].SeparationFrom(moments[other][variable]), 2);
        return square / (square + HalfSeparation * HalfSeparation);
    }
}
