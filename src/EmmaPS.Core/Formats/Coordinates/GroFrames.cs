using System.Numerics;

namespace EmmaPS;

/// <summary>
/// GROMACS GRO. A frame is a title, an atom count, one line per atom in fixed columns, and a box, in nm.
/// </summary>
internal sealed class GroFrames(InputFile file, int atomCount, List<TextCoordinateFrames.Entry> entries)
    : TextCoordinateFrames(file, atomCount, entries, 1)
{
    /// <summary>After five columns each for the residue's number and name, and the atom's name and number.</summary>
    private const int PositionsAt = 20;

    public static bool Recognizes(InputFile file)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        return lines.MoveNext()
            && lines.MoveNext()
            && AtomCountIn(lines) > 0
            && lines.MoveNext()
            && FieldWidth(lines.Line) > 0
            && lines.Field(5, 15).ContainsAnyInRange((byte)'A', (byte)'z');
    }

    public static TrajectoryFile Open(InputFile file, RunContext run, bool firstFrameOnly = false)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        var atoms = new TopologyBuilder(file, run);
        List<Entry> entries = [];
        while (!(firstFrameOnly && entries.Count > 0) && lines.MoveNext())
        {
            run.ThrowIfCancelled();
            bool untitled = lines.Field(0, int.MaxValue).IsEmpty;
            double? time = TimeIn(lines.Line);
            bool hasCount = lines.MoveNext();
            if (untitled && entries.Count > 0 && (!hasCount || lines.Field(0, int.MaxValue).IsEmpty))
                continue;
            var entry = hasCount && !lines.IsUnfinished ? ReadFrame(ref lines, atoms, entries.Count, time) : null;
            if (entry is not null)
                entries.Add(entry.Value);
            else
                file.WarnOfCutFrame(entries.Count, run);
        }

        if (entries.Count == 0)
            throw file.NotA("a GRO", "it is empty");
        return new GroFrames(file, atoms.AtomCount, entries).WithAtoms(atoms, run);
    }

    protected override bool TryReadAtoms(ref LineReader lines, scoped Span<float> positions)
    {
        for (int done = 0, width = 0; done < positions.Length; done += 3)
        {
            if (!lines.MoveNext())
                return false;
            if (done == 0)
                width = FieldWidth(lines.Line);
            if (width == 0)
            {
                throw lines.Damaged(
                    $"{LineReader.Quote(lines.Line)} does not have three coordinates from column 21 on"
                );
            }

            for (int axis = 0; axis < 3; axis++)
                positions[done + axis] = (float)Number(lines, PositionsAt + axis * width, width);
        }

        return true;
    }

    /// <summary>From the line with the atom count to the box; null if the file ends first.</summary>
    private static Entry? ReadFrame(ref LineReader lines, TopologyBuilder atoms, int frame, double? time)
    {
        int count = AtomCountIn(lines);
        if (count <= 0)
        {
            throw lines.Damaged(
                $"it should hold the number of atoms of frame {frame}, but it holds {LineReader.Quote(lines.Line)}"
            );
        }

        if (frame > 0 && count != atoms.AtomCount)
            throw lines.Damaged($"frame {frame} has {count:N0} atoms, but frame 0 has {atoms.AtomCount:N0}");
        var first = lines.Next;
        for (int atom = 0; atom < count; atom++)
        {
            if (!lines.MoveNext() || lines.IsUnfinished)
                return null;
            if (FieldWidth(lines.Line) == 0)
            {
                throw lines.Damaged(
                    $"it should hold atom {atom + 1:N0} of {count:N0}, but it holds {LineReader.Quote(lines.Line)}"
                );
            }

            if (frame > 0)
                continue;
            if (!NumberText.TryParse(lines.Field(0, 5), out int residue))
                throw lines.Damaged($"{LineReader.Quote(lines.Field(0, 5))} is not a residue number");
            atoms.Add(
                name: lines.Text(10, 15),
                element: null,
                residueName: lines.Text(5, 10),
                residueNumber: residue,
                residueKey: lines.Text(0, 5)
            );
        }

        if (!lines.MoveNext())
            return null;
        if (BoxIn(lines.Line) is { } box)
            return new Entry(first, box, time);

        return lines.IsUnfinished
            ? null
            : throw lines.Damaged(
                $"after {count:N0} atoms it should hold a box of 3 or 9 numbers, "
                    + $"but it holds {LineReader.Quote(lines.Line)}"
            );
    }

    /// <summary>Null unless the line is 3 or 9 numbers, in the order ax, by, cz, ay, az, bx, bz, cx, cy.</summary>
    private static PeriodicBox? BoxIn(ReadOnlySpan<byte> line)
    {
        Span<float> box = stackalloc float[9];
        if (!TryReadSpaced(line, box) && !TryReadTouching(line.TrimEnd((byte)' '), box))
            return null;
        return new PeriodicBox(
            new Vector3(box[0], box[3], box[4]),
            new Vector3(box[5], box[1], box[6]),
            new Vector3(box[7], box[8], box[2])
        );
    }

    private static bool TryReadSpaced(ReadOnlySpan<byte> line, Span<float> box)
    {
        int count = 0;
        foreach (var range in line.SplitAny(" \t"u8))
        {
            if (line[range].IsEmpty)
                continue;
            if (count == box.Length || !NumberText.TryParse(line[range], out double value))
                return false;
            box[count++] = (float)value;
        }

        return count is 3 or 9;
    }

    /// <summary>Large numbers fill their fields, which all have one width and their point in one place.</summary>
    private static bool TryReadTouching(ReadOnlySpan<byte> line, Span<float> box)
    {
        int count = line.Count((byte)'.');
        if (count is not (3 or 9) || line.Length % count != 0)
            return false;
        int width = line.Length / count;
        box.Clear();
        for (int i = 0; i < count; i++)
        {
            var field = line.Slice(i * width, width);
            bool isAligned = field.IndexOf((byte)'.') == line.IndexOf((byte)'.');
            if (!isAligned || !NumberText.TryParse(field.TrimStart((byte)' '), out double value))
                return false;
            box[i] = (float)value;
        }

        return true;
    }

    private static int AtomCountIn(in LineReader lines) =>
        NumberText.TryParse(lines.Field(0, int.MaxValue), out int count) ? count : 0;

    /// <summary>
    /// The distance between decimal points, which grows with the precision that was written; 0 for a line that is no
    /// atom.
    /// </summary>
    private static int FieldWidth(ReadOnlySpan<byte> line)
    {
        var numbers = line[Math.Min(PositionsAt, line.Length)..];
        int first = numbers.IndexOf((byte)'.');
        int width = first < 0 ? 0 : numbers[(first + 1)..].IndexOf((byte)'.') + 1;
        return 3 * width <= numbers.Length ? width : 0;
    }
}
