namespace EmmaPS;

/// <summary>
/// What PDB and GRO files share: frames as lines with numbers in fixed columns, and a time in the title.
/// </summary>
internal abstract class TextCoordinateFrames(
    InputFile file,
    int atomCount,
    List<TextCoordinateFrames.Entry> entries,
    double nanometresPerUnit
) : CoordinateFrames(file, atomCount, entries.Exists(entry => IsCell(entry.Box, nanometresPerUnit)), nanometresPerUnit)
{
    public sealed override int FrameCount => entries.Count;

    /// <summary>The number after "t=" in a title, where GROMACS writes the time in ps.</summary>
    protected static double? TimeIn(ReadOnlySpan<byte> title)
    {
        int mark = title.LastIndexOf(" t="u8);
        if (mark < 0 && !title.StartsWith("t="u8))
            return null;
        var rest = title[(mark + 3)..].TrimStart((byte)' ');
        int end = 0;
        return NumberText.TryParseNext(rest, ref end, (byte)'.', out double time) ? time : null;
    }

    protected static double Number(in LineReader lines, int from, int width)
    {
        int to = from + width;
        var field = lines.Field(from, to);
        if (to <= lines.Line.Length && NumberText.TryParse(field, out double value) && double.IsFinite(value))
            return value;
        throw lines.Damaged(
            $"columns {from + 1} to {to} should hold a number, but they hold {LineReader.Quote(field)}"
        );
    }

    /// <summary>The frames with their times, and with their atoms as they stand in the first.</summary>
    protected TrajectoryFile WithAtoms(TopologyBuilder atoms, RunContext run)
    {
        var positions = new float[Dimension];
        var box = new PeriodicBox[1];
        Read(new FrameRange(0, 1), positions, box, run);
        return new TrajectoryFile(this)
        {
            Topology = atoms.Build(positions, box[0]),
            Times = entries.TrueForAll(entry => entry.Time is not null)
                ? PrintedTimes.Of([.. entries.Select(entry => entry.Time!.Value)], "ps")
                : null,
        };
    }

    protected sealed override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        var lines = new LineReader(reader, entries[frame].FirstAtom, reader.File.Length);
        if (!TryReadAtoms(ref lines, positions))
            throw reader.File.Changed("has been replaced");
        return entries[frame].Box;
    }

    /// <summary>False if the lines run out.</summary>
    protected abstract bool TryReadAtoms(ref LineReader lines, scoped Span<float> positions);

    internal readonly record struct Entry(LineStart FirstAtom, PeriodicBox Box, double? Time);
}
