using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace EmmaPS;

/// <summary>
/// PDB in Å, one MODEL per frame, each after its time in a TITLE and its box in a CRYST1, as GROMACS writes them.
/// </summary>
internal sealed class PdbEncoder : AtomEncoder
{
    /// <summary>The field has five columns.</summary>
    private const int LargestSerial = 99_999;

    private const int PositionsAt = PdbFrames.PositionsAt;
    private const int FieldWidth = PdbFrames.FieldWidth;

    private readonly Topology topology;

    /// <summary>The lines of each atom, with blanks for its coordinates.</summary>
    private readonly byte[][] records;

    public PdbEncoder(Trajectory trajectory, RunContext run)
        : base(trajectory, run)
    {
        topology = trajectory.Topology!;
        records = new byte[AtomCount][];
        int repeat = 0;
        foreach (var atom in topology.Atoms)
        {
            // Neighbouring residues with one number, and no codes of their own, are told apart by insertion codes.
            var before = topology.Atoms[Math.Max(0, atom.Index - 1)];
            if (before.ResidueIndex != atom.ResidueIndex)
            {
                bool sameNumber = before.ResidueNumber == atom.ResidueNumber && before.ChainIndex == atom.ChainIndex;
                repeat = sameNumber && before.InsertionCode == atom.InsertionCode ? repeat % 26 + 1 : 0;
            }

            bool endsChain =
                atom.Index == AtomCount - 1 || topology.Atoms[atom.Index + 1].ChainIndex != atom.ChainIndex;
            char insertionCode = repeat == 0 ? atom.InsertionCode.FirstOrDefault(' ') : (char)('A' + repeat - 1);
            string ending = endsChain ? "\nTER\n" : "\n";
            records[atom.Index] = Encoding.ASCII.GetBytes(Record(atom, insertionCode) + ending);
        }

        if (topology.Atoms.FirstOrDefault(OverflowsItsFields) is { } cut)
        {
            run.Warn(
                "A PDB file has four characters for a name or a residue number, "
                    + $"so {cut} and others like it are shortened."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        if (Picoseconds(frame) is { } time)
            WriteLine(output, $"TITLE     Written by EmmaPS t= {time:F5}");
        if (box.IsPeriodic)
        {
            WarnIfTurned(box);
            var (alpha, beta, gamma) = box.Angles;
            double a = 10.0 * box.A.Length();
            double b = 10.0 * box.B.Length();
            double c = 10.0 * box.C.Length();
            WriteLine(
                output,
                $"CRYST1{a, 9:F3}{b, 9:F3}{c, 9:F3}{alpha, 7:F2}{beta, 7:F2}{gamma, 7:F2} P 1           1"
            );
        }
        else if (Trajectory.Frames.HasBox)
        {
            // The format's way to say that there is no cell; without it the frame would inherit the last one.
            WriteLine(output, $"CRYST1    1.000    1.000    1.000  90.00  90.00  90.00 P 1           1");
        }

        WriteLine(output, $"MODEL {frame + 1, 8}");
        Span<byte> fields = stackalloc byte[3 * FieldWidth];
        for (int atom = 0; atom < records.Length; atom++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                if (!TryFormat(values[3 * atom + axis], fields.Slice(axis * FieldWidth, FieldWidth)))
                {
                    throw OutOfRange(
                        frame,
                        3 * atom + axis,
                        values[3 * atom + axis],
                        "the columns of a PDB file hold −99.9999 to 999.9999 nm"
                    );
                }
            }

            output.Write(records[atom].AsSpan(0, PositionsAt));
            output.Write(fields);
            output.Write(records[atom].AsSpan(PositionsAt + fields.Length));
        }

        output.Write("ENDMDL\n"u8);
    }

    public override void WriteFooter(Stream output)
    {
        // Serial numbers repeat in larger systems, and would name the wrong atoms.
        var bonds = AtomCount <= LargestSerial ? topology.Bonds : [];
        var bothWays = bonds.SelectMany(bond => new[] { bond, (First: bond.Second, Second: bond.First) });
        foreach (var partners in bothWays.Order().GroupBy(bond => bond.First, bond => bond.Second))
        {
            foreach (int[] four in partners.Chunk(4))
            {
                string serials = string.Concat(four.Select(atom => $"{atom + 1, 5}"));
                WriteLine(output, $"CONECT{partners.Key + 1, 5}{serials}");
            }
        }

        output.Write("END\n"u8);
    }

    private static bool OverflowsItsFields(Atom atom) =>
        atom.Name.Length > 4 || atom.ResidueName.Length > 4 || atom.ResidueNumber is > 9999 or < -999;

    private static string Record(Atom atom, char insertionCode)
    {
        // Columns 13 and 14 hold the element, so CA at 14 is an alpha carbon and at 13 calcium.
        string name = Cut(atom.Name.Length < 4 && atom.Element.Length < 2 ? $" {atom.Name}" : atom.Name, 4);
        string residue = Cut(atom.ResidueName.PadLeft(3), 4);
        string chain = atom.Chain.Length > 1 ? "" : atom.Chain;
        string segment = Cut(atom.Chain.Length > 1 ? atom.Chain : atom.Segment, 4);
        int number = atom.ResidueNumber % (atom.ResidueNumber < 0 ? 1000 : 10_000);
        int serial = (atom.Index + 1) % (LargestSerial + 1);
        string element = atom.Element.ToUpperInvariant();
        return string.Create(
            CultureInfo.InvariantCulture,
            $"ATOM  {serial, 5} {name, -4} {residue, -4}{chain, 1}{number, 4}{insertionCode}   "
                + $"{"", 3 * FieldWidth}  1.00  0.00      {segment, -4}{element, 2}  "
        );
    }

    private static string Cut(string text, int length) => text.Length > length ? text[..length] : text;

    /// <summary>Å with three decimals, right-aligned; false if that does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFormat(float nanometres, Span<byte> field)
    {
        double thousandths = Math.Round(nanometres * 1e4);
        if (thousandths is >= 1e7 or <= -1e6)
            return false;
        field.Fill((byte)' ');
        int at = FieldWidth;
        for (int rest = (int)Math.Abs(thousandths); rest > 0 || at > FieldWidth - 5; rest /= 10)
        {
            if (at == FieldWidth - 3)
                field[--at] = (byte)'.';
            field[--at] = (byte)('0' + rest % 10);
        }

        if (thousandths < 0)
            field[at - 1] = (byte)'-';
        return true;
    }

    private static void WriteLine(Stream output, FormattableString line) =>
        output.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(line) + "\n"));
}
