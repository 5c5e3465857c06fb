using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

/// <summary>
/// Part of a matrix product: a few rows by one strip of a <see cref="StripMatrix"/>. Its sums stay in registers: eight
/// rows by three vectors in the 32 of AVX-512, otherwise four rows at a time. Entry (i, k) of the left factor is at i ×
/// LeftStride + k × LeftStep.
/// </summary>
internal readonly record struct Tile(int Rows, int Columns, int Depth, int LeftStride, int LeftStep, int SumStride)
{
    public const int MostRows = 8;

    /// <summary>A left factor in strips is asked for this many steps before its use.</summary>
    private const int StepsAhead = 8;

    /// <summary>A number as a type, so that the compiler leaves out the sums beyond it.</summary>
    private interface IVectorCount
    {
        static abstract int Value { get; }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Add(ref double left, ref double right, ref double sum, SimdWidth width)
    {
        if (width == SimdWidth.Bits512)
            Add<Simd512<double>>(ref left, ref right, ref sum);
        else if (width == SimdWidth.Bits256)
            Add<Simd256<double>>(ref left, ref right, ref sum);
        else
            Add<Simd128<double>>(ref left, ref right, ref sum);
    }

    /// <summary>The sums are needed only at the end, and have arrived by then.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PrefetchSums(ref readonly double sum)
    {
        const int LineLength = Simd.CacheLine / sizeof(double);
        for (nint row = 0; row < Rows; row++)
        {
            Simd.PrefetchNear(in sum, row * SumStride);
            Simd.PrefetchNear(in sum, row * SumStride + LineLength);
            Simd.PrefetchNear(in sum, row * SumStride + 2 * LineLength);
            Simd.PrefetchNear(in sum, row * SumStride + StripMatrix.StripWidth - 1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool HasRegistersForAllRows<TVector>() => typeof(TVector) == typeof(Simd512<double>);

    [MethodImpl(AggressiveOptimization)]
    private void Add<TVector>(ref double left, ref double right, ref double sum)
        where TVector : struct, ISimd<TVector, double>
    {
        PrefetchSums(in sum);
        for (int row = 0; row < Rows; row += HasRegistersForAllRows<TVector>() ? MostRows : MostRows / 2)
        {
            for (int column = 0; column < Columns; column += 3 * TVector.Count)
            {
                ref double a = ref Unsafe.Add(ref left, row * LeftStride);
                ref double b = ref Unsafe.Add(ref right, column);
                ref double c = ref Unsafe.Add(ref sum, row * SumStride + column);
                int columns = Columns - column;
                if (columns > 2 * TVector.Count)
                    Add<TVector, Three>(ref a, ref b, ref c, Rows - row, columns);
                else if (columns > TVector.Count)
                    Add<TVector, Two>(ref a, ref b, ref c, Rows - row, columns);
                else
                    Add<TVector, One>(ref a, ref b, ref c, Rows - row, columns);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Add<TVector, TCount>(ref double left, ref double right, ref double sum, int rows, int columns)
        where TVector : struct, ISimd<TVector, double>
        where TCount : struct, IVectorCount
    {
        nint sumStride = SumStride;

        // A tile of fewer rows repeats its last one, so that nothing is read past the left factor.
        nint stride = LeftStride;
        nint last = (rows - 1) * stride;
        nint step = LeftStep;
        nint row1 = Math.Min(stride, last);
        nint row2 = Math.Min(2 * stride, last);
        nint row3 = Math.Min(3 * stride, last);
        nint row4 = Math.Min(4 * stride, last);
        nint row5 = Math.Min(5 * stride, last);
        nint row6 = Math.Min(6 * stride, last);
        nint row7 = Math.Min(7 * stride, last);
        Row<TVector, TCount> s0 = default;
        Row<TVector, TCount> s1 = default;
        Row<TVector, TCount> s2 = default;
        Row<TVector, TCount> s3 = default;
        Row<TVector, TCount> s4 = default;
        Row<TVector, TCount> s5 = default;
        Row<TVector, TCount> s6 = default;
        Row<TVector, TCount> s7 = default;
        for (
            nint along = 0, down = 0, end = Depth * StripMatrix.StripWidth;
            down < end;
            along += step, down += StripMatrix.StripWidth
        )
        {
            ref double a = ref Unsafe.Add(ref left, along);
            var b = new Row<TVector, TCount>(ref Unsafe.Add(ref right, down));
            Simd.PrefetchNear(in a, StepsAhead * StripMatrix.StripWidth);
            s0.Add(a, b);
            s1.Add(Unsafe.Add(ref a, row1), b);
            s2.Add(Unsafe.Add(ref a, row2), b);
            s3.Add(Unsafe.Add(ref a, row3), b);
            if (!HasRegistersForAllRows<TVector>())
                continue;
            s4.Add(Unsafe.Add(ref a, row4), b);
            s5.Add(Unsafe.Add(ref a, row5), b);
            s6.Add(Unsafe.Add(ref a, row6), b);
            s7.Add(Unsafe.Add(ref a, row7), b);
        }

        int rowsInRegisters = HasRegistersForAllRows<TVector>() ? MostRows : MostRows / 2;
        if (rows >= rowsInRegisters && columns >= TCount.Value * TVector.Count)
        {
            s0.AddTo(ref sum);
            s1.AddTo(ref Unsafe.Add(ref sum, sumStride));
            s2.AddTo(ref Unsafe.Add(ref sum, 2 * sumStride));
            s3.AddTo(ref Unsafe.Add(ref sum, 3 * sumStride));
            if (!HasRegistersForAllRows<TVector>())
                return;
            s4.AddTo(ref Unsafe.Add(ref sum, 4 * sumStride));
            s5.AddTo(ref Unsafe.Add(ref sum, 5 * sumStride));
            s6.AddTo(ref Unsafe.Add(ref sum, 6 * sumStride));
            s7.AddTo(ref Unsafe.Add(ref sum, 7 * sumStride));
            return;
        }

        Unsafe.SkipInit(out Spilled spilled);
        s0.Store(ref spilled[0]);
        s1.Store(ref spilled[StripMatrix.StripWidth]);
        s2.Store(ref spilled[2 * StripMatrix.StripWidth]);
        s3.Store(ref spilled[3 * StripMatrix.StripWidth]);
        if (HasRegistersForAllRows<TVector>())
        {
            s4.Store(ref spilled[4 * StripMatrix.StripWidth]);
            s5.Store(ref spilled[5 * StripMatrix.StripWidth]);
            s6.Store(ref spilled[6 * StripMatrix.StripWidth]);
            s7.Store(ref spilled[7 * StripMatrix.StripWidth]);
        }

        AddSpilled<TVector>(
            ref spilled[0],
            ref sum,
            Math.Min(rows, rowsInRegisters),
            Math.Min(columns, TCount.Value * TVector.Count)
        );
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddSpilled<TVector>(ref double spilled, ref double sum, int rows, int columns)
        where TVector : struct, ISimd<TVector, double>
    {
        for (int row = 0; row < rows; row++)
        {
            ref double from = ref Unsafe.Add(ref spilled, row * StripMatrix.StripWidth);
            ref double to = ref Unsafe.Add(ref sum, row * SumStride);
            int column = 0;
            for (; column + TVector.Count <= columns; column += TVector.Count)
                (TVector.Load(in to, column) + TVector.Load(in from, column)).Store(ref to, column);
            for (; column < columns; column++)
                Unsafe.Add(ref to, column) += Unsafe.Add(ref from, column);
        }
    }

    [InlineArray(MostRows * StripMatrix.StripWidth)]
    private struct Spilled
    {
        private double first;
    }

    private struct Row<TVector, TCount>
        where TVector : struct, ISimd<TVector, double>
        where TCount : struct, IVectorCount
    {
        private TVector first;
        private TVector second;
        private TVector third;

        [MethodImpl(AggressiveInlining)]
        public Row(ref double source)
        {
            first = TVector.Load(in source, 0);
            if (TCount.Value > 1)
                second = TVector.Load(in source, TVector.Count);
            if (TCount.Value > 2)
                third = TVector.Load(in source, 2 * TVector.Count);
        }

        [MethodImpl(AggressiveInlining)]
        public void Add(double factor, in Row<TVector, TCount> other)
        {
            var factors = TVector.Broadcast(factor);
            TVector.AddProduct(ref first, factors, other.first);
            if (TCount.Value > 1)
                TVector.AddProduct(ref second, factors, other.second);
            if (TCount.Value > 2)
                TVector.AddProduct(ref third, factors, other.third);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo(ref double sum)
        {
            (TVector.Load(in sum, 0) + first).Store(ref sum, 0);
            if (TCount.Value > 1)
                (TVector.Load(in sum, TVector.Count) + second).Store(ref sum, TVector.Count);
            if (TCount.Value > 2)
                (TVector.Load(in sum, 2 * TVector.Count) + third).Store(ref sum, 2 * TVector.Count);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(ref double destination)
        {
            first.Store(ref destination, 0);
            if (TCount.Value > 1)
                second.Store(ref destination, TVector.Count);
            if (TCount.Value > 2)
                third.Store(ref destination, 2 * TVector.Count);
        }
    }

    private struct One : IVectorCount
    {
        public static int Value => 1;
    }

    private struct Two : IVectorCount
    {
        public static int Value => 2;
    }

    private struct Three : IVectorCount
    {
        public static int Value => 3;
    }
}
