using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// The atoms and bonds of an Amber topology: %FLAG sections of fields whose width a %FORMAT line gives.
/// </summary>
internal sealed partial class PrmtopFile(InputFile file)
{
    private const int LineWidth = 80;

    /// <summary>arccos(−1/3), in degrees.</summary>
    private const double OctahedronAngle = 109.47122063449069;

    private static readonly string[] Wanted =
    [
        "POINTERS",
        "ATOM_NAME",
        "ATOMIC_NUMBER",
        "MASS",
        "RESIDUE_ICODE",
        "RESIDUE_LABEL",
        "RESIDUE_POINTER",
        "RESIDUE_NUMBER",
        "RESIDUE_CHAINID",
        "BONDS_INC_HYDROGEN",
        "BONDS_WITHOUT_HYDROGEN",
        "BOX_DIMENSIONS",
    ];

    private readonly Dictionary<string, (long Line, List<string> Fields)> sections = [];

    public static bool Recognizes(ReadOnlySpan<byte> firstLine) =>
        firstLine.StartsWith("%VERSION"u8) || firstLine.StartsWith("%FLAG"u8);

    public Topology Read(RunContext run)
    {
        ReadSections(run);

        // Entries 0, 2, 3 and 11 are NATOM, NBONH, MBONA and NRES.
        int[] counts = Integers("POINTERS", 12);
        int atomCount = counts[0];
        int residueCount = counts[11];
        List<string> names = Fields("ATOM_NAME", atomCount);
        List<string> labels = Fields("RESIDUE_LABEL", residueCount);
        int[] starts = [.. Integers("RESIDUE_POINTER", residueCount).Take(residueCount), atomCount + 1];
        int[]? elements = sections.ContainsKey("ATOMIC_NUMBER") ? Integers("ATOMIC_NUMBER", atomCount) : null;
        int[]? numbers = sections.ContainsKey("RESIDUE_NUMBER") ? Integers("RESIDUE_NUMBER", residueCount) : null;
        var chains = sections.ContainsKey("RESIDUE_CHAINID") ? Fields("RESIDUE_CHAINID", 0) : [];
        var codes = sections.ContainsKey("RESIDUE_ICODE") ? Fields("RESIDUE_ICODE", 0) : [];
        double[]? masses = sections.ContainsKey("MASS") ? Reals("MASS", atomCount) : null;
        if (starts[0] != 1 || starts.Zip(starts[1..]).Any(pair => pair.First >= pair.Second))
            throw Damaged("RESIDUE_POINTER", "does not rise from 1 to the number of atoms");
        var atoms = new TopologyBuilder(file, run);
        for (int residue = 0; residue < residueCount; residue++)
        {
            for (int atom = starts[residue] - 1; atom < starts[residue + 1] - 1; atom++)
            {
                // Amber writes 0 for an extra point, and -1 where it does not know the element.
                string? element = elements?[atom] >= 0 ? ElementGuess.FromAtomicNumber(elements[atom]) : null;
                atoms.Add(
                    names[atom],
                    element,
                    labels[residue],
                    numbers?[residue] ?? residue + 1,
                    $"{residue}",
                    chains.ElementAtOrDefault(residue) ?? "",
                    mass: masses?[atom],
                    insertionCode: codes.ElementAtOrDefault(residue) ?? ""
                );
            }
        }

        AddBonds(atoms, "BONDS_INC_HYDROGEN", counts[2]);
        AddBonds(atoms, "BONDS_WITHOUT_HYDROGEN", counts[3]);
        return atoms.Build(box: Box(kind: counts.ElementAtOrDefault(27)));
    }

