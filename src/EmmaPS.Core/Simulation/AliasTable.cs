using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Draws a column from a row of probabilities in constant time, by Walker's alias method: each stored entry owns an
/// equal slice of the row, and passes the part that it does not need to one other entry.
/// </summary>
internal sealed class AliasTable
{
    private readonly int[] rowStarts;
    private readonly Slice[] slices;

    public AliasTable(int[] rowStarts, int[] columns, double[] probabilities)
    {
        this.rowStarts = rowStarts;
        slices = new Slice[columns.Length];
        Stack<int> under = [];
        Stack<int> over = [];
        for (int row = 0; row + 1 < rowStarts.Length; row++)
        {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
            {
                slices[k] = new Slice(probabilities[k] * (rowStarts[row + 1] - rowStarts[row]), columns[k], columns[k]);
                (slices[k].Share < 1 ? under : over).Push(k);
            }

            // An entry that is left over is its own alias, so rounding in its share does no harm.
            while (under.TryPop(out int small) && over.TryPop(out int large))
            {
                slices[small].Alias = columns[large];
                slices[large].Share -= 1 - slices[small].Share;
                (slices[large].Share < 1 ? under : over).Push(large);
            }

            under.Clear();
            over.Clear();
        }
    }

    public static AliasTable Of(SparseMatrix matrix) => new(matrix.RowStarts, matrix.Columns, matrix.Values);

    /// <summary>A table with the one row 0.</summary>
    public static AliasTable Of(double[] distribution) =>
        new([0, distribution.Length], [.. Enumerable.Range(0, distribution.Length)], distribution);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int row, RandomStream random)
    {
        // The high half of the product picks the slice, and the low half is uniform within it.
        int first = rowStarts[row];
        int length = rowStarts[row + 1] - first;
        int picked = (int)Math.BigMul(random.NextBits(), (ulong)length, out ulong within);
        ref readonly var slice = ref slices[first + picked];

        // The top 53 bits, which a double holds exactly, as a fraction of 1.
        double fraction = (long)(within >> 11) * (1.0 / (1L << 53));
        return fraction < slice.Share ? slice.Column : slice.Alias;
    }

    private record struct Slice(double Share, int Column, int Alias);
}
