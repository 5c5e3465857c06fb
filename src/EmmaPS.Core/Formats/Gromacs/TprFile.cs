using System.Numerics;

namespace EmmaPS;

/// <summary>
/// The system in a GROMACS run input: a header, the box, the force field, the types of molecule, how many of each
/// follow one another, and the positions. The run's parameters, which come last, are not read.
/// </summary>
internal sealed class TprFile(InputFile file, TprCursor cursor, RunContext run)
{
    /// <summary>For temperature coupling, energies, output and so on.</summary>
    private const int KindsOfGroup = 10;

    private const string Conversion = "Write a .gro file with 'gmx editconf -f topol.tpr -o conf.gro', and use that.";

    private int version;
    private int atomCount;

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head is [0, 0, 0, _, 0, 0, 0, _, ..] && head[8..].StartsWith("VERS"u8);

    public static Topology Read(InputFile file, RunContext run)
    {
        if (!Recognizes(file.Head(12)))
            throw file.NotA("a GROMACS .tpr", "it does not start with the version of GROMACS");
        using var reader = file.Open();
        return new TprFile(file, new TprCursor(reader), run).Read();
    }

    /// <summary>The structure as a trajectory of one frame.</summary>
    public static TrajectoryFile Open(InputFile file, RunContext run)
    {
        var topology = Read(file, run);
        return new TrajectoryFile(new Frame(file, topology)) { Topology = topology };
    }

    private Topology Read()
    {
        var box = ReadHeaderAndBox();
        var names = new string[cursor.Count()];
        for (int i = 0; i < names.Length; i++)
            names[i] = cursor.Text();

        // The system's title.
        cursor.SkipIntegers(1);
        var interactions = TprInteraction.Of(version);
        SkipForceField(interactions);
        List<TprMolecule> types = [];
        for (int left = cursor.Count(); left > 0; left--)
        {
            run.ThrowIfCancelled();
            types.Add(TprMolecule.Read(cursor, names, interactions));
        }

        var atoms = Assemble(ReadBlocks(types), types);
        if (version >= TprVersion.BondsBetweenMolecules && cursor.Character() != 0)
        {
            foreach (var (first, second) in TprMolecule.ReadBonds(cursor, interactions, atomCount))
                atoms.TryBond(first, second);
        }

        SkipTables();
        float[] positions = cursor.Reals(3 * atomCount);
        if (BinaryNumbers.ScaleAndCheck(positions, 1) >= 0)
            throw cursor.Damaged("a coordinate before this place is not finite");
        return atoms.Build(positions, box);
    }

    private PeriodicBox ReadHeaderAndBox()
    {
        string writer = ReadVersion();

        // The generation of the layout, and a tag for modified builds.
        cursor.SkipIntegers(1);
        cursor.Text();
        atomCount = ReadLimits.Require(cursor.Integer(), ReadLimits.Atoms, "atoms", file);
        int thermostats = cursor.Integer();

        // The free-energy state and its λ; then flags for parameters, topology, positions, velocities, forces and box.
        cursor.SkipIntegers(1);
        cursor.SkipReals(1);
        bool[] has = [.. Enumerable.Range(0, 6).Select(_ => cursor.Integer() != 0)];
        if (has is not [_, true, true, _, _, bool hasBox])
            throw file.NotA("a whole .tpr", "it lacks the topology or the positions");
        if (atomCount < 0 || 3L * atomCount * cursor.RealBytes > cursor.BytesLeft)
            throw cursor.Damaged($"the file is too short for the {atomCount:N0} atoms that it announces");
        if (version >= TprVersion.PackedBody)
        {
            // The betas of 2020 have the release's version number, but spend four bytes on each of the body's.
            long bodyBytes = cursor.Long();
            if (bodyBytes == cursor.BytesLeft / 4 && writer.Contains("2020", StringComparison.Ordinal))
                throw file.Unsupported($"is a .tpr file of a beta version, GROMACS {writer}", Conversion);
            cursor.IsPacked = true;
        }

        // The box is followed by its relative shape and its velocity.
        var box = hasBox ? cursor.Box() : default;
        if (!Vector3.AllWhereAllBitsSet(Vector3.IsFinite(box.A + box.B + box.C)))
            throw cursor.Damaged("its periodic box is not a possible cell");
        cursor.SkipReals(hasBox ? 18 : 0);
        cursor.SkipReals(thermostats);
        return CoordinateFrames.IsCell(box, 1) ? box : default;
    }

    /// <summary>Gives the release that wrote the file, such as 2022.5.</summary>
    private string ReadVersion()
    {
        string title = cursor.Text().Replace("VERSION", "", StringComparison.Ordinal);
        string writer = string.Concat(title.Where(letter => letter is > ' ' and <= '~').Take(60));
        int realBytes = cursor.Integer();
        if (realBytes is not (sizeof(float) or sizeof(double)))
            throw cursor.Damaged($"real numbers cannot have {realBytes} bytes");
        cursor.RealBytes = realBytes;
        version = cursor.Integer();
        if (version is < TprVersion.Oldest or > TprVersion.Newest)
        {
            throw file.Unsupported(
                $"is a .tpr file of GROMACS {writer} (file version {version})",
                $"It reads those of {TprVersion.Releases}. {Conversion}"
            );
        }

        return writer;
    }