    /// <summary>
    /// The file gives β and the three lengths, which settles the cell only for a rectangular box or a truncated
    /// octahedron. Text trajectories take their angles from it.
    /// </summary>
    /// <param name="kind">IFBOX: 1 for a rectangular box, 2 for a truncated octahedron, and 3 for any other.</param>
    private PeriodicBox Box(int kind)
    {
        if (kind is not (1 or 2) || !sections.ContainsKey("BOX_DIMENSIONS"))
            return default;
        if (Reals("BOX_DIMENSIONS", 0) is not [var beta, > 0 and < 1e9, > 0 and < 1e9, > 0 and < 1e9] cell)
            return default;
        bool isOctahedron = kind == 2 || Math.Abs(beta - OctahedronAngle) < 0.5;
        if (!isOctahedron && beta != 90)
            return default;
        double angle = isOctahedron ? OctahedronAngle : 90;
        double[] lengths = [.. cell[1..].Select(length => length * CoordinateFrames.NanometresPerAngstrom)];
        return CoordinateFrames.Cell(lengths, [angle, angle, angle]);
    }

    /// <summary>A bond is two offsets into the coordinates, and a type.</summary>
    private void AddBonds(TopologyBuilder atoms, string section, int count)
    {
        foreach (int[] bond in Integers(section, 3L * count).Chunk(3))
        {
            if (bond.Length < 3 || !atoms.TryBond(bond[0] / 3, bond[1] / 3))
                throw Damaged(section, "has a bond to an atom that does not exist");
        }
    }

    [GeneratedRegex(@"^%FORMAT *\( *[0-9]*\(?[aAiIeEfF]([1-9][0-9]?)[.)]")]
    private static partial Regex FieldFormat();

    private void ReadSections(RunContext run)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        List<string>? fields = null;
        int width = 0;
        bool keepsBlanks = false;
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (lines.Line.StartsWith("%FLAG"u8))
            {
                string name = lines.Text(5, int.MaxValue);
                fields = Wanted.Contains(name) ? [] : null;
                keepsBlanks = name == "RESIDUE_ICODE";
                width = 0;
                if (fields is not null)
                    sections[name] = (lines.Start.Number, fields);
            }
            else if (fields is not null && lines.Line.StartsWith("%FORMAT"u8))
            {
                var format = FieldFormat().Match(lines.Text(0, 80));
                width = format.Success ? int.Parse(format.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
            }
            else if (fields is not null && !lines.Line.StartsWith("%COMMENT"u8))
            {
                if (width == 0)
                    throw lines.Damaged("the section has no %FORMAT of numbers or text");
                if (lines.Line.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
                {
                    throw lines.Damaged(
                        $"{LineReader.Quote(lines.Line)} has a character that is not plain ASCII, "
                            + "which shifts its fields"
                    );
                }

                // Blank fields count, since most residues have no insertion code.
                int end = Math.Max(lines.Line.TrimEnd((byte)' ').Length, keepsBlanks ? LineWidth : 0);
                for (int column = 0; column < end; column += width)
                    fields.Add(lines.Text(column, column + width));
            }
        }
    }

    private List<string> Fields(string name, long least)
    {
        if (!sections.TryGetValue(name, out var section))
            throw file.Damaged("its end", $"the section {name} is missing");
        return least >= 0 && section.Fields.Count >= least
            ? section.Fields
            : throw Damaged(name, $"has {Phrase.Count(section.Fields.Count, "value")} where {least:N0} are announced");
    }

    private int[] Integers(string name, long least) =>
        [
            .. Fields(name, least)
                .Select(field =>
                    int.TryParse(field, CultureInfo.InvariantCulture, out int value)
                        ? value
                        : throw Damaged(name, $"holds '{field}', which is not an integer")
                ),
        ];

    private double[] Reals(string name, long least) =>
        [
            .. Fields(name, least)
                .Select(field =>
                    double.TryParse(field, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                        ? value
                        : throw Damaged(name, $"holds '{field}', which is not a number")
                ),
        ];

    private EmmaException Damaged(string name, string fault) =>
        file.Damaged($"line {sections[name].Line}", $"the section {name} {fault}");
}
