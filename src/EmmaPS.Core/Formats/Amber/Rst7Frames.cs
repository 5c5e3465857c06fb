namespace EmmaPS;

/// <summary>
/// Amber's text restart and input coordinate files: a title, the number of atoms and the time in ps, and the positions
/// at six numbers to a line. Velocities and a box may follow.
/// </summary>
internal sealed class Rst7Frames(InputFile file, int atomCount, TextCoordinateFrames.Entry entry)
    : AmberTextFrames(file, atomCount, [entry], Format)
{
    private static readonly Fields Format = new(PerLine: 6, Width: 12, Decimals: 7);

    public static bool Recognizes(InputFile file)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        if (!lines.MoveNext() || !lines.MoveNext() || CountAndTimeIn(lines) is not var (atomCount, _))
            return false;
        return lines.MoveNext()
            && Format.Match(lines.Line)
            && Format.CountIn(lines.Line) == Math.Min(3 * atomCount, Format.PerLine);
    }

    public static TrajectoryFile Open(InputFile file, ImportRecord options, RunContext run)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        if (!lines.MoveNext() || !lines.MoveNext() || CountAndTimeIn(lines) is not var (atomCount, time))
            throw file.NotA("an Amber restart", "its second line does not give the number of atoms");
        var first = lines.Next;
        if (!Format.TrySkipAtoms(ref lines, atomCount))
            throw file.Damaged("its end", $"it does not hold all of its {atomCount:N0} atoms");
        double[]? numbers = BoxNumbers(ref lines, reader, atomCount);
        var box = numbers is null ? default : BoxOf(numbers, options.BoxAngles);
        if (box.IsPeriodic && numbers!.Length == 3 && options.BoxAngles is null)
            WarnOfUnknownAngles(file, run);
        return new TrajectoryFile(new Rst7Frames(file, atomCount, new Entry(first, box, time)))
        {
            Times = time is null ? null : new FrameTimes([time.Value], "ps", FrameTimes.Float32),
        };
    }

    /// <summary>
    /// Reads on from the last line of positions; null if there is no box. The number of lines tells it from velocities.
    /// </summary>
    private static double[]? BoxNumbers(ref LineReader lines, FileReader reader, int atomCount)
    {
        long positionsEnd = lines.Start.Number;
        var last = lines.Start;
        while (lines.MoveNext())
        {
            if (!lines.Field(0, int.MaxValue).IsEmpty)
                last = lines.Start;
        }

        lines = new LineReader(reader, last, reader.File.Length);
        lines.MoveNext();
        long following = last.Number - positionsEnd;
        int velocityLines = (atomCount + 1) / 2;
        double[] numbers = Format.NumbersIn(lines.Line);
        if (following == 1 && velocityLines == 1)
            return numbers.Length == 6 && CanBeBox(numbers) ? numbers : null;
        if (following == 0 || following == velocityLines)
            return null;
        if ((following == 1 || following == velocityLines + 1) && CanBeBox(numbers))
            return numbers;
        throw lines.Damaged("the positions are followed by neither whole velocities nor a box");
    }

    /// <summary>Null if the line does not start with a number of atoms.</summary>
    private static (int AtomCount, double? Time)? CountAndTimeIn(in LineReader lines)
    {
        var line = lines.Field(0, 80);
        int end = line.IndexOf((byte)' ');
        var first = end < 0 ? line : line[..end];
        if (!NumberText.TryParse(first, out int count) || count is < 1 or > ReadLimits.Atoms)
            return null;
        int start = 0;
        var rest = line[first.Length..].TrimStart((byte)' ');
        bool hasTime = !rest.IsEmpty && NumberText.TryParseNext(rest, ref start, (byte)'.', out _);
        return (count, hasTime && NumberText.TryParse(rest[..start], out double time) ? time : null);
    }
}
