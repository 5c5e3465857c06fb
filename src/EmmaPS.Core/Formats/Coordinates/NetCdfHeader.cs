using System.Text;

namespace EmmaPS;

/// <summary>
/// An array in a NetCDF file. If its first dimension is 0, the unlimited one, it has a slice in every record.
/// </summary>
/// <param name="RealBytes">4 or 8 for floats, and 0 for other types.</param>
internal sealed record NetCdfVariable(long[] Shape, int RealBytes, long Offset, string Units, double Scale)
{
    public bool InRecords => Shape is [0, ..];

    public long[] SliceShape => InRecords ? Shape[1..] : Shape;
}

/// <summary>
/// The header of the classic, 64-bit offset and 64-bit data forms of NetCDF: lists of dimensions, attributes and
/// variables.
/// </summary>
internal sealed class NetCdfHeader
{
    // The format's type numbers NC_CHAR, NC_FLOAT and NC_DOUBLE.
    private const int Text = 2;
    private const int Float = 5;
    private const int Double = 6;

    /// <summary>A longer list or name is taken for damage, before anything is allocated for it.</summary>
    private const int MostItems = 4096;

    private readonly FileReader reader;
    private readonly int version;
    private long position = 4;

    public NetCdfHeader(FileReader reader)
    {
        if (!Recognizes(reader.ReadUpTo(0, 4)))
            throw reader.File.NotA("a NetCDF", "it does not start with CDF");
        this.reader = reader;
        version = reader.Read(3, 1)[0];
        RecordCount = Integer(HasWideCounts);
        var dimensions = new long[ListLength()];
        for (int i = 0; i < dimensions.Length; i++)
        {
            _ = Name();
            dimensions[i] = Count(int.MaxValue);
        }

        Program = ReadAttributes().Program;
        for (int left = ListLength(); left > 0; left--)
            ReadVariable(dimensions);
    }

    /// <summary>-1 if the writer did not know it.</summary>
    public long RecordCount { get; }

    /// <summary>The writer, in lower case; empty if the file does not name it.</summary>
    public string Program { get; }

    public long RecordBytes { get; private set; }

    public long FirstRecordAt { get; private set; } = long.MaxValue;

    public Dictionary<string, NetCdfVariable> Variables { get; } = [];

    /// <summary>By type number, from 1.</summary>
    private static ReadOnlySpan<byte> TypeBytes => [1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

    /// <summary>The 64-bit data form has counts of eight bytes.</summary>
    private bool HasWideCounts => version == 5;

    /// <summary>Only the classic form has offsets of four bytes.</summary>
    private bool HasWideOffsets => version > 1;

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];

    private static long Padded(long bytes) => (bytes + 3) / 4 * 4;

    private static string Word(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text).Trim('\0', ' ').ToLowerInvariant();

    private void ReadVariable(long[] dimensions)
    {
        string name = Name();
        var shape = new long[Count(32)];
        for (int i = 0; i < shape.Length; i++)
            shape[i] = dimensions[Count(dimensions.Length - 1)];
        var (units, scale, _) = ReadAttributes();
        int type = TypeNumber();

        // The stored size overflows for large arrays, so it is computed from the shape.
        Integer(HasWideCounts);
        long offset = Integer(HasWideOffsets);
        int realBytes = type is Float or Double ? TypeBytes[type - 1] : 0;
        var variable = new NetCdfVariable(shape, realBytes, offset, units, scale);
        Variables[name] = variable;
        double bytes = variable.SliceShape.Aggregate((double)TypeBytes[type - 1], (product, length) =>
            product * length
        );
        if (offset < 0 || offset > 1e15 || bytes > 1e15)
            throw Damaged($"the variable '{name}' has an impossible size or place");
        if (variable.InRecords)
        {
            RecordBytes += Padded((long)bytes);
            FirstRecordAt = Math.Min(FirstRecordAt, offset);
        }
    }

    private (string Units, double Scale, string Program) ReadAttributes()
    {
        (string Units, double Scale, string Program) found = ("", 1, "");
        for (int left = ListLength(); left > 0; left--)
        {
            string name = Name();
            int type = TypeNumber();
            int size = TypeBytes[type - 1];
            var value = Take(size * Count(1 << 24));
            if (name == "units" && type == Text)
                found.Units = Word(value);
            if (name == "program" && type == Text)
                found.Program = Word(value);
            if (name == "scale_factor" && type is Float or Double && !value.IsEmpty)
                found.Scale = value.RealAt(0, size);
        }

        return found;
    }

    private int ListLength()
    {
        Integer(wide: false);
        return Count(MostItems);
    }

    private int TypeNumber()
    {
        long type = Integer(wide: false);
        if (type < 1 || type > TypeBytes.Length)
            throw Damaged($"there is no type {type}");
        return (int)type;
    }

    private string Name() => Encoding.UTF8.GetString(Take(Count(MostItems)));

    private int Count(int most)
    {
        long count = Integer(HasWideCounts);
        if (count < 0 || count > most)
            throw Damaged($"{count:N0} is not a possible count or index");
        return (int)count;
    }

    private long Integer(bool wide) => wide ? Take(sizeof(long)).Int64At(0) : Take(sizeof(int)).Int32At(0);

    private ReadOnlySpan<byte> Take(int count)
    {
        var bytes = reader.Read(position, count);
        position += Padded(count);
        return bytes;
    }

    private EmmaException Damaged(string fault) => reader.File.Damaged($"byte {position:N0} of its header", fault);
}
