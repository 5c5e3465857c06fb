namespace EmmaPS;

/// <summary>
/// Matrices and vectors as files hold them: row i is the state labelled i, and a label that is not a state has zeros.
/// </summary>
internal static class LabelledLayout
{
    /// <summary>The number of rows that reaches the highest label.</summary>
    public static int SizeFor(StateIndex index)
    {
        int highest = index[index.Count - 1];
        return highest < ReadLimits.States
            ? highest + 1
            : throw EmmaException.Limit(
                "TooLarge",
                $"Row i of a matrix file is state i, so the state {highest:N0} needs more than the limit of "
                    + $"{ReadLimits.States:N0} rows. Number the states from 0."
            );
    }

    public static void WarnOfEmptyRows(StateIndex index, int size, RunContext run, string preface = "")
    {
        if (index.Count == size)
            return;
        var empty = Enumerable.Range(0, size).Where(label => index.PositionOf(label) < 0);
        run.Warn(
            $"{preface}States keep their numbers, so {size - index.Count:N0} of the {size:N0} rows of the file are "
                + $"empty: {Phrase.List(empty)}."
        );
    }

    public static IEnumerable<MatrixEntry> Entries(StateIndex index, SparseMatrix matrix) =>
        matrix.Entries().Select(entry => new MatrixEntry(index[entry.Row], index[entry.Column], entry.Value));

    public static void WriteSparse(string path, StateIndex index, SparseMatrix matrix, int size, RunContext run) =>
        MatrixFile.WriteSparse(path, size, size, Entries(index, matrix), run);

    /// <summary>One value per state, at the place of its label.</summary>
    public static double[] Spread(StateIndex index, IReadOnlyList<double> values, int size, double absent = 0)
    {
        var spread = new double[size];
        Array.Fill(spread, absent);
        for (int position = 0; position < index.Count; position++)
            spread[index[position]] = values[position];
        return spread;
    }

    /// <summary>The set of each state, at the place of its label; any other label is unassigned.</summary>
    public static double[] SpreadSets(StateIndex index, int[] setOf, int size) =>
        Spread(index, [.. setOf.Select(set => (double)set)], size, DiscreteTrajectory.Unassigned);

    /// <summary>One row per state, at the place of its label.</summary>
    public static DenseMatrix Spread(StateIndex index, DenseMatrix rows, int size)
    {
        var spread = MatrixData.Allocate(size, rows.ColumnCount, "the output");
        for (int position = 0; position < index.Count; position++)
            rows.Row(position).CopyTo(spread.Row(index[position]));
        return spread;
    }
}
