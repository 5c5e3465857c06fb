namespace EmmaPS;

/// <summary>
/// GROMACS TRR, in single or double precision. A frame's big-endian header gives the sizes of the blocks that follow:
/// box, virial, pressure, positions, velocities and forces. Any of them may be missing.
/// </summary>
internal sealed class TrrFrames(InputFile file, int atomCount, bool hasBox, List<TrrFrames.Entry> entries)
    : CoordinateFrames(file, atomCount, hasBox)
{
    // Byte offsets in a frame's header. The sizes of box, virial and pressure follow each other, as do those of
    // positions, velocities and forces.
    private const int BoxSizeAt = 32;
    private const int PositionSizeAt = 52;
    private const int AtomCountAt = 64;
    private const int StepAt = 68;
    private const int TimeAt = 76;

    public override int FrameCount => entries.Count;

    /// <summary>The number 1993, and the format's name after its length with and without a final zero.</summary>
    private static ReadOnlySpan<byte> Signature => [0, 0, 0x07, 0xC9, 0, 0, 0, 13, 0, 0, 0, 12];

    public static bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith(Signature);

    public static TrajectoryFile Open(InputFile file, RunContext run)
    {
        using var reader = file.Open();
        if (!Recognizes(reader.ReadUpTo(0, Signature.Length)))
            throw file.NotA("a TRR", "it does not start with the number 1993");
        int atoms = ReadLimits.Require(reader.Read(AtomCountAt, 4).Int32At(0), ReadLimits.Atoms, "atoms", file);
        int withoutPositions = 0;
        List<Entry> entries = [];
        List<double> times = [];
        bool hasBox = false;

        // A simulation counts its steps, and a converter its frames.
        bool countsFrames = true;
        for (long offset = 0; offset < file.Length; )
        {
            run.ThrowIfCancelled();
            var header = reader.ReadUpTo(offset, TimeAt + sizeof(double));
            if (!Signature.StartsWith(header[..Math.Min(header.Length, Signature.Length)]))
                throw file.DamagedFrame(entries.Count, offset, "it does not start with the number 1993");
            var entry =
                header.Length < TimeAt + sizeof(double)
                    ? new Entry { End = long.MaxValue }
                    : ReadHeader(header, atoms, file, entries.Count, offset);
            if (entry.End > file.Length)
            {
                file.WarnOfCutFrame(entries.Count, run);
                break;
            }

            offset = entry.End;
            if (entry.PositionsAt == 0)
            {
                withoutPositions++;
                continue;
            }

            countsFrames &= header.Int32At(StepAt) == times.Count;
            times.Add(header.RealAt(TimeAt, entry.RealBytes));
            hasBox = hasBox || IsCell(BoxOf(entry, reader), 1);
            entries.Add(entry);
        }

        if (entries.Count == 0)
            throw file.Empty("frames with positions");
        if (withoutPositions > 0)
        {
            run.Note(
                $"'{file}': passed over {Phrase.Count(withoutPositions, "frame")} with only velocities or forces."
            );
        }

        // Double-precision files too may have had their times in single precision on the way.
        var stamps = new FrameTimes([.. times], "ps", FrameTimes.Float32);
        return new TrajectoryFile(new TrrFrames(file, atoms, hasBox, entries))
        {
            Times = countsFrames ? stamps.Converted() : stamps,
        };
    }

    protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        var entry = entries[frame];
        var box = BoxOf(entry, reader);
        reader.CopyReals(entry.PositionsAt, entry.RealBytes, positions);
        return box;
    }

    private static PeriodicBox BoxOf(Entry entry, FileReader reader) =>
        entry.BoxAt == 0 ? default : reader.Read(entry.BoxAt, 9 * entry.RealBytes).BoxAt(0, entry.RealBytes);

    private static Entry ReadHeader(ReadOnlySpan<byte> header, int atoms, InputFile file, int frame, long offset)
    {
        if (atoms <= 0 || header.Int32At(AtomCountAt) != atoms)
        {
            throw file.DamagedFrame(
                frame,
                offset,
                $"it has {header.Int32At(AtomCountAt):N0} atoms, and the file started with {atoms:N0}"
            );
        }

        // The precision shows only in the sizes of the blocks.
        Span<long> sizes = stackalloc long[6];
        long realBytes = 0;
        long total = 0;
        for (int block = 0; block < sizes.Length; block++)
        {
            bool isMatrix = block < 3;
            long numbers = isMatrix ? 9 : 3L * atoms;
            int firstSizeAt = isMatrix ? BoxSizeAt : PositionSizeAt;
            long size = (uint)header.Int32At(firstSizeAt + block % 3 * sizeof(int));
            if (realBytes == 0)
                realBytes = size / numbers;
            if (size != 0 && (realBytes is not (4 or 8) || size != realBytes * numbers))
                throw file.DamagedFrame(frame, offset, $"{numbers:N0} numbers cannot take {size:N0} bytes");
            sizes[block] = size;
            total += size;
        }

        if (realBytes == 0)
            throw file.DamagedFrame(frame, offset, "it holds nothing");
        // The header ends with two reals, the time and lambda.
        long body = offset + TimeAt + 2 * realBytes;
        return new Entry(
            BoxAt: sizes[0] == 0 ? 0 : body,
            PositionsAt: sizes[3] == 0 ? 0 : body + sizes[0] + sizes[1] + sizes[2],
            End: body + total,
            RealBytes: (int)realBytes
        );
    }

    /// <summary>An offset is 0 for a block that is missing.</summary>
    internal readonly record struct Entry(long BoxAt, long PositionsAt, long End, int RealBytes);
}
