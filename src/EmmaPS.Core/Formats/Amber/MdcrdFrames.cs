using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Amber's text trajectories: a title, then frames of ten numbers to a line, each with or without a line for its box.
/// The file states neither its number of atoms nor a time.
/// </summary>
internal sealed partial class MdcrdFrames(InputFile file, int atomCount, List<TextCoordinateFrames.Entry> entries)
    : AmberTextFrames(file, atomCount, entries, Format)
{
    /// <summary>The end of the first frame is sought over this many lines, which hold ten million atoms.</summary>
    private const int MostLines = 3_000_000;

    private static readonly Fields Format = new(PerLine: 10, Width: 8, Decimals: 3);

    /// <summary>
    /// A table with a header can have the same fields. A short line at the end of a frame tells them apart; where
    /// there is none, the title, the file's name or a topology must.
    /// </summary>
    public static bool Recognizes(InputFile file, ImportRecord options)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        if (!lines.MoveNext() || Format.Match(lines.Line))
            return false;
        string title = lines.Text(0, 80);
        if (!MoveToFrame(ref lines) || !Format.Match(lines.Line))
            return false;
        string extension = FormatDetection.Extension(file.Path);
        if (extension is ".mdcrd" or ".crd" || UsualTitle().IsMatch(title))
            return true;
        if (Format.CountIn(lines.Line) < Format.PerLine)
            return false;
        if (extension is ".trj" || options.FileAtomCount is not null)
            return true;
        SkipFullLines(ref lines);
        return Format.Match(lines.Line) && Format.CountIn(lines.Line) < Format.PerLine && lines.MoveNext();
    }

    public static TrajectoryFile Open(InputFile file, ImportRecord options, RunContext run)
    {
        int atomCount = CountAtoms(file, options.FileAtomCount);
        using var reader = file.Open();
        var lines = new LineReader(reader);
        lines.MoveNext();
        List<Entry> entries = [];
        int? boxFields = null;
        while (MoveToFrame(ref lines))
        {
            run.ThrowIfCancelled();
            var start = lines.Start;
            lines = new LineReader(reader, start, file.Length);
            bool isWhole = Format.TrySkipAtoms(ref lines, atomCount);
            if (isWhole && boxFields is null)
            {
                var after = lines.Next;
                boxFields = BoxFieldsAt(new LineReader(reader, after, file.Length), atomCount);
                lines = new LineReader(reader, after, file.Length);
            }

            var box = isWhole ? ReadBox(ref lines, boxFields!.Value, options.BoxAngles) : null;
            if (box is null)
            {
                file.WarnOfCutFrame(entries.Count, run);
                break;
            }

            entries.Add(new Entry(start, box.Value, null));
        }

        var frames = new MdcrdFrames(file, atomCount, entries);
        if (frames.HasBox && boxFields == 3 && options.BoxAngles is null)
            WarnOfUnknownAngles(file, run);
        return new TrajectoryFile(frames);
    }

    /// <summary>The number of atoms that the first frame's lines allow; of several, the one that is stated.</summary>
    private static int CountAtoms(InputFile file, int? stated)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        string title = lines.MoveNext() ? lines.Text(0, 80) : "";
        if (!MoveToFrame(ref lines) || !Format.Match(lines.Line))
            throw file.NotA("an Amber text trajectory", "its title is not followed by numbers of eight characters");
        if (stated is null && StatedAtoms().Match(title) is { Success: true } match)
            stated = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        int numbers = Format.PerLine * SkipFullLines(ref lines);
        int rest = Format.CountIn(lines.Line);
        bool endsFrame = rest is > 0 and < 10 && (numbers + rest) % 3 == 0;
        if (!endsFrame)
            return stated ?? throw NeedsTopology(file, "its frames end on full lines");

        // After full lines, a short one may be the last atoms or the box. If another short one follows, that is the
        // box.
        int withoutBox = (numbers + rest) / 3;
        int withBox = numbers / 3;
        if (numbers == 0 || !CanBeBox(Format.NumbersIn(lines.Line)) || BoxFieldsAt(lines, withoutBox) > 0)
            return withoutBox;
        if (stated is null)
            throw NeedsTopology(file, $"its frames may be {withBox:N0} atoms and a box, or {withoutBox:N0} atoms");
        return stated == withBox ? withBox : withoutBox;
    }

    /// <summary>Stops on the first line that is not full, and gives the number of lines before it.</summary>
    private static int SkipFullLines(ref LineReader lines)
    {
        int count = 0;
        while (count < MostLines && Format.CountIn(lines.Line) == Format.PerLine && lines.MoveNext())
            count++;
        return count;
    }

    /// <summary>The numbers on the next line if that is a box, and 0 if it starts a frame.</summary>
    private static int BoxFieldsAt(LineReader lines, int atomCount)
    {
        int count = lines.MoveNext() ? Format.NumbersIn(lines.Line).Length : 0;
        return count is 3 or 6 && count != 3 * atomCount ? count : 0;
    }

    /// <summary>From the next line, unless <paramref name="count"/> is 0. Null if the file ends first.</summary>
    private static PeriodicBox? ReadBox(ref LineReader lines, int count, IReadOnlyList<double>? angles)
    {
        if (count == 0)
            return default(PeriodicBox);
        if (!lines.MoveNext())
            return null;
        double[] numbers = Format.NumbersIn(lines.Line);
        if (numbers.Length == count)
            return BoxOf(numbers, angles);
        return lines.IsUnfinished
            ? null
            : throw lines.Damaged(
                $"it should hold a box of {count} numbers, but it holds {LineReader.Quote(lines.Line)}"
            );
    }

    /// <summary>Passes blank lines, and the line that a replica exchange run puts before each frame.</summary>
    private static bool MoveToFrame(ref LineReader lines)
    {
        while (lines.MoveNext())
        {
            var line = lines.Field(0, int.MaxValue);
            bool isReplicaHeader =
                line.StartsWith("REMD"u8) || line.StartsWith("HREMD"u8) || line.StartsWith("RXSGLD"u8);
            if (!line.IsEmpty && !isReplicaHeader)
                return true;
        }

        return false;
    }

    private static EmmaException NeedsTopology(InputFile file, string reason) =>
        EmmaException.Argument(
            "TopologyRequired",
            $"'{file}' is an Amber text trajectory, which does not state its number of atoms, and {reason}. "
                + Advice.Of($"Give the atoms with {Option.TopologyPath}.", $"Convert it to NetCDF or DCD with cpptraj.")
        );

    /// <summary>Those of ptraj, cpptraj, VMD and MDTraj, and Amber's name for an unnamed system.</summary>
    [GeneratedRegex("ptraj|^TITLE : Created by|^default_name$")]
    private static partial Regex UsualTitle();

    [GeneratedRegex("^TITLE : Created by .* with ([1-9][0-9]{0,7}) atoms")]
    private static partial Regex StatedAtoms();
}
