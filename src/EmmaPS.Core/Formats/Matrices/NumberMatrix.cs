namespace EmmaPS;

/// <summary>A matrix from a file. A sparse one stays sparse until its rows are asked for.</summary>
public sealed class NumberMatrix
{
    internal NumberMatrix(MatrixData data) => Data = data;

    public string Name => System.IO.Path.GetFileName(Path);

    public string Path => Data.Path;

    public int RowCount => Data.RowCount;

    public int ColumnCount => Data.ColumnCount;

    /// <summary>Whether the file lists entries, not whole rows.</summary>
    public bool IsSparse => Data.IsSparse;

    internal MatrixData Data { get; }

    /// <summary>All rows, with their zeros.</summary>
    public double[][] ToArray() => Data.ToDense().ToRows();

    /// <summary>The entries that are not zero. Rows and columns count from 0.</summary>
    public MatrixElement[] GetElements() =>
        [.. Data.Entries().Select(entry => new MatrixElement(entry.Row, entry.Column, entry.Value))];

    public override string ToString() => Name;
}

/// <summary>One entry of a matrix.</summary>
public sealed record MatrixElement(int Row, int Column, double Value);

/// <summary>One line of a file of sets. Sets count from 0.</summary>
public sealed record StateSet(int Index, StateList States, int StateCount) : IStateGroup;
