using System.Numerics;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Whole .npy arrays of float, double, int or long, bit for bit, over any stream.</summary>
internal static class NpyArray
{
    private const int ItemsPerPiece = 1 << 16;

    /// <summary>
    /// Row by row. To write in pieces, call <see cref="NpyHeader.Write"/> and then <see cref="WriteItems"/>.
    /// </summary>
    public static void Write<T>(Stream stream, ReadOnlySpan<T> values, params ReadOnlySpan<int> shape)
        where T : unmanaged, INumber<T>
    {
        NpyHeader.Write<T>(stream, shape);
        WriteItems(stream, values);
    }

    public static void WriteItems<T>(Stream stream, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        for (int done = 0, count; done < values.Length; done += count)
        {
            count = Math.Min(ItemsPerPiece, values.Length - done);
            stream.Write(MemoryMarshal.AsBytes(values.Slice(done, count)));
        }
    }

    /// <summary>
    /// An array of exactly this type in row order, as <see cref="Write"/> makes it; NaN and infinity pass.
    /// Users' arrays of any type and order are read through <see cref="NumberTable"/>.
    /// </summary>
    /// <param name="name">The file or entry, for messages.</param>
    public static (T[] Values, int[] Shape) Read<T>(Stream stream, string name, RunContext run)
        where T : unmanaged, INumber<T>
    {
        var header = NpyHeader.Read(stream, name);
        if (!header.Holds<T>() || (header.ColumnMajor && header.Shape.Length > 1))
        {
            throw EmmaException.Input(
                "WrongFormat",
                $"'{name}' holds {header.Kind}{header.ItemBytes} numbers, "
                    + $"but little-endian {typeof(T).Name} numbers in row order are needed."
            );
        }

        if (header.ItemCount > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"'{name}' has {header.ItemCount:N0} numbers, more than one array can hold."
            );
        }

        MemoryBudget.Require(
            header.ItemCount * header.ItemBytes,
            $"'{name}'",
            "Read it on a machine with more memory."
        );

        // The array grows with what the stream really gives, so that a damaged shape allocates nothing.
        int total = (int)header.ItemCount;
        bool isAllThere = stream.CanSeek && stream.Length - stream.Position >= header.ItemCount * header.ItemBytes;
        var values = new T[isAllThere ? total : Math.Min(total, ItemsPerPiece)];
        for (int done = 0, count; done < total; done += count)
        {
            run.ThrowIfCancelled();
            if (done == values.Length)
                Array.Resize(ref values, (int)Math.Min(4L * done, total));
            count = Math.Min(ItemsPerPiece, values.Length - done);
            var bytes = MemoryMarshal.AsBytes(values.AsSpan(done, count));
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            {
                throw EmmaException.Input(
                    "DamagedFile",
                    $"'{name}' is damaged at its end: it has fewer than the {total:N0} numbers that its "
                        + "header announces."
                );
            }
        }

        return (values, header.Shape);
    }
}
