using System.Numerics;
using System.Runtime.InteropServices;

namespace EmmaPS.Tests;

/// <summary>Molecules and boxes for the tests of structures, features and writers.</summary>
internal static class Molecule
{
    public static Topology Ala2 { get; } = TopologyFile.Read(Sample.Ala2("ala2.pdb"), new RunContext());

    public static PeriodicBox Dodecahedron(float size) =>
        PeriodicBox.FromLengthsAndAngles(size, size, size, 60, 60, 90);

    public static Trajectory Ala2Run(string? selection = null, int stride = 20) =>
        TrajectoryImport.Open(
            [Sample.Ala2("run1.xtc")],
            new ImportRecord
            {
                TopologyPath = Sample.Ala2("ala2.pdb"),
                Selection = selection,
                Stride = stride,
            },
            new RunContext()
        )[0];

    /// <summary>Each residue is written as "chain name number atom atom …", with - for no chain label.</summary>
    public static Topology Build(
        IEnumerable<string> residues,
        Func<int, Vector3>? position = null,
        PeriodicBox box = default,
        (int, int)[]? bonds = null
    )
    {
        List<Atom> atoms = [];
        foreach (var (index, fields) in residues.Select(residue => residue.Split(' ')).Index())
        {
            string chain = fields[0].Trim('-');
            int chainIndex = atoms.Count == 0 ? 0 : atoms[^1].ChainIndex + (atoms[^1].Chain == chain ? 0 : 1);
            foreach (string name in fields[3..])
            {
                atoms.Add(
                    new Atom(
                        atoms.Count,
                        name,
                        ElementGuess.FromName(name, fields[1], fields.Length == 4),
                        fields[1],
                        int.Parse(fields[2], null),
                        index,
                        chain,
                        chainIndex
                    )
                );
            }
        }

        return new Topology(
            "built.pdb",
            [.. atoms],
            position is null ? null : Flat(atoms.Select(atom => position(atom.Index))),
            box,
            bonds
        );
    }

    /// <summary>A zigzag along x with bonds of 0.15 nm.</summary>
    public static Vector3 Zigzag(int atom) => new(0.125f * atom, 0.08f * (atom % 2), 0.02f * (atom % 3));

    public static float[] Flat(IEnumerable<Vector3> points) =>
        MemoryMarshal.Cast<Vector3, float>(points.ToArray()).ToArray();

    public static Vector3[] Points(float[] frame) => MemoryMarshal.Cast<float, Vector3>(frame).ToArray();

    public static Vector3 NextPoint(this Random random, float size) =>
        size * new Vector3(2 * random.NextSingle() - 1, 2 * random.NextSingle() - 1, 2 * random.NextSingle() - 1);

    /// <summary>Every atom moved to a random periodic image.</summary>
    public static float[] Scattered(float[] frame, PeriodicBox box, Random random) =>
        Flat(
            Points(frame)
                .Select(point =>
                    point + random.Next(-2, 3) * box.A + random.Next(-2, 3) * box.B + random.Next(-2, 3) * box.C
                )
        );

    public static Trajectory Frames(Topology topology, PeriodicBox box, params float[][] frames) =>
        new(
            "built",
            new MemoryFrames(
                [.. frames.SelectMany(frame => frame)],
                3 * topology.AtomCount,
                box.IsPeriodic ? [.. frames.Select(_ => box)] : null
            ),
            Timing.Frames,
            topology.Columns
        )
        {
            Topology = topology,
        };

    public static Trajectory Features(this Trajectory trajectory, FeatureRequest request, RunContext? run = null) =>
        new Featurizer(request).Apply(trajectory, run ?? new RunContext());

    public static double[] Values(this Trajectory trajectory) =>
        [.. trajectory.ToArray().SelectMany(frame => frame).Select(value => (double)value)];
}
