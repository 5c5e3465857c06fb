namespace EmmaPS;

/// <summary>A result that Export-Matrix can write, with one row per state.</summary>
internal interface IMatrixSource
{
    /// <summary>The data behind the result, whose files an export must not overwrite.</summary>
    IReadOnlyList<DiscreteTrajectory> CountedTrajectories { get; }

    MatrixData ToMatrix(MatrixExport export, RunContext run);
}

/// <summary>What the user asked of a matrix file, and the layouts in which a result can answer.</summary>
internal sealed record MatrixExport(string Path)
{
    /// <summary>Whether rows are numbered from 0 without gaps. Otherwise row i is the state labelled i.</summary>
    public bool IsCompact { get; init; }

    /// <summary>Whether one number per state is wanted.</summary>
    public bool IsVector { get; init; }

    public bool IsGrossFlux { get; init; }

    /// <summary>One value for each pair of states.</summary>
    public MatrixData Between(StateIndex states, SparseMatrix values, RunContext run)
    {
        var (index, size) = Layout(states, run);
        return new MatrixData(Path, size, size, [.. LabelledLayout.Entries(index, values)]);
    }

    public MatrixData RowPerState(StateIndex states, DenseMatrix rows, RunContext run)
    {
        var (index, size) = Layout(states, run);
        return new MatrixData(Path, LabelledLayout.Spread(index, rows, size));
    }

    public MatrixData SetPerState(StateIndex states, int[] setOf, RunContext run)
    {
        var (index, size) = Layout(states, run);
        double[] sets = LabelledLayout.SpreadSets(index, setOf, size);
        return new MatrixData(Path, new DenseMatrix(size, 1, sets));
    }

    private (StateIndex Index, int Size) Layout(StateIndex states, RunContext run)
    {
        var index = IsCompact ? StateIndex.Consecutive(states.Count) : states;
        int size = LabelledLayout.SizeFor(index);
        LabelledLayout.WarnOfEmptyRows(index, size, run);
        return (index, size);
    }
}
