using System.Globalization;

namespace EmmaPS;

/// <summary>The names and bonds in the ATOM, HETATM and CONECT records of a PDB file.</summary>
internal sealed class PdbAtoms(InputFile file, RunContext run)
{
    /// <summary>The field has four columns.</summary>
    private const int LargestResidueNumber = 9999;

    /// <summary>Stands for the atom of a serial number that is missing or repeated.</summary>
    private const int Ambiguous = -1;

    // Serial numbers are kept as text, since past 99,999 programs write them in hexadecimal, in base 36, as stars or
    // from 0 again.
    private readonly Dictionary<string, int> serials = [];
    private (string Key, string FirstAtom, int Number, int Repeat) residue = ("", "", 0, 0);
    private int alternates;
    private int lostBonds;

    public TopologyBuilder Builder { get; } = new(file, run);

    /// <summary>A serial number of six digits reaches into the record's name.</summary>
    public static bool IsAtom(ReadOnlySpan<byte> line) => line.StartsWith("ATOM "u8) || line.StartsWith("HETATM"u8);

    public static void WarnOfAlternates(InputFile file, int count, RunContext run) =>
        run.Warn(
            $"'{file}' has atoms with alternate locations. "
                + $"Each residue's first location is used, and {Phrase.Count(count, "other record")} left out."
        );

    public void Add(in LineReader lines, bool kept)
    {
        if (!kept)
        {
            alternates++;
            return;
        }

        string serial = lines.Text(lines.Line[0] == 'A' ? 5 : 6, 11);
        string name = lines.Text(12, 16);
        string key = lines.Text(22, 27);
        serials[serial] = serials.ContainsKey(serial) ? Ambiguous : Builder.AtomCount;

        // Where stars stand for all numbers, only a repeated atom name shows that a residue has ended.
        if (key != residue.Key || (key.StartsWith('*') && name == residue.FirstAtom))
            residue = (key, name, ResidueNumber(key, lines.Text(22, 26)), residue.Repeat + 1);
        string element = ElementGuess.Symbol(lines.Text(76, 78));
        Builder.Add(
            name,
            element.Length > 0 ? element : null,
            residueName: lines.Text(17, 21),
            residueNumber: residue.Number,
            residueKey: $"{residue.Repeat}",
            chain: lines.Text(21, 22),
            segment: SegmentIn(lines),
            insertionCode: char.IsAsciiLetter((char)lines.Line[26]) ? lines.Text(26, 27) : ""
        );
    }

    /// <summary>
    /// An experiment's header, or a space group, marks the cell as a crystal's. Simulation programs write P 1.
    /// </summary>
    public void NoteCrystal(in LineReader lines)
    {
        bool hasSpaceGroup =
            lines.Line.StartsWith("CRYST1"u8) && lines.Text(55, 66) is [>= 'A' and <= 'Z', ' ', ..] and not "P 1";
        Builder.IsCrystal |= hasSpaceGroup || lines.Line.StartsWith("EXPDTA"u8);
    }

    public void AddBonds(in LineReader lines)
    {
        int atom = serials.GetValueOrDefault(lines.Text(6, 11), Ambiguous);
        for (int column = 11; column < 31 && (!lines.IsUnfinished || column + 5 <= lines.Line.Length); column += 5)
        {
            string partner = lines.Text(column, column + 5);
            if (partner is not ("" or "0") && !Builder.TryBond(atom, serials.GetValueOrDefault(partner, Ambiguous)))
                lostBonds++;
        }
    }

    public void Report()
    {
        if (alternates > 0)
            WarnOfAlternates(file, alternates, run);
        if (lostBonds > 0)
        {
            run.Note(
                $"'{file}': left out {Phrase.Count(lostBonds, "bond")} in CONECT records whose serial numbers "
                    + "are missing or not unique."
            );
        }
    }

    /// <summary>
    /// Files from before 1996 have the entry's code and a line number where the segment and the element now stand.
    /// </summary>
    private static string SegmentIn(in LineReader lines) =>
        NumberText.TryParse(lines.Field(76, 80), out int _) ? "" : lines.Text(72, 76);

    /// <param name="key">With the insertion code's column, where CHARMM puts a fifth digit.</param>
    private int ResidueNumber(string key, string digits)
    {
        int following = residue.Number + 1;
        bool countsOnInHexadecimal =
            following > LargestResidueNumber
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int hexadecimal)
            && hexadecimal == following;
        if (countsOnInHexadecimal)
            return following;

        if (
            int.TryParse(key, CultureInfo.InvariantCulture, out int number)
            || int.TryParse(digits, CultureInfo.InvariantCulture, out number)
        )
        {
            return number;
        }

        if (following > LargestResidueNumber || digits.Length != 4 || !char.IsAsciiLetterUpper(digits[0]))
            return following;

        // Hybrid-36 counts on from A000 = 10,000.
        const int A000 = 10 * 36 * 36 * 36;
        int base36 = 0;
        foreach (char digit in digits)
        {
            int value = digit <= '9' ? digit - '0' : digit - 'A' + 10;
            base36 = 36 * base36 + value;
        }

        return base36 - A000 + 10_000;
    }

    /// <summary>Keeps the first alternate location of each residue.</summary>
    internal struct LocationFilter
    {
        private long residue;
        private byte first;

        public bool Keeps(ReadOnlySpan<byte> line)
        {
            if (line[16] == ' ')
                return true;

            // The chain, the residue number and the insertion code.
            long key = line.Int64At(19) & 0xFFFF_FFFF_FFFF;
            if (key != residue)
            {
                residue = key;
                first = line[16];
            }
            return line[16] == first;
        }
    }
}
