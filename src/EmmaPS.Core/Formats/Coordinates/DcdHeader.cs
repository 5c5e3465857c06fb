namespace EmmaPS;

/// <summary>
/// The records that open a DCD file: "CORD" with twenty control numbers, titles, the atom count, and the free atoms if
/// some are fixed. A record stands between two markers of its length, which have 4 or 8 bytes in either byte order.
/// </summary>
internal sealed class DcdHeader
{
    public const int CellBytes = 6 * sizeof(double);

    /// <summary>CHARMM's unit of time, √(Å²·u/(kcal/mol)).</summary>
    public const double PicosecondsPerAkma = 0.04888821;

    private const int ControlBytes = 84,
        InHeader = -1;

    private long firstFrameAt;
    private int axes;

    public int MarkerBytes { get; private init; }

    public bool BigEndian { get; private init; }

    public int AtomCount { get; private set; }

    public int ClaimedFrames { get; private set; }

    /// <summary>Of CHARMM; 0 in X-PLOR's files.</summary>
    public int Version { get; private set; }

    public bool IsFromCpptraj { get; private set; }

    public bool HasCell { get; private set; }

    /// <summary>Null if no atom is fixed.</summary>
    public int[]? FreeAtoms { get; private set; }

    /// <summary>The time between frames in ps; null where the writer left a placeholder.</summary>
    public double? Step { get; private set; }

    public double StartTime { get; private set; }

    public static bool Recognizes(ReadOnlySpan<byte> head) => Layout(head) is not null;

    public static DcdHeader Read(FileReader reader)
    {
        var header = Layout(reader.ReadUpTo(0, 12))
            ?? throw reader.File.NotA("a DCD", "it does not start with a CORD record of coordinates");
        header.ReadRecords(reader);
        return header;
    }

    public long Framed(long length) => length + 2 * MarkerBytes;

    public int AxisBytes(int frame) =>
        sizeof(float) * (frame > 0 && FreeAtoms is not null ? FreeAtoms.Length : AtomCount);

    public long FrameBytes(int frame) => (HasCell ? Framed(CellBytes) : 0) + axes * Framed(AxisBytes(frame));

    public long OffsetOf(int frame) => firstFrameAt + (frame == 0 ? 0 : FrameBytes(0) + (frame - 1) * FrameBytes(1));

    /// <summary>The first <paramref name="wanted"/> bytes of a record of known length.</summary>
    public ReadOnlySpan<byte> Record(FileReader reader, long offset, int length, int wanted, int frame)
    {
        bool whole = wanted == length;
        var bytes = reader.Read(offset, MarkerBytes + wanted + (whole ? MarkerBytes : 0));
        RequireMarker(bytes, reader.File, offset, length, frame);
        if (whole)
            RequireMarker(bytes[^MarkerBytes..], reader.File, offset + MarkerBytes + length, length, frame);
        return bytes.Slice(MarkerBytes, wanted);
    }

    public void RequireMarker(FileReader reader, long offset, int length, int frame) =>
        RequireMarker(reader.Read(offset, MarkerBytes), reader.File, offset, length, frame);

    private static DcdHeader? Layout(ReadOnlySpan<byte> head)
    {
        int markerBytes = head.Length < 12 ? -1 : head[..12].IndexOf("CORD"u8);
        if (markerBytes is not (4 or 8))
            return null;
        var header = new DcdHeader { MarkerBytes = markerBytes, BigEndian = head[0] == 0 };
        return header.Marker(head) == ControlBytes ? header : null;
    }

    private long Marker(ReadOnlySpan<byte> bytes) =>
        MarkerBytes == sizeof(int) ? bytes.Int32At(0, BigEndian) : bytes.Int64At(0, BigEndian);

    private void RequireMarker(ReadOnlySpan<byte> bytes, InputFile file, long offset, int length, int frame)
    {
        if (Marker(bytes) == length)
            return;
        string fault = $"a record of {length:N0} bytes is marked as having {Marker(bytes):N0}";
        throw frame == InHeader
            ? file.Damaged($"byte {offset:N0} of its header", fault)
            : file.DamagedFrame(frame, offset, fault);
    }

    private ReadOnlySpan<byte> NextRecord(FileReader reader, int length)
    {
        var bytes = Record(reader, firstFrameAt, length, length, InHeader);
        firstFrameAt += Framed(length);
        return bytes;
    }

    private void ReadRecords(FileReader reader)
    {
        var file = reader.File;
        byte[] control = NextRecord(reader, ControlBytes)[4..].ToArray();
        (ClaimedFrames, Version) = (Control(0), Control(19));
        (HasCell, axes) = (Version != 0 && Control(10) != 0, Version != 0 && Control(11) == 1 ? 4 : 3);
        int titleBytes = (int)Math.Clamp(Marker(reader.Read(firstFrameAt, MarkerBytes)), 0, 1 << 24);
        var titles = NextRecord(reader, titleBytes);
        IsFromCpptraj = titles.IndexOf("Cpptraj"u8) >= 0;

        // VMD and MDTraj write a step of exactly 1, cpptraj frames at most 1 fs apart, and LAMMPS a step in units that
        // the file does not name.
        double delta = BinaryNumbers.RealAt(
            control,
            9 * sizeof(int),
            Version == 0 ? sizeof(double) : sizeof(float),
            BigEndian
        );
        bool isPlaceholder =
            delta == 1
            || (IsFromCpptraj && delta * PicosecondsPerAkma * Control(2) < 1.01e-3)
            || titles.IndexOf("LAMMPS"u8) >= 0;
        if (delta is > 1e-9 and < 1e15 && Control(2) > 0 && !isPlaceholder)
        {
            double step = delta * PicosecondsPerAkma,
                tidy = FrameTimes.Shortest(step, 1e-6 * step);
            (Step, StartTime) = (
                Timing.Picoseconds(tidy).TimeOf(Control(2)),
                Timing.Picoseconds(tidy).TimeOf(Control(1))
            );
        }

        AtomCount = ReadLimits.Require(
            NextRecord(reader, sizeof(int)).Int32At(0, BigEndian),
            ReadLimits.Atoms,
            "atoms",
            file
        );
        int fixedAtoms = Control(8);
        if (AtomCount <= 0 || fixedAtoms < 0 || fixedAtoms > AtomCount)
            throw file.Damaged("its header", $"it has {AtomCount:N0} atoms, of which {fixedAtoms:N0} are fixed");
        if (fixedAtoms == 0)
            return;
        var free = NextRecord(reader, sizeof(int) * (AtomCount - fixedAtoms));
        FreeAtoms = new int[AtomCount - fixedAtoms];
        for (int i = 0; i < FreeAtoms.Length; i++)
        {
            FreeAtoms[i] = free.Int32At(i * sizeof(int), BigEndian) - 1;
            if ((uint)FreeAtoms[i] >= AtomCount)
                throw file.Damaged("its header", $"it lists atom {FreeAtoms[i] + 1:N0} of {AtomCount:N0} as free");
        }

        int Control(int index) => BinaryNumbers.Int32At(control, index * sizeof(int), BigEndian);
    }
}
