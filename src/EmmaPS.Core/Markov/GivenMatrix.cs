namespace EmmaPS;

/// <summary>Models from matrices that the user already has.</summary>
internal static class GivenMatrix
{
    /// <summary>
    /// Row sums this far from 1 are taken as rounding in a printed matrix.
    /// </summary>
    private const double Rounding = 2e-3;

    /// <summary>Rows that sum to 1 within this are scaled without a warning.</summary>
    private const double Unnoticed = 1e-6;

    /// <summary>No entry is negative, and each row sums to 1 or holds only zeros.</summary>
    public static void RequireProbabilities(StateMatrix given, RunContext run)
    {
        given.RequireNotNegative("The probability");
        double[] sums = given.Values.RowSums();

        // A row of zeros is how other programs write a state that was never left.
        var (worst, deviation) = sums.Select((sum, row) => (Row: row, Deviation: sum == 0 ? 0 : Math.Abs(sum - 1)))
            .MaxBy(row => row.Deviation);
        if (deviation > Rounding)
        {
            bool transposed = given.Values.Transpose().RowSums().All(sum => Math.Abs(sum - 1) <= Rounding);
            throw EmmaException.Argument(
                "InvalidMatrix",
                $"Each row of a transition matrix sums to 1, but that of state {given.Index[worst]} sums to "
                    + $"{sums[worst]:G6}. "
                    + (
                        transposed
                            ? "The columns sum to 1, so transpose the matrix."
                            : Advice.Of($"For counts, use {Option.CountsAsNumbers}.")
                    )
            );
        }

        if (deviation > Unnoticed)
        {
            run.Warn(
                $"The row of state {given.Index[worst]} sums to {sums[worst]:G8}. All rows were scaled to sum to 1."
            );
        }
    }

    /// <param name="states">The labels that the model may use; all by default.</param>
    public static MarkovModel FromProbabilities(
        StateMatrix given,
        int lag,
        Timing timing,
        IReadOnlyList<int>? states,
        RunContext run
    )
    {
        RequireProbabilities(given, run);
        int[] allowed = MarkovEstimation.ChosenStates(given.Index, states);
        var (largest, weight) = Connectivity.Sets(given.Values.Submatrix(allowed))[0];
        if (weight == 0)
        {
            throw EmmaException.Input(
                "NotConnected",
                "No state of the matrix can be returned to, so no states are connected."
            );
        }

        int[] kept = [.. largest.Select(position => allowed[position])];
        if (kept.Length < allowed.Length)
        {
            run.Warn(
                $"The largest connected set holds {kept.Length:N0} of "
                    + $"{Phrase.Count(allowed.Length, "state")}; its rows were scaled to sum to 1. Left out: "
                    + $"{Phrase.List(given.Index.LabelsAt(allowed.Except(kept)))}."
            );
        }

        return new MarkovModel(
            given.Index.Subset(kept),
            MarkovChain.FromMatrix(given.Values.Submatrix(kept).NormalizeRows(), run),
            lag,
            timing
        );
    }

    /// <summary>
    /// The chain I + K·dt, for a dt short enough to keep it positive. Its stationary distribution, committors, passage
    /// times and fluxes per time are exactly those of the jump process; its eigenvalues are not e^(κ·dt).
    /// </summary>
    public static MarkovModel FromRates(StateMatrix rates, string timeUnit, RunContext run)
    {
        var between = rates.Values.WithoutDiagonal();
        (rates with { Values = between }).RequireNotNegative("The rate");
        double[] leaving = between.RowSums();
        foreach (var (row, sum) in leaving.Index())
        {
            if (Math.Abs(rates.Values[row, row] + sum) > Rounding * sum)
            {
                throw EmmaException.Argument(
                    "InvalidMatrix",
                    $"Each row of a rate matrix sums to 0, but that of state {rates.Index[row]} sums to "
                        + $"{rates.Values[row, row] + sum:G6}. Entry (i, j) is the rate from i to j."
                );
            }
        }

        if (leaving.Max() == 0)
            throw EmmaException.Input("NotConnected", "All rates are zero.");

        // A power of ten, so that the step is exact as a time.
        double step = Math.Pow(10, Math.Floor(Math.Log10(0.5 / leaving.Max())));
        var matrix = between
            .Map((_, _, rate) => rate * step)
            .Add(SparseMatrix.Diagonal([.. leaving.Select(sum => 1 - sum * step)]));
        return FromProbabilities(rates with { Values = matrix }, 1, new Timing(step, timeUnit), null, run);
    }
}
