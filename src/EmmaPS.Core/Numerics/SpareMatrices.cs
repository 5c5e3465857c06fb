namespace EmmaPS;

/// <summary>
/// Passes large matrices that have served to the next step of one computation. The collector would free them too late
/// to lower the peak of memory, and fresh memory is slow to touch.
/// </summary>
internal sealed class SpareMatrices(RunContext run)
{
    private readonly List<double[]> arrays = [];

    /// <summary>A matrix of zeros.</summary>
    public DenseMatrix Take(int rowCount, int columnCount)
    {
        int found = arrays.FindIndex(array => array.Length == (long)rowCount * columnCount);
        if (found < 0)
            return DenseMatrix.Zeros(rowCount, columnCount, run);
        var spare = new DenseMatrix(rowCount, columnCount, arrays[found]);
        arrays.RemoveAt(found);
        spare.Clear(run);
        return spare;
    }

    /// <summary>Nothing may use the matrix afterwards.</summary>
    public void Give(DenseMatrix matrix) => arrays.Add(matrix.Values);
}
