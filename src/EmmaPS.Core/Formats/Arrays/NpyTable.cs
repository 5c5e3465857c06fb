using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// A NumPy array whose first axis counts the rows. The others are flattened, so (frames, atoms, 3) gives x, y, z per
/// atom.
/// </summary>
internal sealed class NpyTable(InputFile file, NpyHeader header, long dataAt, int columnCount) : NumberTable(file)
{
    public override int RowCount => header.Shape is [var rows, ..] ? rows : 1;

    public override int ColumnCount => columnCount;

    public static NpyTable Open(InputFile file) => Open(file, 0, file.Length, null);

    /// <summary>An array that lies within a file.</summary>
    public static NpyTable Open(InputFile file, long offset, long length, string? arrayName)
    {
        string name = arrayName is null ? file.Path : $"{file.Path}:{arrayName}";
        using var stream = new InputStream(file) { Position = offset };
        var header = NpyHeader.Read(stream, name);
        if (header.Shape.Contains(0))
            throw EmmaException.Input("EmptyFile", $"'{name}' has no numbers.");
        double needed = header.Length + header.ItemCount * header.ItemBytes;
        if (needed != Math.Min(length, file.Length - offset))
        {
            throw EmmaException.Input(
                "DamagedFile",
                $"'{name}' is damaged at byte {Math.Min(length, needed):N0}: "
                    + $"one array of shape ({string.Join(", ", header.Shape)}) takes {needed:N0} bytes, "
                    + $"but there are {length:N0}."
            );
        }

        long itemsPerRow = header.Shape.Skip(1).Aggregate(1L, (product, size) => product * size);
        int columns = ReadLimits.Require(itemsPerRow, ReadLimits.Columns, "columns", file);
        return new NpyTable(file, header, offset + header.Length, columns) { ArrayName = arrayName };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(FileReader reader, FrameRange rows, Span<double> values)
    {
        int size = header.ItemBytes;
        int together = rows.Stride == 1 ? rows.Count : 1;
        if (header.ColumnMajor)
        {
            for (int stored = 0; stored < columnCount; stored++)
            {
                for (int i = 0, column = ColumnOf(stored); i < rows.Count; i += together)
                {
                    long item = (long)stored * RowCount + rows[i];
                    var bytes = reader.Read(dataAt + item * size, together * size);
                    header.Convert(bytes, values[(i * columnCount + column)..], columnCount);
                }
            }
        }
        else
        {
            for (int i = 0; i < rows.Count; i += together)
            {
                var bytes = reader.Read(OffsetOf(rows[i]), together * columnCount * size);
                header.Convert(bytes, values[(i * columnCount)..]);
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw NotFinite(rows, i, values[i]);
        }
    }

    public override void ReadFrames(
        FileReader reader,
        FrameRange rows,
        int firstColumn,
        Span<float> frames,
        RunContext run
    )
    {
        if (!header.Holds<float>() || header.ColumnMajor || firstColumn > 0 || rows.Stride > 1)
        {
            base.ReadFrames(reader, rows, firstColumn, frames, run);
            return;
        }

        // The stored bytes are the frames. They are checked in pieces that are still in the cache.
        foreach (var (offset, piece) in rows.Split(Math.Max(1, ValuesPerBlock / columnCount)))
        {
            run.ThrowIfCancelled();
            var values = frames.Slice(offset * columnCount, piece.Count * columnCount);
            reader.CopyTo(OffsetOf(piece.Start), MemoryMarshal.AsBytes(values));
            int fault = BinaryNumbers.ScaleAndCheck(values, 1);
            if (fault >= 0)
                throw NotFinite(piece, fault, values[fault]);
        }
    }

    public override string PlaceOf(int row)
    {
        string name = ArrayName is null ? File.Path : $"{File.Path}:{ArrayName}";
        return $"Row {row} (from 0) of '{name}'";
    }

    private long OffsetOf(int row) => dataAt + (long)row * columnCount * header.ItemBytes;

    /// <summary>In Fortran order the first of the flattened axes varies fastest, and in a row the last.</summary>
    private int ColumnOf(int stored)
    {
        int column = 0;
        foreach (int length in header.Shape.AsSpan(Math.Min(1, header.Shape.Length)))
        {
            column = column * length + stored % length;
            stored /= length;
        }

        return column;
    }

    private EmmaException NotFinite(FrameRange rows, int index, double value) =>
        Invalid("InvalidNumber", rows[index / columnCount], value, "is not a finite number");
}
