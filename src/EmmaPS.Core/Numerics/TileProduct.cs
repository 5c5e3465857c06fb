using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Matrix products in tiles of four rows by three vectors, whose twelve sums stay in registers. Each entry is one
/// chain of fused multiply-adds in the order of the inner index, so it is the same at any vector width and thread count.
/// </summary>
internal static class TileProduct
{
    private const int TileRows = 4;

    /// <summary>
    /// sum += leftᵀ right over the first <paramref name="depth"/> rows. If both are one panel, the sum is symmetric and
    /// only its lower triangle is meaningful, for half the work.
    /// </summary>
    public static void AddTransposed(Panel left, Panel right, int depth, DenseMatrix sum, RunContext run, SimdWidth width) =>
        run.For(right.StripCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (strip) =>
        {
            int column = strip * Panel.StripWidth, columns = Math.Min(Panel.StripWidth, right.ColumnCount - column);
            for (int row = left == right ? column : 0; row < left.ColumnCount; row += TileRows)
            {
                var tile = new Tile(Math.Min(TileRows, left.ColumnCount - row), columns, depth, 1, Panel.StripWidth, sum.ColumnCount);
                tile.Add(ref left[0, row], ref right[0, column], ref sum[row, column], width);
            }
        });

    /// <summary>
    /// sum += left right over the first <paramref name="depth"/> rows of the panel. The rows of left start
    /// <paramref name="leftStride"/> apart, and there are as many as <paramref name="sum"/> holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> left, int leftStride, Panel right, int depth, Span<double> sum, SimdWidth width)
    {
        int stride = right.ColumnCount, rowCount = sum.Length / stride;
        ArgumentOutOfRangeException.ThrowIfLessThan(left.Length, (rowCount - 1) * leftStride + depth);
        for (int column = 0; column < stride; column += Panel.StripWidth)
        {
            for (int row = 0; row < rowCount; row += TileRows)
            {
                var tile = new Tile(Math.Min(TileRows, rowCount - row), Math.Min(Panel.StripWidth, stride - column), depth, leftStride, 1, stride);
                tile.Add(ref left[row * leftStride], ref right[0, column], ref sum[row * stride + column], width);
            }
        }
    }

    [InlineArray(TileRows * Panel.StripWidth)]
    private struct WholeTile
    {
        private double first;
    }

    /// <summary>Entry (i, k) of the left factor is at i × LeftStride + k × LeftStep.</summary>
    private readonly record struct Tile(int Rows, int Columns, int Depth, int LeftStride, int LeftStep, int SumStride)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ref double left, ref double right, ref double sum, SimdWidth width)
        {
            if (Rows == TileRows && Columns == Panel.StripWidth)
            {
                AddWhole(ref left, ref right, ref sum, SumStride, width);
                return;
            }

            WholeTile whole = default;
            AddWhole(ref left, ref right, ref whole[0], Panel.StripWidth, width);
            for (int row = 0; row < Rows; row++)
                for (int column = 0; column < Columns; column++) Unsafe.Add(ref sum, row * SumStride + column) += whole[row * Panel.StripWidth + column];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void AddRow<TVector>(ref double sum, TVector first, TVector second, TVector third) where TVector : struct, ISimd<TVector, double>
        {
            (TVector.Load(in sum, 0) + first).Store(ref sum, 0);
            (TVector.Load(in sum, TVector.Count) + second).Store(ref sum, TVector.Count);
            (TVector.Load(in sum, 2 * TVector.Count) + third).Store(ref sum, 2 * TVector.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddWhole(ref double left, ref double right, ref double sum, nint sumStride, SimdWidth width)
        {
            if (width == SimdWidth.Bits512) AddWhole<Simd512<double>>(ref left, ref right, ref sum, sumStride);
            else if (width == SimdWidth.Bits256) AddWhole<Simd256<double>>(ref left, ref right, ref sum, sumStride);
            else AddWhole<Simd128<double>>(ref left, ref right, ref sum, sumStride);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddWhole<TVector>(ref double left, ref double right, ref double sum, nint sumStride) where TVector : struct, ISimd<TVector, double>
        {
            // A tile of fewer rows repeats its last one, so that nothing is read past the left factor.
            nint row1 = Math.Min(1, Rows - 1) * LeftStride, row2 = Math.Min(2, Rows - 1) * LeftStride, row3 = (Rows - 1) * LeftStride, step = LeftStep;
            for (nint column = 0; column < Columns; column += 3 * TVector.Count)
            {
                TVector s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
                TVector s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
                for (nint along = 0, down = column, end = Depth * Panel.StripWidth; down < end; along += step, down += Panel.StripWidth)
                {
                    ref double a = ref Unsafe.Add(ref left, along), b = ref Unsafe.Add(ref right, down);
                    TVector b0 = TVector.Load(in b, 0), b1 = TVector.Load(in b, TVector.Count), b2 = TVector.Load(in b, 2 * TVector.Count);
                    var factor = TVector.Broadcast(a);
                    s00 = TVector.MultiplyAdd(factor, b0, s00);
                    s01 = TVector.MultiplyAdd(factor, b1, s01);
                    s02 = TVector.MultiplyAdd(factor, b2, s02);
                    factor = TVector.Broadcast(Unsafe.Add(ref a, row1));
                    s10 = TVector.MultiplyAdd(factor, b0, s10);
                    s11 = TVector.MultiplyAdd(factor, b1, s11);
                    s12 = TVector.MultiplyAdd(factor, b2, s12);
                    factor = TVector.Broadcast(Unsafe.Add(ref a, row2));
                    s20 = TVector.MultiplyAdd(factor, b0, s20);
                    s21 = TVector.MultiplyAdd(factor, b1, s21);
                    s22 = TVector.MultiplyAdd(factor, b2, s22);
                    factor = TVector.Broadcast(Unsafe.Add(ref a, row3));
                    s30 = TVector.MultiplyAdd(factor, b0, s30);
                    s31 = TVector.MultiplyAdd(factor, b1, s31);
                    s32 = TVector.MultiplyAdd(factor, b2, s32);
                }

                AddRow(ref Unsafe.Add(ref sum, column), s00, s01, s02);
                AddRow(ref Unsafe.Add(ref sum, column + sumStride), s10, s11, s12);
                AddRow(ref Unsafe.Add(ref sum, column + 2 * sumStride), s20, s21, s22);
                AddRow(ref Unsafe.Add(ref sum, column + 3 * sumStride), s30, s31, s32);
            }
        }
    }
}
