using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

internal readonly record struct MatrixEntry(int Row, int Column, double Value);

/// <summary>
/// A square matrix in compressed sparse rows, with ascending columns in each row. Never changed once built.
/// </summary>
internal sealed class SparseMatrix(int[] rowStarts, int[] columns, double[] values)
{
    public int Size => rowStarts.Length - 1;

    /// <summary>Row i holds entries RowStarts[i] up to RowStarts[i + 1] of Columns and Values.</summary>
    public int[] RowStarts => rowStarts;

    public int[] Columns => columns;

    public double[] Values => values;

    public double this[int row, int column]
    {
        get
        {
            int position = ColumnsOf(row).BinarySearch(column);
            return position < 0 ? 0 : values[rowStarts[row] + position];
        }
    }

    /// <summary>Entries at the same place are added in the order given; zeros are left out.</summary>
    public static SparseMatrix FromEntries(int size, IEnumerable<MatrixEntry> entries)
    {
        var byColumn = SortedBy([.. entries], size, byRow: false);
        var sorted = SortedBy(byColumn, size, byRow: true);
        var starts = new int[size + 1];
        List<int> columns = new(sorted.Length);
        List<double> values = new(sorted.Length);
        for (int next = 0; next < sorted.Length; )
        {
            var (row, column, sum) = sorted[next++];
            while (next < sorted.Length && sorted[next].Row == row && sorted[next].Column == column)
                sum += sorted[next++].Value;
            if (sum == 0)
                continue;
            columns.Add(column);
            values.Add(sum);
            starts[row + 1]++;
        }

        for (int row = 0; row < size; row++)
            starts[row + 1] += starts[row];
        return new SparseMatrix(starts, [.. columns], [.. values]);
    }

    /// <summary>From compressed columns, whose rows may be in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseMatrix FromColumns(int[] columnStarts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        int size = columnStarts.Length - 1;
        var starts = new int[size + 1];
        foreach (int row in rows)
            starts[row + 1]++;
        for (int row = 0; row < size; row++)
            starts[row + 1] += starts[row];
        int[] next = [.. starts];
        int[] columns = HugePages.Allocate<int>(rows.Length);
        double[] moved = HugePages.Allocate<double>(rows.Length);
        for (int column = 0; column < size; column++)
        {
            for (int k = columnStarts[column]; k < columnStarts[column + 1]; k++)
            {
                int target = next[rows[k]]++;
                columns[target] = column;
                moved[target] = values[k];
            }
        }

