using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

internal delegate void RowsAction(FrameRange rows, ReadOnlySpan<double> values);

/// <summary>
/// Rows of finite numbers in a text file or a NumPy array. Trajectories, states, matrices and vectors are all read from
/// it.
/// </summary>
internal abstract class NumberTable(InputFile file)
{
    protected const int ValuesPerBlock = 1 << 16;

    public InputFile File => file;

    public abstract int RowCount { get; }

    public abstract int ColumnCount { get; }

    public virtual TableHeader Header => TableHeader.None;

    /// <summary>The array's name in an .npz file.</summary>
    public string? ArrayName { get; init; }

    /// <summary>All rows, in the pieces that are cheapest to read.</summary>
    protected virtual IReadOnlyList<FrameRange> Blocks =>
        [.. new FrameRange(0, RowCount).Split(Math.Max(1, ValuesPerBlock / ColumnCount)).Select(piece => piece.Range)];

    /// <summary>The table of a text or .npy file, or the arrays of an .npz file.</summary>
    public static IReadOnlyList<NumberTable> OpenAll(
        InputFile file,
        DecimalSeparator separator,
        IReadOnlyList<string>? arrayNames,
        bool rowsAreFrames,
        RunContext run
    )
    {
        file = Unpacking.Decompressed(file, run);
        return FormatDetection.Of(file) switch
        {
            TrajectoryFormat.Npy => [NpyTable.Open(file)],
            TrajectoryFormat.Npz => NpzArchive.Open(file, arrayNames, run),
            TrajectoryFormat.Auto => [TextTable.Open(file, separator, rowsAreFrames, run)],
            var other => throw file.NotA(
                "a text or NumPy",
                $"it holds coordinates in the format {other}. Read those with Import-Trajectory"
            ),
        };
    }

    public abstract void Read(FileReader reader, FrameRange rows, Span<double> values);

    /// <summary>"Line 12 of 'file'" or "Row 3 of 'file'", to start a message.</summary>
    public abstract string PlaceOf(int row);

    /// <summary>The columns from <paramref name="firstColumn"/> on, as frames are stored.</summary>
    public virtual void ReadFrames(
        FileReader reader,
        FrameRange rows,
        int firstColumn,
        Span<float> frames,
        RunContext run
    )
    {
        int length = Math.Clamp(ValuesPerBlock / ColumnCount, 1, Math.Max(1, rows.Count));
        double[] buffer = ArrayPool<double>.Shared.Rent(length * ColumnCount);
        foreach (var (offset, piece) in rows.Split(length))
        {
            run.ThrowIfCancelled();
            Read(reader, piece, buffer.AsSpan(0, piece.Count * ColumnCount));
            Narrow(piece, buffer, firstColumn, frames[(offset * (ColumnCount - firstColumn))..]);
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>Visits all rows, on all threads and in no fixed order.</summary>
    public void ForEachBlock(RunContext run, RowsAction visit)
    {
        var blocks = Blocks;
        run.For("Reading numbers", blocks.Count, index =>
        {
            using var reader = file.Open();
            double[] buffer = ArrayPool<double>.Shared.Rent(blocks[index].Count * ColumnCount);
            var values = buffer.AsSpan(0, blocks[index].Count * ColumnCount);
            Read(reader, blocks[index], values);
            visit(blocks[index], values);
            ArrayPool<double>.Shared.Return(buffer);
        });
    }

    public DenseMatrix ToMatrix(RunContext run)
    {
        var matrix = MatrixData.Allocate(RowCount, ColumnCount, file.Path);
        ForEachBlock(run, (rows, values) => values.CopyTo(matrix.Values.AsSpan(rows.Start * ColumnCount)));
        return matrix;
    }

    /// <summary>
    /// Rounds rows to float32. With no room in <paramref name="frames"/> it only checks that they fit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Narrow(FrameRange rows, ReadOnlySpan<double> values, int firstColumn, Span<float> frames)
    {
        int width = ColumnCount;
        int count = rows.Count * width;
        if (firstColumn == 0 && frames.Length >= count && BinaryNumbers.TryNarrow(values[..count], frames))
            return;
        int done = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            foreach (double value in values.Slice(row * width + firstColumn, width - firstColumn))
            {
                if (!float.IsFinite((float)value))
                {
                    throw Invalid(
                        "InvalidNumber",
                        rows[row],
                        value,
                        "is beyond ±3.4e38, the range in which frames are stored"
                    );
                }

                if ((uint)done < (uint)frames.Length)
                    frames[done++] = (float)value;
            }
        }
    }

    public EmmaException Invalid(string id, int row, double value, string fault) =>
        EmmaException.Input(id, $"{PlaceOf(row)} holds {value}, which {fault}.");
}
