namespace EmmaPS;

/// <summary>
/// The components of a projection that are clustered: the slowest, less those that only tell runs apart.
/// </summary>
/// <param name="Kept">Their positions, from 0.</param>
internal sealed record ComponentChoice(Projection Projection, int[] Kept, RunDifference? Difference)
{
    /// <summary>A few hundred clusters cannot resolve more dimensions.</summary>
    public const int MostDimensions = 10;

    /// <summary>Differences between runs come first among the components, and may fill the first ten.</summary>
    public const int MostExamined = 2 * MostDimensions;

    /// <summary>Sides whose variances differ more than this many times do not share a process.</summary>
    private const double LargestVarianceRatio = 10;

    /// <summary>An autocorrelation that noise within a run does not reach.</summary>
    private const double ClearMemory = 0.5;

    public IReadOnlyList<Trajectory> Points { get; } =
        Kept.Length == Projection.Dimension
            ? Projection.Trajectories
            : FeatureSelection.Keep(Projection.Trajectories, Kept);

    /// <summary>How many components before the first that is kept are left out.</summary>
    public int Skipped => Kept[0];

    /// <summary>The share that the kept components have of the variance which is not left out.</summary>
    public double KeptVariance
    {
        get
        {
            double[] variances = Projection.Decomposition.Variances();
            double kept = Kept.Sum(component => variances[component]);
            double beyond = variances.Skip(Projection.Dimension).Sum();
            return kept > 0 ? kept / (kept + beyond) : 1;
        }
    }

    /// <summary>
    /// The components as they were fitted, up to the most that clusters resolve unless a number was given.
    /// </summary>
    public static ComponentChoice Of(Projection fitted, DataExtent extent, RunContext run)
    {
        bool isGiven = fitted.Options.Dimension is not null;
        var projection = isGiven ? fitted : WithDimension(fitted, Math.Min(fitted.Dimension, MostDimensions));
        int[] all = [.. Enumerable.Range(0, projection.Dimension)];
        var whole = new ComponentChoice(projection, all, RunDifference.In(projection.Trajectories, extent, run));
        if (whole.Difference is null || isGiven || fitted.Method == ProjectionMethod.Pca)
            return whole;
        return WithoutDifference(fitted, extent, run) ?? whole;
    }

    /// <summary>
    /// For points that the user made. Null unless they are a projection's own, whole or with some components.
    /// </summary>
    public static ComponentChoice? Behind(IReadOnlyList<Trajectory> points, RunContext run)
    {
        var selection = points[0].Frames as SelectedFrames;
        var projected = points.Select(one => one.Frames is SelectedFrames ? one.Source! : one).ToList();
        if (projected[0].Producer is not Projection projection || !projected.SequenceEqual(projection.Trajectories))
            return null;
        int[] kept = selection is null ? [.. Enumerable.Range(0, projection.Dimension)] : [.. selection.Kept.Order()];
        var extent = DataExtent.Of(points.Select(one => one.FrameCount), points[0].Timing);
        return new ComponentChoice(projection, kept, RunDifference.In(projected, extent, run, kept));
    }

    /// <summary>Null if the difference has to stay.</summary>
    private static ComponentChoice? WithoutDifference(Projection fitted, DataExtent extent, RunContext run)
    {
        var examined = WithDimension(fitted, MostExamined);
        var ranges = new RunRanges(examined.Trajectories, extent, run);
        var gaps = ranges.Gaps();
        int[] others = [.. Enumerable.Range(0, examined.Dimension).Except(gaps.Select(gap => gap.Column))];

        // With nothing but noise left, a model without the difference would deny that there is anything slow.
        if (others.Length == 0 || !ranges.Within(others[0], Enumerable.Range(0, fitted.Source.Count)).IsSlow)
            return null;
        if (gaps.Exists(gap => gap.IsSharp && !CanPool(gap, others[0], ranges)))
            return null;

        // The cutoff applies to the variance that is left.
        double[] variances = fitted.Decomposition.Variances();
        double wanted = fitted.Options.VarianceCutoff * (variances.Sum() - gaps.Sum(gap => variances[gap.Column]));
        List<int> kept = [];
        foreach (int component in others.Take(MostDimensions))
        {
            kept.Add(component);
            if (kept.Sum(one => variances[one]) >= wanted)
                break;
        }

        var difference = RunDifference.Of(gaps, examined.Trajectories, isLeftOut: true);
        return new ComponentChoice(WithDimension(fitted, kept[^1] + 1), [.. kept], difference);
    }

    /// <summary>
    /// Whether both sides share the slowest process that is left, and the difference does not hold a slower one. A run
    /// that is stuck where no other goes would otherwise pass for a long stay in one of their states.
    /// </summary>
    private static bool CanPool(RunGap gap, int slowestOther, RunRanges ranges)
    {
        var lower = ranges.Within(slowestOther, gap.Lower);
        var upper = ranges.Within(slowestOther, gap.Upper);
        double larger = Math.Max(lower.Variance, upper.Variance);
        double smaller = Math.Min(lower.Variance, upper.Variance);
        double ownMemory = ranges.Within(gap.Column, [.. gap.Lower, .. gap.Upper]).Correlation;
        double otherMemory = (lower + upper).Correlation;
        return larger <= LargestVarianceRatio * smaller && ownMemory <= Math.Max(ClearMemory, otherMemory);
    }

    private static Projection WithDimension(Projection fitted, int dimension)
    {
        if (dimension == fitted.Dimension)
            return fitted;
        var options = fitted.Options with { Dimension = dimension };
        return new Projection(fitted.Covariance, fitted.Decomposition, options, fitted.Source);
    }
}
