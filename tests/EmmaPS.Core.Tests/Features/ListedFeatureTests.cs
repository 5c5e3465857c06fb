using System.Numerics;

namespace EmmaPS.Tests;

public sealed class ListedFeatureTests
{
    private const string Sugar = "O4' C1' P O5' C5' C4' C3' O3'";

    private static Trajectory Structure(Topology topology) => Molecule.Frames(topology, default, topology.Positions!);

    /// <summary>Three nucleotides, whose backbone atoms follow each other along a helix.</summary>
    private static Topology Strand(float gap = 0, char prime = '\'')
    {
        string[] residues = [$"A DA 1 N9 C4 {Sugar}", $"A DT 2 N1 C2 {Sugar}", $"A DG 3 N9 C4 {Sugar}"];
        Vector3 Position(int atom)
        {
            int residue = atom / 10;
            int place = atom % 10;
            var onBackbone = ToySystems.Helix(6 * residue + Math.Max(0, place - 4));
            var beside = place < 4 ? Molecule.Zigzag(4 - place) : Vector3.Zero;
            return onBackbone + new Vector3(residue == 2 ? gap : 0, beside.X, beside.Y + beside.Z);
        }

        return Molecule.Build(residues.Select(residue => residue.Replace('\'', prime)), Position);
    }

    [Theory]
    [InlineData("alpha DT2", 9, 14, 15, 16)]
    [InlineData("beta DT2", 14, 15, 16, 17)]
    [InlineData("gamma DT2", 15, 16, 17, 18)]
    [InlineData("delta DT2", 16, 17, 18, 19)]
    [InlineData("epsilon DT2", 17, 18, 19, 24)]
    [InlineData("zeta DT2", 18, 19, 24, 25)]
    [InlineData("chi DT2", 12, 13, 10, 11)]
    [InlineData("chi DG3", 22, 23, 20, 21)]
    public void NucleicTorsionsTakeTheirDefinedAtoms(string name, params int[] atoms)
    {
        foreach (char prime in "'*")
        {
            var plan = (
                (FeatureFrames)Structure(Strand(prime: prime)).Features(new() { NucleicTorsion = true }).Frames
            ).Plan;
            var angles = (NamedAngle[])plan.Atoms["angles"];
            Assert.Equal(atoms, angles.Single(angle => angle.Name == name).Atoms);
        }
    }

    [Fact]
    public void NoNucleicTorsionSpansABreak()
    {
        var whole = Structure(Strand()).Features(new() { NucleicTorsion = true }).ColumnNames;
        var broken = Structure(Strand(gap: 1)).Features(new() { NucleicTorsion = true }).ColumnNames;
        Assert.Equal(3 * 7 - 3, whole.Count);
        Assert.Equal(["epsilon DT2", "zeta DT2", "alpha DG3"], whole.Except(broken));
    }

    [Fact]
    public void ResidueKeepsTorsionsThatReachIntoNeighbours()
    {
        var peptide = Structure(Molecule.Build(ToySystems.Peptide("A", 5), ToySystems.Helix));
        var request = new FeatureRequest { BackboneTorsion = true };
        var chosen = peptide.Features(request with { Residue = "resSeq 3 and name CA" });
        Assert.Equal(["phi GLY3", "psi GLY3"], chosen.ColumnNames);
        Assert.Equal(peptide.Features(request).GetColumn("psi GLY3"), chosen.GetColumn("psi GLY3"));

        var strand = Structure(Strand()).Features(new() { NucleicTorsion = true, Residue = "resSeq 2" });
        Assert.Equal(7, strand.ColumnNames.Count(name => name.EndsWith(" DT2", StringComparison.Ordinal)));
        Assert.Equal(7, strand.Dimension);
        var elsewhere = new FeatureRequest
        {
            Dihedral =
            [
                ["0", "1", "2", "3"],
            ],
            Residue = "resSeq 5",
        };
        Expect.Error("NoTorsions", () => peptide.Features(elsewhere), "resSeq 5");
    }

    [Fact]
    public void PairsAndCentresAreThoseOfTheWholeMolecule()
    {
        var topology = Molecule.Build(ToySystems.Peptide("A", 12), ToySystems.Helix);
        var points = ToySystems.Positions(topology);
        var box = Molecule.Dodecahedron(2.4f);
        var scattered = Molecule.Frames(topology, box, Molecule.Scattered(topology.Positions!, box, new Random(1)));
        var request = new FeatureRequest
        {
            Pair =
            [
                ["35", "0"],
                ["resSeq 2 and name N", "resSeq 9 and name C"],
            ],
            CenterDistance = ["resSeq 1", "resSeq 12", "index 18"],
        };
        var features = scattered.Features(request);

        // N, CA and C weigh 14.007, 12.011 and 12.011.
        Vector3 Centre(int n) => (14.007f * points[n] + 12.011f * (points[n + 1] + points[n + 2])) / 38.029f;
        double[] expected =
        [
            Vector3.Distance(points[35], points[0]),
            Vector3.Distance(points[3], points[26]),
            Vector3.Distance(Centre(0), Centre(33)),
            Vector3.Distance(Centre(0), points[18]),
            Vector3.Distance(Centre(33), points[18]),
        ];
        Expect.Close(expected, features.Values(), absolute: 1e-5);
        Assert.Equal("dist GLY12-C GLY1-N", features.ColumnNames[0]);
        Assert.Equal("comdist (resSeq 12) (index 18)", features.ColumnNames[4]);
        Assert.True(scattered.Features(request with { NearestImage = true }).Values()[0] < expected[0] - 0.5);
    }
}
