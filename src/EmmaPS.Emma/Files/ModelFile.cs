namespace EmmaPS.Emma;

/// <summary>
/// A model as the commands' files number it: row i of a matrix or vector is state i, for all <paramref name="Size"/>
/// states. A state outside the model has an empty row and column in the transition matrix, and zeros in every result.
/// </summary>
internal sealed record ModelFile(MarkovModel Model, int Size)
{
    /// <summary>Probabilities that were written with six digits sum to 1 about this closely.</summary>
    private const double SumTolerance = 1e-6;

    public static Flag InputFlag { get; } =
        Flag.Required("inputtransitionmatrix", "<file>", "A transition matrix, dense or sparse, as from mm_estimate.");

    /// <summary>The row of each of the model's states.</summary>
    private StateIndex Rows { get; init; } = Model.Index;

    /// <summary>
    /// An estimate, with a row for every state up to the highest in its data, or under <see cref="Renumbering"/> for
    /// every state of -restrictToStates.
    /// </summary>
    public static ModelFile Of(MarkovModel model, Job job)
    {
        if (Renumbering.IsOn && CountingFlags.Allowed(job) is { } allowed)
        {
            if (allowed.Length > model.StateCount)
            {
                job.Run.Warn(
                    $"These states of {CountingFlags.Restriction} are not connected to the others, so their rows "
                        + $"are empty: {Phrase.List(allowed.Except(model.States))}."
                );
            }

            int[] rows = new StateIndex(allowed).Encode([.. model.States]);
            return new ModelFile(model, allowed.Length) { Rows = new StateIndex(rows) };
        }

        var file = new ModelFile(model, LabelledLayout.SizeFor(model.Counts!.Index));
        LabelledLayout.WarnOfEmptyRows(model.Index, file.Size, job.Run, Renumbering.Advice + " ");
        return file;
    }

    public static ModelFile Read(Job job, Flag flag)
    {
        var file = Read(job, MatrixFile.Read(job.Input(flag), job.Run), null);
        if (file.Model.StateCount < file.Size && !Renumbering.IsOn)
            job.Run.Warn($"Results keep a row for each of the {file.Size:N0} rows of the matrix. {Renumbering.Advice}");
        return file;
    }

    /// <param name="states">The states to use; all by default.</param>
    public static ModelFile Read(Job job, MatrixData data, IReadOnlyList<int>? states)
    {
        var matrix = StateMatrix.Of(data.ToSparse());
        try
        {
            return new ModelFile(
                GivenMatrix.FromProbabilities(matrix, 1, Timing.Frames, states, job.Run),
                data.RowCount
            );
        }
        catch (EmmaException failure)
        {
            throw failure.Reworded($"In '{data.Path}': " + failure.Wording);
        }
    }

    public void WriteMatrix(string path, SparseMatrix matrix, RunContext run) =>
        LabelledLayout.WriteSparse(path, Rows, matrix, Size, run);

    public void WriteVector(string path, IReadOnlyList<double> values, RunContext run) =>
        MatrixFile.WriteVector(path, LabelledLayout.Spread(Rows, values, Size), run);

    /// <summary>The numbers of a file with one line per state, for the states of the model.</summary>
    public double[] ReadVector(string path, RunContext run) => Pick(ReadWholeVector(path, run));

    /// <summary>The same for weights, which are scaled to sum to 1.</summary>
    public double[] ReadDistribution(string path, RunContext run)
    {
        double[] all = ReadWholeVector(path, run);
        double[] kept = Pick(all);
        if (all.Min() < 0 || kept.Sum() == 0)
        {
            throw EmmaException.Input(
                "InvalidDistribution",
                $"'{path}' must hold probabilities: none negative, and some above zero on the states of the "
                    + "transition matrix."
            );
        }

        if (Math.Abs(kept.Sum() - 1) > SumTolerance)
        {
            run.Warn(
                $"The probabilities in '{path}' sum to {kept.Sum():G6} over the connected states. "
                    + "They were scaled to sum to 1."
            );
        }

        return VectorMath.ToDistribution(kept);
    }

    /// <summary>The model's positions of the states in each line of a file.</summary>
    public int[][] ReadSets(string path, RunContext run) =>
        [.. MatrixFile.ReadSets(path, run).Select((states, set) => Positions(states, $"set {set} of '{path}'", run))];

    /// <summary>The same for all lines together.</summary>
    public int[] ReadSet(string path, RunContext run) =>
        Positions([.. MatrixFile.ReadSets(path, run).SelectMany(states => states)], $"'{path}'", run);

    private int[] Positions(int[] states, string place, RunContext run)
    {
        int beyond = Array.FindIndex(states, state => state >= Size);
        if (beyond >= 0)
        {
            throw EmmaException.NotFound(
                "StateNotFound",
                $"State {states[beyond]} in {place} is not in the transition matrix, whose states are 0 to {Size - 1}."
            );
        }

        var isConnected = states.ToLookup(state => Model.Index.PositionOf(state) >= 0);
        if (!isConnected[true].Any())
        {
            throw EmmaException.Input(
                "StateNotConnected",
                $"No state in {place} is among the connected states of the transition matrix."
            );
        }

        if (isConnected[false].Any())
        {
            run.Warn(
                $"Left out of {place}, because they are not among the connected states: "
                    + $"{Phrase.List(isConnected[false])}."
            );
        }

        return Model.PositionsOf(isConnected[true], place);
    }

    private double[] ReadWholeVector(string path, RunContext run)
    {
        double[] values = MatrixFile.ReadVector(path, run);
        return values.Length == Size
            ? values
            : throw EmmaException.Input(
                "LengthMismatch",
                $"'{path}' has {Phrase.Count(values.Length, "number")}, but the transition matrix has "
                    + $"{Phrase.Count(Size, "row")}. Give one for each, connected or not."
            );
    }

    private double[] Pick(double[] values) => [.. Model.States.Select(state => values[state])];
}
