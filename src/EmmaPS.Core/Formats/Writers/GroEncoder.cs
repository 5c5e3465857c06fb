using System.Globalization;
using System.Text;

namespace EmmaPS;

/// <summary>GROMACS GRO, in nm, laid out as <see cref="GroFrames"/> describes.</summary>
internal sealed class GroEncoder : AtomEncoder
{
    /// <summary>Names and numbers have five columns, and a coordinate has as many beside its decimals.</summary>
    private const int FieldWidth = 5;

    /// <summary>Numbers start again from 0 here, as those of GROMACS do.</summary>
    private const int NumberLimit = 100_000;

    /// <summary>GROMACS writes a box with this many, whatever the precision of the atoms.</summary>
    private const int BoxDecimals = 5;

    private readonly int decimals;

    /// <summary>The first twenty columns of each atom's line.</summary>
    private readonly byte[][] labels;

    public GroEncoder(Trajectory trajectory, int decimals, RunContext run)
        : base(trajectory, run)
    {
        this.decimals = decimals;
        var atoms = trajectory.Topology!.Atoms;
        labels = new byte[AtomCount][];
        int shift = 0;
        foreach (var atom in atoms)
        {
            // With no chains and insertion codes, only its number or name tells a residue from the one before.
            var before = atoms[Math.Max(0, atom.Index - 1)];
            bool looksTheSame = before.ResidueNumber == atom.ResidueNumber && before.ResidueName == atom.ResidueName;
            if (before.ResidueIndex != atom.ResidueIndex && looksTheSame)
                shift++;
            labels[atom.Index] = Encoding.ASCII.GetBytes(Label(atom, atom.ResidueNumber + shift));
        }

        if (shift > 0)
        {
            run.Warn(
                "A GRO file has no chains or insertion codes, so where neighbouring residues share a name and a "
                    + "number, the numbers from there on are raised by one."
            );
        }

        if (atoms.FirstOrDefault(atom => Math.Max(atom.Name.Length, atom.ResidueName.Length) > FieldWidth) is { } cut)
            run.Warn($"A GRO file has five characters for a name, so {cut} and others like it are shortened.");
    }

    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        values = Upright(values, ref box);
        string time = Picoseconds(frame) is { } picoseconds
            ? string.Create(CultureInfo.InvariantCulture, $" t= {picoseconds:F5}")
            : "";
        WriteLine(output, $"Written by EmmaPS{time}");
        WriteLine(output, AtomCount.ToString(CultureInfo.InvariantCulture).PadLeft(FieldWidth));
        string format = $"F{decimals}";
        Span<byte> number = stackalloc byte[FieldWidth + decimals];
        for (int column = 0; column < values.Length; column++)
        {
            if (column % 3 == 0)
                output.Write(labels[column / 3]);
            if (!values[column].TryFormat(number, out int length, format, CultureInfo.InvariantCulture))
                throw OutOfRange(frame, column, values[column], "the columns of a GRO file hold −999 to 9,999 nm");
            output.Write("     "u8[..(number.Length - length)]);
            output.Write(number[..length]);
            if (column % 3 == 2)
                output.WriteByte((byte)'\n');
        }

        float[] diagonal = [box.A.X, box.B.Y, box.C.Z];
        float[] tilts = [box.A.Y, box.A.Z, box.B.X, box.B.Z, box.C.X, box.C.Y];
        float[] sides = Array.TrueForAll(tilts, tilt => tilt == 0) ? diagonal : [.. diagonal, .. tilts];
        var texts = sides.Select(side => side.ToString($"F{BoxDecimals}", CultureInfo.InvariantCulture));
        WriteLine(output, string.Concat(texts.Select(text => $" {text, 9}")));
    }

    private static string Label(Atom atom, int residueNumber)
    {
        int residue = residueNumber % (residueNumber < 0 ? NumberLimit / 10 : NumberLimit);
        int serial = (atom.Index + 1) % NumberLimit;
        string residueName = atom.ResidueName[..Math.Min(FieldWidth, atom.ResidueName.Length)];
        string name = atom.Name[..Math.Min(FieldWidth, atom.Name.Length)];
        return string.Create(CultureInfo.InvariantCulture, $"{residue, 5}{residueName, -5}{name, 5}{serial, 5}");
    }

    private static void WriteLine(Stream output, string line) => output.Write(Encoding.ASCII.GetBytes(line + "\n"));
}
