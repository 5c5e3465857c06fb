namespace EmmaPS;

/// <summary>
/// Reads the big-endian values of a .tpr file in order. Before GROMACS 2020 all of them are XDR, in which nothing is
/// shorter than four bytes. Since then only the header is, and the rest is packed.
/// </summary>
internal sealed class TprCursor(FileReader reader)
{
    /// <summary>A longer name is taken for damage.</summary>
    private const int LongestText = 1 << 16;

    public long Position { get; private set; }

    public long BytesLeft => reader.File.Length - Position;

    /// <summary>4, or 8 in a file of a double-precision build.</summary>
    public int RealBytes { get; set; } = sizeof(float);

    public bool IsPacked { get; set; }

    /// <summary>The size of a character or a Boolean.</summary>
    public int CharacterBytes => IsPacked ? 1 : sizeof(int);

    public int ShortBytes => IsPacked ? sizeof(short) : sizeof(int);

    public int Integer() => Take(sizeof(int)).Int32At(0);

    public long Long() => Take(sizeof(long)).Int64At(0);

    public double Real() => Take(RealBytes).RealAt(0, RealBytes);

    public byte Character() => Take(CharacterBytes)[^1];

    public PeriodicBox Box() => Take(9 * RealBytes).BoxAt(0, RealBytes);

    /// <summary>The length of a list, which must fit into the rest of the file.</summary>
    /// <param name="itemBytes">The least size of an item.</param>
    public int Count(int itemBytes = sizeof(int))
    {
        int count = Integer();
        if (count < 0 || (long)count * itemBytes > BytesLeft)
            throw Damaged($"a list of {count:N0} items does not fit into the rest of the file");
        return count;
    }

    /// <summary>The item whose position stands next in the file.</summary>
    public T OneOf<T>(IReadOnlyList<T> items, string noun)
    {
        int index = Integer();
        if (index < 0 || index >= items.Count)
            throw Damaged($"it refers to {noun} {index:N0} of {items.Count:N0}");
        return items[index];
    }

    public string Text()
    {
        // XDR text has its length twice, first with a closing zero that is not stored.
        if (!IsPacked)
            Skip(sizeof(int));
        long length = IsPacked ? Long() : Integer();
        if (length is < 0 or > LongestText)
            throw Damaged($"{length:N0} is not a possible length of a name");
        string text = LineReader.Decode(Take((int)length));
        if (!IsPacked)
            Skip(-length & 3);
        return text;
    }

    public float[] Reals(int count)
    {
        long start = Position;
        SkipReals(count);
        var values = new float[count];
        reader.CopyReals(start, RealBytes, values);
        return values;
    }

    public void SkipIntegers(long count) => Skip(count * sizeof(int));

    public void SkipReals(long count) => Skip(count * RealBytes);

    public void Skip(long bytes)
    {
        if (bytes < 0 || bytes > BytesLeft)
            throw Damaged("the file ends before the data that it announces");
        Position += bytes;
    }

    public EmmaException Damaged(string fault) => reader.File.Damaged($"byte {Position:N0}", fault);

    private ReadOnlySpan<byte> Take(int count)
    {
        var bytes = reader.Read(Position, count);
        Position += count;
        return bytes;
    }
}
