using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>The transition matrices between the same few states at several lags.</summary>
/// <param name="Lags">In frames, ascending.</param>
internal sealed record LagSeries(StateIndex Index, Timing Timing, int[] Lags, Matrix<double>[] Matrices)
{
    /// <summary>
    /// Every process between the states must outlast the memory. That does not happen among more states than these.
    /// </summary>
    public const int MostStates = 40;

    /// <param name="lags">One per matrix; 1, 2, 3 and so on by default.</param>
    public static LagSeries Given(IReadOnlyList<StateMatrix> given, int[]? lags, Timing timing, RunContext run)
    {
        if (lags is null && given.Count > 1 && given[0].Values.WithoutDiagonal().Values.All(value => value == 0))
        {
            run.Warn("The first matrix is the identity, so it is taken for lag 0, and the second for lag 1.");
            given = [.. given.Skip(1)];
        }

        lags ??= [.. Enumerable.Range(1, given.Count)];
        if (lags.Length != given.Count)
        {
            throw EmmaException.Argument(
                "LengthMismatch",
                $"-Lag has {Phrase.Count(lags.Length, "lag")} for {Phrase.Count(given.Count, "matrix", "matrices")}. "
                    + "Give one per matrix, or leave it out if they are one -TimeStep apart."
            );
        }

        RequireLags(lags);
        RequireFewStates(given[0].Index.Count);
        var messages = run.Quiet();
        Matrix<double>[] matrices = [.. given.Select((matrix, k) => Checked(matrix, k, given[0].Index, messages))];
        if (messages.Warnings.TryPeek(out string? first))
            run.Warn(first);
        return new LagSeries(given[0].Index, timing, lags, matrices);
    }

    public static void RequireLags(int[] lags)
    {
        if (lags.Length < 2)
        {
            throw EmmaException.Argument(
                "TooFewLags",
                "A memory model needs the transition matrices at two lags or more, but there is only one. "
                    + "For one lag, use New-MarkovModel."
            );
        }

        if (lags.Zip(lags.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw EmmaException.Argument("InvalidLag", $"The lags must ascend, but they are {Phrase.List(lags)}.");
    }

    public static void RequireFewStates(int count)
    {
        if (count > MostStates)
        {
            throw EmmaException.Limit(
                "TooManyStates",
                $"A memory model is for a few metastable sets, {MostStates} at most, but there are {count:N0} "
                    + "states. Lump them first with Invoke-Pcca or Invoke-Mpp, and pipe the sets."
            );
        }

        if (count < 2)
        {
            throw EmmaException.Input(
                "NotConnected",
                "A memory model needs two states or more that reach each other, but there is only one."
            );
        }
    }

    /// <summary>The stationary distribution of the mean of the matrices.</summary>
    public double[] Populations(RunContext run)
    {
        var sum = SparseMatrix.FromDense(MatrixFunctions.ToDense(Matrices.Aggregate((a, b) => a + b)));
        int[] linked = Connectivity.Sets(sum)[0].Positions;
        if (linked.Length < Index.Count)
        {
            var apart = Index.LabelsAt(Enumerable.Range(0, Index.Count).Except(linked));
            throw EmmaException.Input(
                "NotConnected",
                $"State {Phrase.List(apart)} and the other states do not reach each other both ways at these lags. "
                    + "Use fewer sets, shorter lags or more data."
            );
        }

        return MarkovChain.FromMatrix(sum.NormalizeRows(), run).Stationary;
    }

    /// <summary>
    /// The timescales of the plain model at one of the lags; NaN where its eigenvalue is not positive.
    /// </summary>
    public double[] PlainTimescales(int position) =>
        [
            .. MatrixFunctions
                .Eigenvalues(Matrices[position])
                .Skip(1)
                .Select(value =>
                    value.Real > 0 ? Timing.TimeOf(Lags[position]) * Spectrum.Timescale(value) : double.NaN
                ),
        ];

    /// <summary>A lag with its unit, for messages.</summary>
    public string Describe(int position) => $"{Timing.TimeOf(Lags[position]):G6} {Timing.Unit}";

    private static Matrix<double> Checked(StateMatrix matrix, int position, StateIndex index, RunContext run)
    {
        string place = $"Matrix {position + 1} of -TransitionMatrix";
        if (matrix.Index.Count != index.Count)
        {
            throw EmmaException.Argument(
                "InvalidMatrix",
                $"{place} has {Phrase.Count(matrix.Index.Count, "row")}, but the first has {index.Count}."
            );
        }

        try
        {
            GivenMatrix.RequireProbabilities(matrix, run);
        }
        catch (EmmaException failure)
        {
            throw failure.Reworded($"{place}: " + failure.Wording);
        }

        int empty = Array.IndexOf(matrix.Values.RowSums(), 0);
        if (empty >= 0)
        {
            throw EmmaException.Argument(
                "InvalidMatrix",
                $"{place} has only zeros in the row of state {index[empty]}."
            );
        }
        return MatrixFunctions.ToMathNet(matrix.Values.NormalizeRows().ToDense());
    }
}
