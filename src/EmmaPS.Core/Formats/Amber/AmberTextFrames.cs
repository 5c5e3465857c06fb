using System.Buffers;

namespace EmmaPS;

/// <summary>
/// What Amber's text trajectories and restart files share: x, y and z of all atoms in Å, in fields of one width that
/// may touch, and a line for the box.
/// </summary>
internal abstract class AmberTextFrames(
    InputFile file,
    int atomCount,
    List<TextCoordinateFrames.Entry> entries,
    AmberTextFrames.Fields fields
) : TextCoordinateFrames(file, atomCount, entries, NanometresPerAngstrom)
{
    /// <param name="numbers">Three lengths, or three lengths and three angles.</param>
    /// <param name="angles">For a box that has none; null for right angles.</param>
    protected static PeriodicBox BoxOf(double[] numbers, IReadOnlyList<double>? angles) =>
        Cell(numbers.AsSpan(0, 3), numbers.Length == 6 ? numbers[3..] : [.. angles ?? [90, 90, 90]]);

    /// <summary>False if the numbers can only be those of atoms.</summary>
    protected static bool CanBeBox(double[] numbers) =>
        numbers.Length is 3 or 6
        && numbers.All(number => number >= 0)
        && numbers[3..].All(angle => angle is >= 30 and <= 150);

    protected static void WarnOfUnknownAngles(InputFile file, RunContext run) =>
        run.Warn(
            $"'{file}' has the lengths of its box but not the angles, which are taken as 90°. That is wrong for a "
                + "truncated octahedron. A topology with a box, such as the run's prmtop file, gives the angles."
        );

    protected sealed override bool TryReadAtoms(ref LineReader lines, scoped Span<float> positions)
    {
        for (int done = 0; done < positions.Length; done += fields.PerLine)
        {
            if (!lines.MoveNext())
                return false;
            int count = Math.Min(fields.PerLine, positions.Length - done);
            for (int i = 0; i < count; i++)
                positions[done + i] = (float)Number(lines, i * fields.Width, fields.Width);
        }

        return true;
    }

    /// <summary>A Fortran format such as 10F8.3.</summary>
    internal sealed record Fields(int PerLine, int Width, int Decimals)
    {
        private static readonly SearchValues<byte> InFields = SearchValues.Create(" -.0123456789*"u8);

        /// <summary>-1 if the line ends inside a field.</summary>
        public int CountIn(ReadOnlySpan<byte> line)
        {
            int length = line.TrimEnd((byte)' ').Length;
            return length % Width == 0 ? length / Width : -1;
        }

        /// <summary>Whether the line is numbers in this format. Stars stand for a number that is too wide.</summary>
        public bool Match(ReadOnlySpan<byte> line)
        {
            int count = CountIn(line);
            if (count < 1 || count > PerLine || line.ContainsAnyExcept(InFields))
                return false;
            for (int i = 1; i <= count; i++)
            {
                if (line[i * Width - Decimals - 1] is not ((byte)'.' or (byte)'*'))
                    return false;
            }

            return true;
        }

        /// <summary>
        /// The numbers of a line that may be a box; none if it holds anything else. They are found by their decimals,
        /// since MDTraj puts blanks between the fields of a box.
        /// </summary>
        public double[] NumbersIn(ReadOnlySpan<byte> line)
        {
            List<double> numbers = [];
            for (line = line.TrimEnd((byte)' '); !line.IsEmpty && numbers.Count <= PerLine; )
            {
                int end = line.IndexOf((byte)'.') + Decimals + 1;
                if (
                    end == Decimals
                    || end > line.Length
                    || !NumberText.TryParse(line[..end].TrimStart((byte)' '), out double number)
                )
                {
                    return [];
                }
                numbers.Add(number);
                line = line[end..];
            }

            return [.. numbers];
        }

        /// <summary>Moves over three numbers for each atom. False if the file ends first.</summary>
        public bool TrySkipAtoms(ref LineReader lines, int atomCount)
        {
            for (int left = 3 * atomCount; left > 0; left -= PerLine)
            {
                int expected = Math.Min(left, PerLine);
                if (!lines.MoveNext())
                    return false;
                if (CountIn(lines.Line) == expected)
                    continue;
                if (lines.IsUnfinished || OnlyBlanksFrom(lines))
                    return false;
                throw lines.Damaged(
                    $"with {Phrase.Count(atomCount, "atom")} it should hold {Phrase.Count(expected, "number")} "
                        + $"of {Width} characters, but it holds {LineReader.Quote(lines.Line)}"
                );
            }

            return true;
        }

        private static bool OnlyBlanksFrom(in LineReader lines) =>
            lines.Field(0, int.MaxValue).IsEmpty && lines.LineAndMore.IndexOfAnyExcept(" \r\n"u8) < 0;
    }
}
