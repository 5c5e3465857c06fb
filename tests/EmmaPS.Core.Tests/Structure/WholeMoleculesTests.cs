using System.Numerics;

namespace EmmaPS.Tests;

public class WholeMoleculesTests
{
    private static readonly PeriodicBox Box = Molecule.Dodecahedron(7);

    /// <summary>
    /// Two chains end to end, 5.9 nm long in all, with a ligand and an ion at the far end and water at the side.
    /// </summary>
    private static readonly string[] Residues =
    [
        .. Enumerable.Range(1, 14).Select(number => $"{(number <= 10 ? 'A' : 'B')} GLY {number} N CA C"),
        "B LIG 15 C1 C2 C3",
        "B NA 16 NA",
        "- SOL 17 OW HW1 HW2",
    ];

    private static Vector3 Position(int atom) =>
        atom < 46
            ? Molecule.Zigzag(atom)
                + new Vector3(
                    atom < 30 ? 0
                        : atom < 42 ? 0.15f
                        : 0.3f,
                    0,
                    0
                )
            : Molecule.Zigzag(atom - 25) + Vector3.UnitY;

    [Theory]
    [InlineData("all")]
    [InlineData("name CA")]
    [InlineData("(name CA and not resSeq 4 5) or resname LIG")]
    public void ScatteredAtomsComeTogetherEvenIfTheTopologyIsScatteredToo(string selection)
    {
        var random = new Random(1);
        float[] intact = Molecule.Build(Residues, Position).Positions!;
        var split = Molecule.Points(Molecule.Scattered(intact, Box, random));
        foreach (var topologyBox in new[] { Box, default })
        {
            var full = Molecule.Build(Residues, atom => split[atom], topologyBox);
            int[] atoms = AtomSelection.Indices(full, selection);
            float[] expected = TopologySubset.Positions(intact, atoms);
            var frames = Molecule.Frames(
                TopologySubset.Of(full, atoms),
                Box,
                [.. Enumerable.Range(0, 20).Select(_ => Molecule.Scattered(expected, Box, random))]
            );
            var run = new RunContext();
            foreach (float[] frame in AlignedFrames.Of(frames, null, null, run).ToArray())
                Expect.Close(FromFirstAtom(expected), FromFirstAtom(frame), absolute: 1e-5);
            Expect.Close(
                new double[20],
                frames.Features(new FeatureRequest { Rmsd = "all" }, run).Values(),
                absolute: 1e-4
            );
            Assert.Empty(run.Warnings);
        }
    }

    [Fact]
    public void ACrystalContactDoesNotRearrangeTheReferenceOfFramesWithoutABox()
    {
        // The chains are 0.6 nm apart, and 0.4 nm across the cell's wall.
        var cell = PeriodicBox.FromLengthsAndAngles(3, 3, 1, 90, 90, 90);
        var dimer = Molecule.Build(
            ["A GLY 1 N CA C", "B GLY 1 N CA C"],
            atom => Molecule.Zigzag(atom % 3) + atom / 3 * 0.6f * Vector3.UnitZ,
            cell
        );
        Expect.Close(
            [0],
            Molecule.Frames(dimer, default, dimer.Positions!).Features(new FeatureRequest { Rmsd = "all" }).Values(),
            absolute: 1e-5
        );
    }

    [Fact]
    public void WithoutAStructureTheListedBondsAreFollowed()
    {
        // The last atom is bonded to the first, and more than half the box from the one before it.
        var topology = Molecule.Build(["- LIG 1 C1 C2 C3 C4 C5"], bonds: [(0, 1), (1, 2), (2, 3), (0, 4)]);
        var box = PeriodicBox.FromLengthsAndAngles(1, 1, 1, 90, 90, 90);
        float[] intact = [0, 0, 0, 0.15f, 0, 0, 0.3f, 0, 0, 0.45f, 0, 0, -0.15f, 0, 0];
        var frames = Molecule.Frames(topology, box, Molecule.Scattered(intact, box, new Random(1)));
        Expect.Close(
            FromFirstAtom(intact),
            FromFirstAtom(AlignedFrames.Of(frames, null, null, new RunContext()).GetFrame(0)),
            absolute: 1e-6
        );
        Expect.Error("InvalidReference", () => frames.Features(new FeatureRequest { Rmsd = "all" }), "-Reference");
    }

    [Fact]
    public void ASelectionTooSparseForTheBoxIsReported()
    {
        var ends = TopologySubset.Of(Molecule.Build(Residues, Position, Box), [0, 29]);
        var run = new RunContext();
        AlignedFrames.Of([Molecule.Frames(ends, Box, ends.Positions!)], null, null, run);
        Expect.Warning(run, "GLY10-C", "half the box");
    }

    [Fact]
    public void TheDipeptideIsSplitInManyFramesAndWholeAfterwards()
    {
        static bool IsSplit(float[] frame) =>
            Molecule.Points(frame).Any(point => Vector3.Distance(point, new Vector3(frame)) > 1);
        var trajectory = Molecule.Ala2Run();
        var pairs = trajectory
            .ToArray()
            .Zip(AlignedFrames.Of(trajectory, null, null, new RunContext()).ToArray(), (raw, whole) =>
                (Raw: raw, Whole: whole)
            )
            .ToList();
        Assert.True(pairs.Count(pair => IsSplit(pair.Raw)) > 20);
        Assert.DoesNotContain(pairs, pair => IsSplit(pair.Whole));
        Assert.All(pairs.Where(pair => !IsSplit(pair.Raw)), pair => Assert.Equal(pair.Raw, pair.Whole));
    }

    private static IEnumerable<double> FromFirstAtom(float[] frame) =>
        frame.Select((value, i) => (double)value - frame[i % 3]);
}
