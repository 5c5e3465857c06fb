using System.Globalization;

namespace EmmaPS;

/// <summary>The atoms and bonds of a CHARMM, X-PLOR or NAMD protein structure file. Each segment is a chain.</summary>
internal static class PsfFile
{
    public static bool Recognizes(ReadOnlySpan<byte> firstLine) => firstLine.StartsWith("PSF"u8);

    public static Topology Read(InputFile file, RunContext run)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        var atoms = new TopologyBuilder(file, run);
        int atomCount = SectionLength(ref lines, "!NATOM"u8) ?? throw file.NotA("a PSF", "it has no !NATOM section");
        while (atoms.AtomCount < atomCount)
        {
            if (!lines.MoveNext() || lines.IsUnfinished && Words(lines).Length < 8)
                throw lines.Damaged($"the file ends after {atoms.AtomCount:N0} of its {atomCount:N0} atoms");
            AddAtom(lines, atoms);
        }

        long ends = 2L * (SectionLength(ref lines, "!NBOND"u8) ?? 0);
        for (long done = 0; done < ends; )
        {
            if (!lines.MoveNext())
                throw lines.Damaged($"the file ends after {done / 2:N0} of its {ends / 2:N0} bonds");
            foreach (string[] pair in Words(lines).Chunk(2))
            {
                if (pair.Length < 2 || !atoms.TryBond(AtomIndex(pair[0]), AtomIndex(pair[1])))
                {
                    throw lines.Damaged(
                        $"{LineReader.Quote(lines.Line)} is not a list of bonds between its {atomCount:N0} atoms"
                    );
                }

                done += 2;
            }
        }

        return atoms.Build();
    }

    /// <summary>
    /// Number, segment, residue number, residue name, atom name, type, charge and mass. The segment may be blank.
    /// </summary>
    private static void AddAtom(in LineReader lines, TopologyBuilder atoms)
    {
        string[] words = Words(lines);
        bool segmentIsBlank =
            words.Length > 2
            && ResidueNumber(words[1]) is not null
            && Integer(words[2]) is null
            && (words.Length < 9 || ResidueNumber(words[2]) is null);
        if (segmentIsBlank)
            words = [words[0], "", .. words[1..]];

        if (
            words is not [_, var segment, var residue, var residueName, var name, _, _, var massText, ..]
            || ResidueNumber(residue) is not { } number
            || !double.TryParse(massText, CultureInfo.InvariantCulture, out double mass)
            || !double.IsFinite(mass)
        )
        {
            throw lines.Damaged(
                $"it should hold atom {atoms.AtomCount + 1:N0}, but it holds {LineReader.Quote(lines.Line)}"
            );
        }

        string code = char.IsAsciiLetter(residue[^1]) ? residue[^1..] : "";
        atoms.Add(name, null, residueName, number, residue, segment: segment, mass: mass, insertionCode: code);
    }

    private static int? SectionLength(ref LineReader lines, ReadOnlySpan<byte> name)
    {
        while (lines.MoveNext())
        {
            int at = lines.Line.IndexOf(name);
            if (at > 0 && NumberText.TryParse(lines.Field(0, at), out int length))
                return length;
        }

        return null;
    }

    private static string[] Words(in LineReader lines) =>
        lines.Text(0, int.MaxValue).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>An insertion code may follow the digits.</summary>
    private static int? ResidueNumber(string word) => Integer(char.IsAsciiLetter(word[^1]) ? word[..^1] : word);

    /// <summary>The file counts atoms from 1. Gives -1, which is no atom, for a word that is no number.</summary>
    private static int AtomIndex(string word) => (Integer(word) ?? 0) - 1;

    private static int? Integer(string word) =>
        int.TryParse(word, CultureInfo.InvariantCulture, out int value) ? value : null;
}
