namespace EmmaPS;

/// <summary>How a hidden state shows itself.</summary>
/// <param name="Probability">Of observing the state while in the hidden state.</param>
/// <param name="Membership">Of being in the hidden state when the state is observed.</param>
public sealed record EmissionProbability(int HiddenState, int State, double Probability, double Membership)
{
    /// <summary>Of the probability; null for a model without samples.</summary>
    public double? Lower { get; init; }

    public double? Upper { get; init; }

    public double? MembershipLower { get; init; }

    public double? MembershipUpper { get; init; }

    /// <summary>The rows of a model with their intervals, if it has samples.</summary>
    internal static IEnumerable<EmissionProbability> Of(HiddenMarkovModel model, double confidence, RunContext run)
    {
        if (model.SampleCount == 0)
            return model.EmissionRows();
        var probabilityOf = model.Intervals(confidence, run, (tables, _) => tables.Emissions.Values);
        var membershipOf = model.Intervals(confidence, run, (tables, _) => tables.Memberships().Transpose().Values);
        double[] hiddenFrames = [.. model.Model.Counts!.Observed.RowSums().Select(lags => lags * model.Lag)];
        var observedCounts = model.ObservedModel.Counts!;
        double[] observedFrames = observedCounts.Observed.RowSums();
        EmissionProbability WithIntervals(EmissionProbability row, int position)
        {
            double shown = observedFrames[observedCounts.Index.PositionOf(row.State)];
            var probability = AllowingUnseen(probabilityOf(position), hiddenFrames[row.HiddenState], confidence);
            var membership = AllowingUnseen(membershipOf(position), shown, confidence);
            return row with
            {
                Lower = probability.Lower,
                Upper = probability.Upper,
                MembershipLower = membership.Lower,
                MembershipUpper = membership.Upper,
            };
        }

        return model.EmissionRows().Select(WithIntervals);
    }

    /// <summary>
    /// What never happened stays at 0 in every sample. But n frames cannot rule out a probability p for which
    /// (1 − p)ⁿ is above 1 − confidence, which is about 3/n at 95%. The same holds for what always happened.
    /// </summary>
    private static Interval AllowingUnseen(Interval interval, double frames, double confidence)
    {
        double unseen = 1 - Math.Pow(1 - confidence, 1 / frames);
        return new Interval(Math.Min(interval.Lower!.Value, 1 - unseen), Math.Max(interval.Upper!.Value, unseen));
    }
}
