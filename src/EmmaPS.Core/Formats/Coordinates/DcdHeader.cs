namespace EmmaPS;

/// <summary>
/// The records that open a DCD file: "CORD" with twenty control numbers, titles, the atom count, and the free atoms if
/// some are fixed. A record stands between two markers of its length, which have 4 or 8 bytes in either byte order.
/// </summary>
internal sealed class DcdHeader
{
    public const int CellBytes = 6 * sizeof(double);

    /// <summary>The CHARMM version that NAMD claims, and after it most other programs.</summary>
    public const int NamdVersion = 24;

    /// <summary>CHARMM's unit of time, √(Å²·u/(kcal/mol)).</summary>
    public const double PicosecondsPerAkma = 0.04888821;

    /// <summary>"CORD" and the control numbers.</summary>
    private const int ControlBytes = 4 + DcdControl.Count * sizeof(int);

    /// <summary>Stands for the frame number in a message about the header.</summary>
    private const int InHeader = -1;

    /// <summary>A damaged marker must not make the reader take more than this for the titles.</summary>
    private const int MostTitleBytes = 1 << 24;

    private const int TitleLineBytes = 80;

    /// <summary>Programs that sign their files, and write the step that the frames really have.</summary>
    private static readonly string[] Simulators = ["NAMD", "OpenMM", "CHARMM", "EmmaPS"];

    private long firstFrameAt;
    private int axes;

    public int MarkerBytes { get; private init; }

    public bool BigEndian { get; private init; }

    public int AtomCount { get; private set; }

    public int ClaimedFrames { get; private set; }

    /// <summary>Of CHARMM; 0 in X-PLOR's files.</summary>
    public int Version { get; private set; }

    public bool IsFromCpptraj { get; private set; }

    /// <summary>Whether the titles name no program that knows the time step. MDAnalysis leaves them empty.</summary>
    public bool MayBeConverted { get; private set; }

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

    /// <summary>A step in ps without the noise of its storage as a float32 in CHARMM's unit.</summary>
    public static double TidyStep(double picoseconds) => FrameTimes.Shortest(picoseconds, 1e-6 * picoseconds);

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
        byte[] control = NextRecord(reader, ControlBytes)[4..].ToArray();
        ClaimedFrames = Control(control, DcdControl.FrameCount);
        Version = Control(control, DcdControl.Version);
        bool isCharmm = Version != 0;
        HasCell = isCharmm && Control(control, DcdControl.HasCell) != 0;
        axes = isCharmm && Control(control, DcdControl.HasFourthDimension) == 1 ? 4 : 3;

        string titles = ReadTitles(reader);
        bool Names(string program) => titles.Contains(program, StringComparison.Ordinal);
        IsFromCpptraj = Names("Cpptraj");

        // CHARMM does not always sign its files, but it has a version of its own and takes many steps in a ps.
        bool isOneStep = Control(control, DcdControl.StepsPerFrame) == 1;
        MayBeConverted = (isOneStep || Version == NamdVersion) && !Simulators.Any(Names);
        ReadTimes(control, isFromLammps: Names("LAMMPS"));
        ReadAtoms(reader, Control(control, DcdControl.FixedAtoms));
    }

    /// <summary>Old releases of MDAnalysis wrote three lines between the markers for two.</summary>
    private string ReadTitles(FileReader reader)
    {
        long marked = Marker(reader.Read(firstFrameAt, MarkerBytes));
        long lineCount = reader.Read(firstFrameAt + MarkerBytes, sizeof(int)).Int32At(0, BigEndian);
        long counted = sizeof(int) + lineCount * TitleLineBytes;
        bool EndsAfter(long length) =>
            length is > 0 and < MostTitleBytes
            && firstFrameAt + Framed(length) <= reader.File.Length
            && Marker(reader.Read(firstFrameAt + MarkerBytes + length, MarkerBytes)) == marked;
        if (EndsAfter(marked) || !EndsAfter(counted))
            return LineReader.Decode(NextRecord(reader, (int)Math.Clamp(marked, 0, MostTitleBytes)));
        string titles = LineReader.Decode(reader.Read(firstFrameAt + MarkerBytes, (int)counted));
        firstFrameAt += Framed(counted);
        return titles;
    }

    private int Control(ReadOnlySpan<byte> control, int index) => control.Int32At(index * sizeof(int), BigEndian);

    private void ReadTimes(ReadOnlySpan<byte> control, bool isFromLammps)
    {
        int stepBytes = Version == 0 ? sizeof(double) : sizeof(float);
        double akmaPerStep = control.RealAt(DcdControl.StepLength * sizeof(int), stepBytes, BigEndian);
        double picosecondsPerStep = akmaPerStep * PicosecondsPerAkma;
        int stepsPerFrame = Control(control, DcdControl.StepsPerFrame);

        // VMD and MDTraj write a step of exactly 1, cpptraj frames at most 1 fs apart, and LAMMPS a step in units that
        // the file does not name.
        bool isPlaceholder =
            akmaPerStep == 1 || (IsFromCpptraj && picosecondsPerStep * stepsPerFrame < 1.01e-3) || isFromLammps;
        bool isPossible = akmaPerStep is > 1e-9 and < 1e15 && stepsPerFrame > 0;
        if (isPlaceholder || !isPossible)
            return;

        var steps = Timing.Picoseconds(TidyStep(picosecondsPerStep));
        Step = steps.TimeOf(stepsPerFrame);
        StartTime = steps.TimeOf(Control(control, DcdControl.FirstStep));
    }

    private void ReadAtoms(FileReader reader, int fixedAtoms)
    {
        var file = reader.File;
        int claimedAtoms = NextRecord(reader, sizeof(int)).Int32At(0, BigEndian);
        AtomCount = ReadLimits.Require(claimedAtoms, ReadLimits.Atoms, "atoms", file);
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
    }
}
