using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>Products of a sparse matrix with a vector.</summary>
internal static class SparseProduct
{
    /// <summary>Enough work to be worth waking a thread for.</summary>
    private const int EntriesPerPiece = 100_000;

    /// <summary>A x.</summary>
    public static double[] Multiply(this SparseMatrix matrix, ReadOnlySpan<double> x)
    {
        var product = new double[matrix.Size];
        matrix.Multiply(x, product);
        return product;
    }

    public static void Multiply(this SparseMatrix matrix, ReadOnlySpan<double> x, Span<double> product) =>
        MultiplyRows(matrix, x, product, 0, matrix.Size);

    /// <summary>A x, on all threads if the matrix is large.</summary>
    public static void Multiply(this SparseMatrix matrix, double[] x, double[] product, RunContext run)
    {
        long pieces = Math.Clamp(matrix.Values.Length / EntriesPerPiece, 1, matrix.Size);
        run.For((int)pieces, piece =>
        {
            int first = (int)((long)matrix.Size * piece / pieces);
            int end = (int)(matrix.Size * (piece + 1L) / pieces);
            MultiplyRows(matrix, x, product, first, end);
        });
    }

    /// <summary>xᵀ A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] LeftMultiply(this SparseMatrix matrix, ReadOnlySpan<double> x)
    {
        var starts = matrix.RowStarts;
        var columns = matrix.Columns;
        var values = matrix.Values;
        var product = new double[matrix.Size];
        for (int row = 0; row < product.Length; row++)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
                product[columns[k]] += x[row] * values[k];
        }

        return product;
    }

    /// <summary>
    /// Four sums hide the latency of the addition. Every column lies within the matrix, so x is read unchecked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyRows(
        SparseMatrix matrix,
        ReadOnlySpan<double> x,
        Span<double> product,
        int first,
        int end
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, matrix.Size);
        int[] starts = matrix.RowStarts;
        ref int columns = ref MemoryMarshal.GetArrayDataReference(matrix.Columns);
        ref double values = ref MemoryMarshal.GetArrayDataReference(matrix.Values);
        ref double factors = ref MemoryMarshal.GetReference(x);
        for (int row = first; row < end; row++)
        {
            Vector128<double> low = default;
            Vector128<double> high = default;
            nuint k = (uint)starts[row];
            nuint stop = (uint)starts[row + 1];
            for (; k + 4 <= stop; k += 4)
            {
                low +=
                    Vector128.LoadUnsafe(in values, k)
                    * Vector128.Create(At(ref factors, ref columns, k), At(ref factors, ref columns, k + 1));
                high +=
                    Vector128.LoadUnsafe(in values, k + 2)
                    * Vector128.Create(At(ref factors, ref columns, k + 2), At(ref factors, ref columns, k + 3));
            }

            double sum = Vector128.Sum(low + high);
            for (; k < stop; k++)
                sum += Unsafe.Add(ref values, k) * At(ref factors, ref columns, k);
            product[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(ref double x, ref int columns, nuint entry) =>
        Unsafe.Add(ref x, (uint)Unsafe.Add(ref columns, entry));
}