        return new SparseMatrix(starts, columns, moved);
    }

    public static SparseMatrix FromDense(DenseMatrix dense) =>
        FromEntries(
            dense.RowCount,
            dense
                .Values.Select(
                    (value, index) => new MatrixEntry(index / dense.ColumnCount, index % dense.ColumnCount, value)
                )
                .Where(entry => entry.Value != 0)
        );

    public static SparseMatrix Diagonal(double[] diagonal) =>
        new([.. Enumerable.Range(0, diagonal.Length + 1)], [.. Enumerable.Range(0, diagonal.Length)], diagonal);

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(rowStarts[row]..rowStarts[row + 1]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(rowStarts[row]..rowStarts[row + 1]);

    public IEnumerable<MatrixEntry> Entries()
    {
        for (int row = 0; row < Size; row++)
        {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
                yield return new MatrixEntry(row, columns[k], values[k]);
        }
    }

    /// <summary>The same pattern with each stored value replaced by f(row, column, value).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Map(Func<int, int, double, double> f)
    {
        double[] mapped = HugePages.Allocate<double>(values.Length);
        for (int row = 0; row < Size; row++)
        {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
                mapped[k] = f(row, columns[k], values[k]);
        }

        return WithValues(mapped);
    }

    public SparseMatrix WithValues(double[] replacement) => new(rowStarts, columns, replacement);

    /// <summary>The sum, on the union of both patterns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Add(SparseMatrix other)
    {
        var starts = new int[Size + 1];
        if (rowStarts.AsSpan().SequenceEqual(other.RowStarts) && columns.AsSpan().SequenceEqual(other.Columns))
        {
            double[] sum = Copy<double>(values);
            VectorMath.AddScaled(sum, 1, other.Values);
            return WithValues(sum);
        }

        int[] sumColumns = ArrayPool<int>.Shared.Rent(columns.Length + other.Columns.Length);
        double[] sums = ArrayPool<double>.Shared.Rent(columns.Length + other.Columns.Length);
        for (int row = 0; row < Size; row++)
        {
            int first = starts[row];
            starts[row + 1] = first + AddRow(other, row, sumColumns.AsSpan(first), sums.AsSpan(first));
        }

        int count = starts[^1];
        var total = new SparseMatrix(
            starts,
            Copy<int>(sumColumns.AsSpan(0, count)),
            Copy<double>(sums.AsSpan(0, count))
        );
        ArrayPool<int>.Shared.Return(sumColumns);
        ArrayPool<double>.Shared.Return(sums);
        return total;
    }

    public SparseMatrix Transpose() => FromColumns(rowStarts, columns, values);

    /// <summary>The sums over the rows and columns of each group; zeros are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Lump(int[] groupOf, int groupCount, bool withinGroups = true)
    {
        var members = Enumerable.Range(0, Size).ToLookup(row => groupOf[row]);
        var transposed = new ColumnAccumulator(groupCount);
        for (int group = 0; group < groupCount; group++)
        {
            foreach (int row in members[group])
            {
                for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
                {
                    if (withinGroups || groupOf[columns[k]] != group)
                        transposed.Add(groupOf[columns[k]], values[k]);
                }
            }

            transposed.EndColumn();
        }

        return transposed.ToMatrix().Transpose();
    }

    /// <summary>The rows and columns in <paramref name="kept"/>, which must ascend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Submatrix(int[] kept)
    {
        if (kept.Length == Size)
            return this;
        var position = new int[Size];
        Array.Fill(position, -1);
        for (int i = 0; i < kept.Length; i++)
            position[kept[i]] = i;
        int[] starts = new int[kept.Length + 1];
        int[] keptColumns = new int[columns.Length];
        var keptValues = new double[values.Length];
        int count = 0;
        for (int i = 0; i < kept.Length; i++)
        {
            for (int k = rowStarts[kept[i]]; k < rowStarts[kept[i] + 1]; k++)
            {
                if (position[columns[k]] < 0)
                    continue;
                keptColumns[count] = position[columns[k]];
                keptValues[count++] = values[k];
            }

            starts[i + 1] = count;
        }

        return new SparseMatrix(starts, keptColumns[..count], keptValues[..count]);
    }

    public double[] RowSums() => this.Multiply([.. Enumerable.Repeat(1.0, Size)]);

    /// <summary>Each row divided by its sum.</summary>
    public SparseMatrix NormalizeRows()
    {
        double[] sums = RowSums();
        return Map([MethodImpl(MethodImplOptions.AggressiveOptimization)] (row, _, value) => value / sums[row]);
    }

    /// <summary>diag(left) A diag(right); null stands for the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix ScaleBothSides(double[] left, double[]? right)
    {
        double[] scaled = HugePages.Allocate<double>(values.Length);
        for (int row = 0; row < Size; row++)
        {
            var from = ValuesOf(row);
            var to = scaled.AsSpan(rowStarts[row], from.Length);
            var rowColumns = ColumnsOf(row);
            double factor = left[row];
            if (right is null)
            {
                from.CopyTo(to);
                VectorMath.Scale(to, factor);
                continue;
            }

            for (int k = 0; k < from.Length; k++)
                to[k] = factor * from[k] * right[rowColumns[k]];
        }

        return WithValues(scaled);
    }

    /// <summary>The same pattern with zeros on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix WithoutDiagonal()
    {
        double[]? between = null;
        for (int row = 0; row < Size; row++)
        {
            int position = ColumnsOf(row).IndexOf(row);
            if (position < 0 || values[rowStarts[row] + position] == 0)
                continue;
            between ??= Copy<double>(values);
            between[rowStarts[row] + position] = 0;
        }

        return between is null ? this : WithValues(between);
    }

    public DenseMatrix ToDense()
    {
        if ((long)Size * Size > Array.MaxLength / 4)
        {
            double bytes = (double)sizeof(double) * Size * Size;
            throw EmmaException.Limit(
                "TooLarge",
                $"A dense matrix of {Size:N0} states would need {Phrase.Bytes(bytes)}. "
                    + "Use its sparse form, such as the rows of Get-Transition."
            );
        }

        var dense = new DenseMatrix(Size, Size);
        foreach (var (row, column, value) in Entries())
            dense[row, column] = value;
        return dense;
    }

    private static T[] Copy<T>(ReadOnlySpan<T> source)
        where T : unmanaged
    {
        T[] copy = HugePages.Allocate<T>(source.Length);
        source.CopyTo(copy);
        return copy;
    }

    /// <summary>The value if <paramref name="isTaken"/> is 1, and 0 if it is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Masked(double value, int isTaken) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & -(long)isTaken);

    /// <summary>
    /// Merges one row of both matrices, and returns its length. Which of them comes next cannot be predicted, so masks
    /// take the place of branches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddRow(SparseMatrix other, int row, Span<int> sumColumns, Span<double> sums)
    {
        var left = ColumnsOf(row);
        var right = other.ColumnsOf(row);
        var leftValues = ValuesOf(row);
        var rightValues = other.ValuesOf(row);
        int a = 0;
        int b = 0;
        int count = 0;
        while (a < left.Length && b < right.Length)
        {
            int takesLeft = left[a] <= right[b] ? 1 : 0;
            int takesRight = right[b] <= left[a] ? 1 : 0;
            sumColumns[count] = right[b] + takesLeft * (left[a] - right[b]);
            sums[count] = Masked(leftValues[a], takesLeft) + Masked(rightValues[b], takesRight);
            a += takesLeft;
            b += takesRight;
            count++;
        }

        var rest = a < left.Length ? left[a..] : right[b..];
        var restValues = a < left.Length ? leftValues[a..] : rightValues[b..];
        rest.CopyTo(sumColumns[count..]);
        restValues.CopyTo(sums[count..]);
        return count + rest.Length;
    }

    /// <summary>A stable counting sort.</summary>
    private static MatrixEntry[] SortedBy(MatrixEntry[] entries, int size, bool byRow)
    {
        var next = new int[size + 1];
        foreach (var entry in entries)
        {
            int key = byRow ? entry.Row : entry.Column;
            next[key + 1]++;
        }
        for (int key = 0; key < size; key++)
            next[key + 1] += next[key];
        var sorted = new MatrixEntry[entries.Length];
        foreach (var entry in entries)
        {
            int key = byRow ? entry.Row : entry.Column;
            int target = next[key]++;
            sorted[target] = entry;
        }
        return sorted;
    }
}
