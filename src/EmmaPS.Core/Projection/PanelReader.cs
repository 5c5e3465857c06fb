using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>Frames row by row, or their differences from as many others.</summary>
internal readonly record struct FrameRows(ReadOnlyMemory<float> Values, ReadOnlyMemory<float> Subtracted = default);

/// <summary>
/// Turns float32 rows into float64 panels. It takes the first row from all of them, so that one pass suffices
/// and a large mean costs no digits.
/// </summary>
internal sealed class PanelReader(int dimension)
{
    private readonly double[] shift = new double[dimension];
    private IReadOnlyList<FrameRows> pieces = [];
    private int piece, position;

    public Panel Panel => field ??= new Panel(Panel.CachedRows, dimension);

    /// <summary>The rows delivered so far.</summary>
    public int Count { get; private set; }

    /// <summary>The sum of the rows as they were delivered, that is, less the first.</summary>
    public double[] Sum { get; } = new double[dimension];

    public double[] Mean() => [.. shift.Zip(Sum, (first, sum) => first + sum / Count)];

    /// <summary>Starts on new rows. No piece is empty.</summary>
    public PanelReader Open(IReadOnlyList<FrameRows> rows)
    {
        (pieces, piece, position, Count) = (rows, 0, 0, 0);
        Array.Clear(Sum);
        if (rows is not [var (values, subtracted), ..]) return this;
        for (int column = 0; column < dimension; column++)
            shift[column] = (double)values.Span[column] - (subtracted.IsEmpty ? 0 : subtracted.Span[column]);
        return this;
    }

    /// <summary>Fills the panel and returns the number of rows in it; none at the end.</summary>
    public int Next()
    {
        int filled = 0;
        while (filled < Panel.CachedRows && piece < pieces.Count)
        {
            var (values, subtracted) = pieces[piece];
            int length = Math.Min(values.Length - position, (Panel.CachedRows - filled) * dimension);
            Pack(values.Span.Slice(position, length), subtracted.IsEmpty ? [] : subtracted.Span.Slice(position, length), filled);
            filled += length / dimension;
            position += length;
            if (position == values.Length) (piece, position) = (piece + 1, 0);
        }

        Count += filled;
        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(ReadOnlySpan<float> values, ReadOnlySpan<float> subtracted, int row)
    {
        var (panel, sum, first, width) = (Panel, Sum, shift, dimension);
        for (int start = 0; start < values.Length; start += width, row++)
        {
            int column = 0;
            for (; column + Vector256<float>.Count <= width; column += Vector256<float>.Count)
            {
                var (lower, upper) = Widen(values, start + column);
                if (!subtracted.IsEmpty)
                {
                    var other = Widen(subtracted, start + column);
                    (lower, upper) = (lower - other.Lower, upper - other.Upper);
                }

                ref double target = ref panel[row, column];
                Put(lower, ref first[column], ref sum[column], ref target, 0);
                Put(upper, ref first[column], ref sum[column], ref target, (nuint)Vector256<double>.Count);
            }

            for (; column < width; column++)
                sum[column] += panel[row, column] = (double)values[start + column] - (subtracted.IsEmpty ? 0 : subtracted[start + column]) - first[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> Lower, Vector256<double> Upper) Widen(ReadOnlySpan<float> values, int start) =>
        Vector256.Widen(Vector256.LoadUnsafe(in MemoryMarshal.GetReference(values), (nuint)start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Vector256<double> value, ref double first, ref double sum, ref double target, nuint offset)
    {
        value -= Vector256.LoadUnsafe(in first, offset);
        value.StoreUnsafe(ref target, offset);
        (Vector256.LoadUnsafe(in sum, offset) + value).StoreUnsafe(ref sum, offset);
    }
}