    private void SkipForceField(TprInteraction[] interactions)
    {
        // The number of atom types comes first.
        cursor.SkipIntegers(1);
        long reals = 0;
        long integers = 0;
        for (int left = cursor.Count(); left > 0; left--)
        {
            var kind = cursor.OneOf(interactions, "kind of interaction");
            reals += kind.Reals;
            integers += kind.Integers;
        }

        // The power of the repulsion and the scale of 1-4 charges stand before the parameters.
        cursor.Skip(sizeof(double));
        cursor.SkipReals(1 + reals);
        cursor.SkipIntegers(integers);
    }

    /// <summary>The lines of the topology's [ molecules ] section.</summary>
    private List<(TprMolecule Type, int Count)> ReadBlocks(List<TprMolecule> types)
    {
        List<(TprMolecule, int)> blocks = [];
        long total = 0;
        for (int left = cursor.Count(); left > 0; left--)
        {
            var type = cursor.OneOf(types, "type of molecule");
            int count = cursor.Integer();
            total += (long)count * type.Atoms.Length;
            if (count < 0 || total > atomCount)
                throw cursor.Damaged($"its molecules do not have the {atomCount:N0} atoms of its header");

            // The atoms per molecule, and the positions to restrain to in the states A and B.
            cursor.SkipIntegers(1);
            cursor.SkipReals(3L * cursor.Count());
            cursor.SkipReals(3L * cursor.Count());
            if (type.Atoms.Length > 0)
                blocks.Add((type, count));
        }

        if (cursor.Integer() != atomCount || total != atomCount)
            throw cursor.Damaged($"its molecules do not have the {atomCount:N0} atoms of its header");
        return blocks;
    }

    /// <summary>
    /// A molecule of several residues is a chain, and keeps its residue numbers. Molecules of one residue, such as
    /// water, share a chain and are numbered on from the highest of those numbers, as in a .gro file from this one.
    /// </summary>
    private TopologyBuilder Assemble(List<(TprMolecule Type, int Count)> blocks, List<TprMolecule> types)
    {
        var atoms = new TopologyBuilder(file, run);
        int lastNumber = types
            .Where(type => type.Residues.Length > 1)
            .SelectMany(type => type.Residues.Select(residue => residue.Number))
            .Append(0)
            .Max();
        foreach (var (type, count) in blocks)
        {
            for (int copy = 0; copy < count; copy++)
            {
                if (type.Residues.Length > 1)
                    atoms.EndChain();
                else
                    lastNumber++;
                AddMolecule(atoms, type, type.Residues.Length > 1 ? null : lastNumber);
            }
        }

        return atoms;
    }

    private static void AddMolecule(TopologyBuilder atoms, TprMolecule type, int? residueNumber)
    {
        int start = atoms.AtomCount;
        string chain = type.Chain;
        foreach (var atom in type.Atoms)
        {
            var residue = type.Residues[atom.Residue];
            atoms.Add(
                atom.Name,
                atom.AtomicNumber > 0 ? ElementGuess.FromAtomicNumber(atom.AtomicNumber) : null,
                residue.Name,
                residueNumber ?? residue.Number,
                residueKey: $"{residueNumber ?? atom.Residue}",
                chain,
                segment: type.Name,
                atom.Mass,
                residue.InsertionCode
            );
        }

        foreach (var (first, second) in type.Bonds)
            atoms.TryBond(start + first, start + second);
    }

    /// <summary>Passes the atom types, correction maps and groups, which stand before the positions.</summary>
    private void SkipTables()
    {
        if (version < TprVersion.NoAtomTypeTable)
        {
            // Each has an atomic number, and five parameters of implicit solvent while that exists.
            long types = cursor.Count();
            cursor.SkipIntegers(types);
            cursor.SkipReals(version < TprVersion.NoImplicitSolvent ? 5 * types : 0);
        }

        // A map is a square grid of an energy and three derivatives.
        int maps = cursor.Count();
        long side = cursor.Integer();
        for (int map = 0; map < maps; map++)
            cursor.SkipReals(4 * side * side);

        // The groups of each kind, the names of all, and for each kind the group of every atom.
        for (int kind = 0; kind < KindsOfGroup; kind++)
            cursor.SkipIntegers(cursor.Count());
        cursor.SkipIntegers(cursor.Count());
        for (int kind = 0; kind < KindsOfGroup; kind++)
        {
            int members = cursor.Integer();
            if (members != 0 && members != atomCount)
                throw cursor.Damaged($"it assigns groups to {members:N0} of {atomCount:N0} atoms");
            cursor.Skip((long)members * cursor.CharacterBytes);
        }

        if (version >= TprVersion.ExclusionGroup)
            cursor.SkipIntegers(cursor.Long());
    }

    private sealed class Frame(InputFile file, Topology structure)
        : CoordinateFrames(file, structure.AtomCount, structure.Box.IsPeriodic)
    {
        public override int FrameCount => 1;

        protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
        {
            structure.Positions.AsSpan(0, positions.Length).CopyTo(positions);
            return structure.Box;
        }
    }
}
