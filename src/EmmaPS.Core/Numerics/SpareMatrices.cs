namespace EmmaPS;

/// <summary>
/// Passes large matrices that have served to the next step of one computation. The collector would free them too late
/// to lower the peak of memory, and fresh memory is slow to touch.
/// </summary>
internal sealed class SpareMatrices
{
    private readonly List<double[]> arrays = [];

    /// <summary>A matrix of zeros.</summary>
    public DenseMatrix Take(int rowCount, int columnCount)
    {
        int found = arrays.FindIndex(array => array.Length == (long)rowCount * columnCount);
        if (found < 0)
            return new DenseMatrix(rowCount, columnCount);
        double[] values = arrays[found];
        arrays.RemoveAt(found);
        Array.Clear(values);
        return new DenseMatrix(rowCount, columnCount, values);
    }

    /// <summary>Nothing may use the matrix afterwards.</summary>
    public void Give(DenseMatrix matrix) => arrays.Add(matrix.Values);
}
