using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>
/// A symmetric matrix times a vector, from one pass over the lower triangle. Memory sets its speed, so it has four
/// lanes on every processor, and rounds alike on all.
/// </summary>
internal static class SymmetricProduct
{
    /// <summary>Rows that share each load of the vector and of the sum.</summary>
    public const int RowsAtOnce = 4;

    /// <summary>
    /// Adds what rows <paramref name="first"/> to before <paramref name="end"/> of the triangle, and their mirror
    /// images, give to the product. The first is a multiple of <see cref="RowsAtOnce"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(DenseMatrix matrix, int first, int end, ReadOnlySpan<double> vector, Span<double> sum)
    {
        for (int row = first; row < end; row += RowsAtOnce)
        {
            int rowEnd = Math.Min(end, row + RowsAtOnce);
            int done = 0;
            if (rowEnd - row == RowsAtOnce)
            {
                AddRectangle(matrix, row, vector[..rowEnd], sum[..rowEnd]);
                done = row;
            }

            for (int i = row; i < rowEnd; i++)
            {
                var entries = matrix.Row(i);
                double own = entries[i] * vector[i];
                for (int j = done; j < i; j++)
                {
                    own += entries[j] * vector[j];
                    sum[j] += entries[j] * vector[i];
                }

                sum[i] += own;
            }
        }
    }

    /// <summary>The columns before <paramref name="row"/>, of the four rows that start there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRectangle(DenseMatrix matrix, int row, ReadOnlySpan<double> vector, Span<double> sum)
    {
        ref double row0 = ref matrix[row, 0];
        ref double row1 = ref matrix[row + 1, 0];
        ref double row2 = ref matrix[row + 2, 0];
        ref double row3 = ref matrix[row + 3, 0];
        ref double input = ref MemoryMarshal.GetReference(vector);
        ref double output = ref MemoryMarshal.GetReference(sum);
        var factor0 = Vector256.Create(vector[row]);
        var factor1 = Vector256.Create(vector[row + 1]);
        var factor2 = Vector256.Create(vector[row + 2]);
        var factor3 = Vector256.Create(vector[row + 3]);
        Vector256<double> dot0 = default;
        Vector256<double> dot1 = default;
        Vector256<double> dot2 = default;
        Vector256<double> dot3 = default;
        for (nuint column = 0; column < (nuint)row; column += RowsAtOnce)
        {
            var values = Vector256.LoadUnsafe(ref input, column);
            var entries0 = Vector256.LoadUnsafe(ref row0, column);
            var entries1 = Vector256.LoadUnsafe(ref row1, column);
            var entries2 = Vector256.LoadUnsafe(ref row2, column);
            var entries3 = Vector256.LoadUnsafe(ref row3, column);
            dot0 = Vector256.FusedMultiplyAdd(entries0, values, dot0);
            dot1 = Vector256.FusedMultiplyAdd(entries1, values, dot1);
            dot2 = Vector256.FusedMultiplyAdd(entries2, values, dot2);
            dot3 = Vector256.FusedMultiplyAdd(entries3, values, dot3);
            var mirrored = Vector256.LoadUnsafe(ref output, column);
            mirrored = Vector256.FusedMultiplyAdd(entries0, factor0, mirrored);
            mirrored = Vector256.FusedMultiplyAdd(entries1, factor1, mirrored);
            mirrored = Vector256.FusedMultiplyAdd(entries2, factor2, mirrored);
            mirrored = Vector256.FusedMultiplyAdd(entries3, factor3, mirrored);
            mirrored.StoreUnsafe(ref output, column);
        }

        sum[row] += Total(dot0);
        sum[row + 1] += Total(dot1);
        sum[row + 2] += Total(dot2);
        sum[row + 3] += Total(dot3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
}
