using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Frames row by row, or their differences from as many others.</summary>
internal readonly record struct FrameRows(ReadOnlyMemory<float> Values, ReadOnlyMemory<float> Subtracted = default);

/// <summary>
/// Turns float32 rows into float64 strips. It takes the first row from all of them, so that one pass suffices
/// and a large mean costs no digits.
/// </summary>
internal sealed class StripReader(int dimension, SimdWidth width)
{
    /// <summary>
    /// Sums of more columns outgrow the second-level cache. Deeper strips then pay, since each fill passes over all
    /// sums.
    /// </summary>
    private const int MostCachedColumns = 320;

    /// <summary>
    /// Wider rows are shared out between threads in parts of this many columns, which are whole strips.
    /// </summary>
    private const int ColumnsPerTask = 20 * StripMatrix.StripWidth;

    /// <summary>
    /// A walk down the columns of wide rows touches a page in each, so it takes only this many at a time.
    /// </summary>
    private const int WideRowsAtOnce = 16;

    /// <summary>In rows. Each fill passes over all sums, and a fill of this depth is still in the cache.</summary>
    private const int CachedDepth = 256;

    private readonly List<(FrameRows Rows, int First)> taken = [];
    private readonly int depth = dimension <= MostCachedColumns ? CachedDepth : 3 * CachedDepth;
    private readonly double[] shift = new double[dimension];
    private readonly double[] total = new double[dimension];
    private IReadOnlyList<FrameRows> pieces = [];
    private int count;
    private int piece;
    private int position;

    public StripMatrix StripMatrix => field ??= new StripMatrix(depth, dimension);

    /// <summary>Of the rows delivered so far.</summary>
    public ShiftedSum Delivered => new(count, shift, total);

    /// <summary>Calls <paramref name="fill"/> with the first column and the end of each part, on all threads.</summary>
    public static void ShareColumns(int dimension, RunContext run, Action<int, int> fill) =>
        run.For((dimension + ColumnsPerTask - 1) / ColumnsPerTask, task =>
        {
            int column = task * ColumnsPerTask;
            fill(column, Math.Min(dimension, column + ColumnsPerTask));
        });

    /// <summary>Starts on new rows. No piece is empty.</summary>
    public StripReader Open(IReadOnlyList<FrameRows> rows)
    {
        pieces = rows;
        piece = 0;
        position = 0;
        count = 0;
        Array.Clear(total);
        if (rows.Count == 0)
            return this;
        var (values, subtracted) = rows[0];
        for (int column = 0; column < dimension; column++)
            shift[column] = (double)values.Span[column] - (subtracted.IsEmpty ? 0 : subtracted.Span[column]);
        return this;
    }

    /// <summary>Fills the strips and returns the number of rows in it; none at the end.</summary>
    public int Next(RunContext run)
    {
        int filled = 0;
        int mostRows = dimension > ColumnsPerTask ? WideRowsAtOnce : depth;
        taken.Clear();
        while (filled < depth && piece < pieces.Count)
        {
            var (values, subtracted) = pieces[piece];
            int length = Math.Min(values.Length - position, Math.Min(mostRows, depth - filled) * dimension);
            var others = subtracted.IsEmpty ? default : subtracted.Slice(position, length);
            taken.Add((new FrameRows(values.Slice(position, length), others), filled));
            filled += length / dimension;
            position += length;
            if (position == values.Length)
            {
                piece = piece + 1;
                position = 0;
            }
        }

        if (filled > 0)
        {
            var strips = StripMatrix;
            ShareColumns(dimension, run, (column, end) => Pack(strips, column, end));
        }

        count += filled;
        return filled;
    }

    private void Pack(StripMatrix strips, int column, int end)
    {
        foreach (var (rows, first) in taken)
        {
            if (width == SimdWidth.Bits512)
                Pack<Simd512<double>>(rows, strips, first, column, end);
            else if (width == SimdWidth.Bits256)
                Pack<Simd256<double>>(rows, strips, first, column, end);
            else
                Pack<Simd128<double>>(rows, strips, first, column, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Pack<TVector>(FrameRows rows, StripMatrix strips, int row, nint column, nint end)
        where TVector : struct, ISimd<TVector, double>
    {
        var values = rows.Values.Span;
        var subtracted = rows.Subtracted.Span;
        bool isWholeRows = end - column == dimension;
        ref float value = ref MemoryMarshal.GetReference(values);
        ref float other = ref MemoryMarshal.GetReference(subtracted);
        nint columns = dimension;
        nint ahead = values.Length;
        for (; column + TVector.Count <= end; column += TVector.Count)
        {
            ref double target = ref strips[row, (int)column];
            TVector first = TVector.Load(in shift[0], column);
            TVector sum = TVector.Load(in total[0], column);
            for (
                nint source = column, place = 0;
                source < values.Length;
                source += columns, place += StripMatrix.StripWidth, ahead += TVector.Count
            )
            {
                // The processor cannot foresee a walk down the columns, so the rows of the next call are asked for
                // meanwhile.
                Simd.Prefetch(in value, isWholeRows ? ahead : source + values.Length);
                var entry = TVector.Widen(in Unsafe.Add(ref value, source));
                if (!subtracted.IsEmpty)
                    entry -= TVector.Widen(in Unsafe.Add(ref other, source));
                entry -= first;
                entry.Store(ref target, place);
                sum += entry;
            }

            sum.Store(ref total[0], column);
        }

        for (; column < end; column++)
        {
            ref double target = ref strips[row, (int)column];
            double first = shift[column];
            double sum = total[column];
            for (
                int source = (int)column, place = 0;
                source < values.Length;
                source += dimension, place += StripMatrix.StripWidth
            )
            {
                double entry = (double)values[source] - (subtracted.IsEmpty ? 0 : subtracted[source]) - first;
                Unsafe.Add(ref target, place) = entry;
                sum += entry;
            }

            total[column] = sum;
        }
    }
}
