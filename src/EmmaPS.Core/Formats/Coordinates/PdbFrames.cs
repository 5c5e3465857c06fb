namespace EmmaPS;

/// <summary>
/// PDB files, in Å. MODEL, ENDMDL and END divide the frames, and a CRYST1 record holds for the frames after it, or for
/// those before it in a file whose first cell follows its first frame.
/// </summary>
internal sealed class PdbFrames(InputFile file, int atomCount, List<TextCoordinateFrames.Entry> entries)
    : TextCoordinateFrames(file, atomCount, entries, NanometresPerAngstrom)
{
    /// <summary>x, y and z stand in columns 31 to 54 of an ATOM record.</summary>
    public const int PositionsAt = 30;
    public const int FieldWidth = 8;
    private const int PositionsEnd = PositionsAt + 3 * FieldWidth;

    /// <summary>The last angle of a CRYST1 record ends in this column.</summary>
    private const int CellEnd = 54;

    public static bool Recognizes(InputFile file)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        while (lines.MoveNext() && lines.Start.Number < 100_000)
        {
            var xField = lines.Field(PositionsAt, PositionsAt + FieldWidth);
            if (PdbAtoms.IsAtom(lines.Line) && NumberText.TryParse(xField, out double _))
                return true;

            bool startsWithNumber = lines.Field(0, int.MaxValue) is [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..];
            if (startsWithNumber && lines.Start.Number > 20)
                break;
        }

        return false;
    }

    /// <param name="firstFrameOnly">Later frames are passed over unchecked, on the way to the bonds at the end.</param>
    public static TrajectoryFile Open(InputFile file, RunContext run, bool firstFrameOnly = false)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        var atoms = new PdbAtoms(file, run);
        List<Entry> entries = [];
        Entry current = default;
        PdbAtoms.LocationFilter filter = default;
        List<(int FramesBefore, PeriodicBox Box)> cells = [];
        int count = 0;
        bool cut = false;
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            var line = lines.Line;
            bool isFirstCell = cells.Count == 0 && line.StartsWith("CRYST1"u8);
            if (atoms.Builder.AtomCount == 0 || isFirstCell)
                atoms.NoteCrystal(lines);
            if (line.StartsWith("CONECT"u8))
            {
                atoms.AddBonds(lines);
            }
            else if (firstFrameOnly && entries.Count > 0 && !isFirstCell)
            {
                continue;
            }
            else if (PdbAtoms.IsAtom(line))
            {
                cut = line.Length < PositionsEnd && lines.IsUnfinished;
                if (cut)
                    break;
                if (line.Length < PositionsEnd)
                    throw lines.Damaged($"the atom {LineReader.Quote(line)} ends before its three coordinates");
                if (count == 0)
                {
                    current = current with { FirstAtom = lines.Start };
                    filter = default;
                }
                bool kept = filter.Keeps(line);
                if (kept)
                    count++;
                if (entries.Count == 0)
                    atoms.Add(lines, kept);
            }
            else if (line.StartsWith("TER"u8))
            {
                atoms.Builder.EndChain();
            }
            else if (line.StartsWith("END"u8) || line.StartsWith("MODEL"u8))
            {
                EndFrame(lines.Start.Number);
            }
            else if (line.StartsWith("TITLE"u8))
            {
                current = current with { Time = TimeIn(line) ?? current.Time };
            }
            else if (line.StartsWith("CRYST1"u8))
            {
                cut = line.Length < CellEnd && lines.IsUnfinished;
                if (cut)
                    break;
                current = current with { Box = CellIn(lines) };
                cells.Add((entries.Count, current.Box));
            }
        }

        cut |= count > 0 && entries.Count > 0 && count < atoms.Builder.AtomCount;
        if (cut)
            file.WarnOfCutFrame(entries.Count, run);
        else
            EndFrame(lines.Start.Number);
        if (entries.Count == 0)
            throw file.NotA("a PDB", "it has no ATOM or HETATM record");
        if (cells is [{ FramesBefore: > 0 }, ..] && (cut || cells[^1].FramesBefore == entries.Count))
            GiveCellsToEarlierFrames(entries, cells);
        atoms.Report();
        return new PdbFrames(file, atoms.Builder.AtomCount, entries).WithAtoms(atoms.Builder, run);

        void EndFrame(long lineNumber)
        {
            if (count == 0)
                return;
            if (count != atoms.Builder.AtomCount)
            {
                throw file.Damaged(
                    $"line {lineNumber}",
                    $"frame {entries.Count} has {count:N0} atoms, but frame 0 has {atoms.Builder.AtomCount:N0}"
                );
            }

            entries.Add(current);
            current = current with { Time = null };
            count = 0;
        }
    }

    protected override bool TryReadAtoms(ref LineReader lines, scoped Span<float> positions)
    {
        PdbAtoms.LocationFilter filter = default;
        for (int done = 0; done < positions.Length; )
        {
            if (!lines.MoveNext())
                return false;
            if (!PdbAtoms.IsAtom(lines.Line) || lines.Line.Length < PositionsEnd || !filter.Keeps(lines.Line))
                continue;
            for (int axis = 0; axis < 3; axis++)
                positions[done++] = (float)Number(lines, PositionsAt + axis * FieldWidth, FieldWidth);
        }

        return true;
    }

    /// <summary>Each frame takes the first cell after it, and frames after the last cell keep that one.</summary>
    private static void GiveCellsToEarlierFrames(List<Entry> entries, List<(int FramesBefore, PeriodicBox Box)> cells)
    {
        int next = 0;
        for (int frame = 0; frame < entries.Count; frame++)
        {
            while (next < cells.Count - 1 && cells[next].FramesBefore <= frame)
                next++;
            entries[frame] = entries[frame] with { Box = cells[next].Box };
        }
    }

    /// <summary>A cube of 1 Å is the format's way to say that there is no cell.</summary>
    private static PeriodicBox CellIn(in LineReader lines)
    {
        double[] cell = SpacedCell(lines.Line)
            ??
            [
                Number(lines, 6, 9),
                Number(lines, 15, 9),
                Number(lines, 24, 9),
                Number(lines, 33, 7),
                Number(lines, 40, 7),
                Number(lines, 47, 7),
            ];
        return cell is [1, 1, 1, ..] ? default : Cell(cell.AsSpan(0, 3), cell.AsSpan(3));
    }

    /// <summary>
    /// Six numbers with spaces between them, in whatever columns; null if they touch or are not there.
    /// </summary>
    private static double[]? SpacedCell(ReadOnlySpan<byte> line)
    {
        List<double> numbers = [];
        var rest = line["CRYST1".Length..];
        while (numbers.Count < 6 && TextDialect.TryTakeCell(ref rest, (byte)' ', out var word))
        {
            if (!NumberText.TryParse(word, out double number) || !double.IsFinite(number))
                return null;
            numbers.Add(number);
        }

        return numbers.Count == 6 ? [.. numbers] : null;
    }
}
