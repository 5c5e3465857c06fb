namespace EmmaPS;

/// <summary>A square matrix that the user gave, with the label of each row.</summary>
internal sealed record StateMatrix(StateIndex Index, SparseMatrix Values)
{
    /// <param name="labels">One per row, in any order; 0, 1, 2 and so on by default.</param>
    public static StateMatrix Of(SparseMatrix values, int[]? labels = null)
    {
        if (labels is null)
            return new StateMatrix(StateIndex.Consecutive(values.Size), values);
        if (labels.Length != values.Size || labels.Distinct().Count() != labels.Length || labels.Min() < 0)
        {
            throw EmmaException.Argument(
                "InvalidState",
                $"The matrix has {Phrase.Count(values.Size, "row")} and needs as many different labels, "
                    + $"none negative, but got {Phrase.List(labels)}."
            );
        }

        var index = new StateIndex([.. labels.Order()]);
        return new StateMatrix(index, index.Reindex(values, new StateIndex(labels)));
    }

    public static SparseMatrix FromRows(double[][] rows, string what) =>
        rows.Length == rows[0].Length
            ? SparseMatrix.FromDense(DenseMatrix.FromRows(rows))
            : throw EmmaException.Argument(
                "InvalidMatrix",
                $"{what} must be square, but it has {Phrase.Count(rows.Length, "row")} of "
                    + $"{Phrase.Count(rows[0].Length, "number")}."
            );

    public void RequireNotNegative(string what)
    {
        foreach (var (row, column, value) in Values.Entries().Where(entry => entry.Value < 0))
        {
            throw EmmaException.Argument(
                "InvalidMatrix",
                $"{what} from state {Index[row]} to state {Index[column]} is {value}, but it cannot be negative."
            );
        }
    }
}
