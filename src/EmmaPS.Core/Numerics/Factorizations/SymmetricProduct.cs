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
    /// <summary>
    /// Rows that share each load of the vector and of the sum, and that memory delivers side by side.
    /// </summary>
    public const int RowsAtOnce = 8;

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

    /// <summary>The columns before <paramref name="row"/>, of the eight rows that start there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRectangle(DenseMatrix matrix, int row, ReadOnlySpan<double> vector, Span<double> sum)
    {
        ref double input = ref MemoryMarshal.GetReference(vector);
        ref double output = ref MemoryMarshal.GetReference(sum);
        var row0 = new RowPass(ref matrix[row, 0], vector[row]);
        var row1 = new RowPass(ref matrix[row + 1, 0], vector[row + 1]);
        var row2 = new RowPass(ref matrix[row + 2, 0], vector[row + 2]);
        var row3 = new RowPass(ref matrix[row + 3, 0], vector[row + 3]);
        var row4 = new RowPass(ref matrix[row + 4, 0], vector[row + 4]);
        var row5 = new RowPass(ref matrix[row + 5, 0], vector[row + 5]);
        var row6 = new RowPass(ref matrix[row + 6, 0], vector[row + 6]);
        var row7 = new RowPass(ref matrix[row + 7, 0], vector[row + 7]);
        for (nuint column = 0; column < (nuint)row; column += (nuint)Vector256<double>.Count)
        {
            var values = Vector256.LoadUnsafe(ref input, column);
            var mirrored = Vector256.LoadUnsafe(ref output, column);
            row0.Add(column, values, ref mirrored);
            row1.Add(column, values, ref mirrored);
            row2.Add(column, values, ref mirrored);
            row3.Add(column, values, ref mirrored);
            row4.Add(column, values, ref mirrored);
            row5.Add(column, values, ref mirrored);
            row6.Add(column, values, ref mirrored);
            row7.Add(column, values, ref mirrored);
            mirrored.StoreUnsafe(ref output, column);
        }

        sum[row] += row0.Total;
        sum[row + 1] += row1.Total;
        sum[row + 2] += row2.Total;
        sum[row + 3] += row3.Total;
        sum[row + 4] += row4.Total;
        sum[row + 5] += row5.Total;
        sum[row + 6] += row6.Total;
        sum[row + 7] += row7.Total;
    }

    /// <summary>One row on its way along the vector.</summary>
    private ref struct RowPass
    {
        private readonly ref double entries;
        private readonly Vector256<double> ownValue;
        private Vector256<double> dot;

        /// <param name="ownValue">The entry of the vector that multiplies the row's mirror image.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowPass(ref double entries, double ownValue)
        {
            this.entries = ref entries;
            this.ownValue = Vector256.Create(ownValue);
        }

        public readonly double Total
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => dot[0] + dot[1] + (dot[2] + dot[3]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(nuint column, Vector256<double> values, ref Vector256<double> mirrored)
        {
            var own = Vector256.LoadUnsafe(ref entries, column);
            dot = Vector256.FusedMultiplyAdd(own, values, dot);
            mirrored = Vector256.FusedMultiplyAdd(own, ownValue, mirrored);
        }
    }
}
