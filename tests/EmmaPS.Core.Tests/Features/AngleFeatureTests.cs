using System.Numerics;

namespace EmmaPS.Tests;

public class AngleFeatureTests
{
    private static readonly FeatureRequest Backbone = new() { BackboneTorsion = true };

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-2)]
    [InlineData(3.14)]
    public void ADihedralIsPositiveClockwiseAndIgnoresWrapping(float angle)
    {
        // Seen along the middle bond, which is +z, a turn from x towards y is clockwise.
        Vector3[] points =
        [
            new(0.1f, 0, -0.1f),
            Vector3.Zero,
            new(0, 0, 0.15f),
            new(0.1f * MathF.Cos(angle), 0.1f * MathF.Sin(angle), 0.2f),
        ];
        var box = Molecule.Dodecahedron(1);
        var frames = Molecule.Frames(
            Molecule.Build(["- LIG 1 C1 C2 C3 C4"]),
            box,
            Molecule.Scattered(Molecule.Flat(points), box, new Random(1))
        );
        var request = new FeatureRequest
        {
            Dihedral =
            [
                ["0", "1", "2", "3"],
                ["all"],
                ["name C4", "2", "1", "name C1"],
            ],
            Angle =
            [
                ["0", "1", "2"],
            ],
        };
        double[] expected = [angle, angle, angle, 0.75 * Math.PI];
        Expect.Close(expected, frames.Features(request).Values(), absolute: 1e-5);
        Expect.Close(
            expected.SelectMany(value => new[] { Math.Cos(value), Math.Sin(value) }),
            frames.Features(request with { CosSin = true }).Values(),
            absolute: 1e-5
        );
    }

    [Fact]
    public void AtomsOnALineGiveZero() =>
        Assert.Equal(
            [1, 0],
            Molecule
                .Frames(Molecule.Build(["- LIG 1 C1 C2 C3 C4"]), default, new float[12])
                .Features(
                    new FeatureRequest
                    {
                        Dihedral =
                        [
                            ["all"],
                        ],
                        CosSin = true,
                    }
                )
                .Values()
        );

    [Fact]
    public void EachNameMatchesItsOwnValue()
    {
        var run = Molecule.Ala2Run();
        Trajectory plain = run.Features(Backbone),
            cosSin = run.Features(Backbone with { CosSin = true });
        foreach (var (name, atoms) in new[] { ("phi ALA2", "4 6 8 14"), ("psi ALA2", "6 8 14 16") })
        {
            double[] expected = run.Features(new FeatureRequest { Dihedral = [atoms.Split(' ')] }).Values();
            Assert.Equal(expected, plain.GetColumn(name).Select(value => (double)value));
            Expect.Close(
                expected.Select(Math.Cos),
                cosSin.GetColumn($"cos({name})").Select(value => (double)value),
                absolute: 1e-6
            );
            Expect.Close(
                expected.Select(Math.Sin),
                cosSin.GetColumn($"sin({name})").Select(value => (double)value),
                absolute: 1e-6
            );
        }

        Assert.Equal(("rad", ""), (plain.Columns.UnitOf(0), cosSin.Columns.UnitOf(0)));
    }

    [Theory]
    [InlineData(
        "A GLY 1 N CA C|A GLY 2 N CA C|B GLY 1 N CA C|B GLY 2 N CA C",
        "psi A:GLY1, phi A:GLY2, psi B:GLY1, phi B:GLY2"
    )]
    [InlineData(
        "A GLY 34 N CA C|A GLY 37 N CA C|A GLY 37 N CA C",
        "psi GLY34, phi GLY37[1], psi GLY37[1], phi GLY37[2]"
    )]
    [InlineData("- ACE 1 CA C|- XYZ 2 N CA C|- NH2 3 N", "phi XYZ2, psi XYZ2")]
    [InlineData("- ALA 1 CAY CY N CA C NT CAT", "phi ALA1, psi ALA1")]
    [InlineData("- ALAD 1 CL CLP NL CA CRP NR CR", "phi ALAD1, psi ALAD1")]
    public void BackboneTorsionsFollowChainsAndCaps(string residues, string names) =>
        Assert.Equal(names, NamesOf(Molecule.Build(residues.Split('|'), Molecule.Zigzag), Backbone));

    [Fact]
    public void NoTorsionSpansABreakOrAResidueThatWasNotSelected()
    {
        string[] residues = [.. Enumerable.Range(1, 4).Select(number => $"A GLY {number} N CA C")];
        const string Broken = "psi GLY1, phi GLY2, psi GLY3, phi GLY4";
        var run = new RunContext();
        Assert.Equal(
            Broken,
            NamesOf(Molecule.Build(residues, atom => Molecule.Zigzag(atom < 6 ? atom : atom + 2)), Backbone, run)
        );
        Expect.Warning(run, "GLY2 and GLY3");
        Assert.Equal(Broken, NamesOf(Molecule.Build(residues, bonds: [(2, 3), (9, 8)]), Backbone));
        Assert.Equal("psi GLY1, phi GLY2", NamesOf(Molecule.Build([residues[0], residues[1], residues[3]]), Backbone));
        var whole = Molecule.Build(residues, Molecule.Zigzag);
        Assert.Equal(
            "psi GLY1, phi GLY2",
            NamesOf(TopologySubset.Of(whole, AtomSelection.Indices(whole, "not resSeq 3")), Backbone)
        );
        Expect.Error(
            "NoTorsions",
            () => NamesOf(TopologySubset.Of(whole, AtomSelection.Indices(whole, "name CA")), Backbone),
            "-Select"
        );
    }

    [Fact]
    public void ACyclicPeptideHasBothTorsionsInEveryResidue()
    {
        var ring = Molecule.Build(Enumerable.Range(1, 4).Select(number => $"A GLY {number} N CA C"), atom =>
            0.28f * new Vector3(float.CosPi(atom / 6f), float.SinPi(atom / 6f), 0)
        );
        Assert.Equal(
            string.Join(", ", Enumerable.Range(1, 4).Select(number => $"phi GLY{number}, psi GLY{number}")),
            NamesOf(ring, Backbone)
        );
    }

    [Theory]
    [InlineData("ARG", "CG CD NE CZ NH2 NH1", "CG CD NE CZ NH1")]
    [InlineData("LYN", "CG CD CE NZ", "CG CD CE NZ")]
    [InlineData("ILE", "CG2 CG1 CD", "CG1 CD")]
    [InlineData("ILE", "CG2 CG1 CD1", "CG1 CD1")]
    [InlineData("THR", "CG2 OG1", "OG1")]
    [InlineData("CYX", "SG", "SG")]
    [InlineData("MSE", "CG SE CE", "CG SE CE")]
    [InlineData("HSD", "CG CD2 ND1 CE1 NE2", "CG ND1")]
    [InlineData("TYR", "CG CD1 CE1 CZ OH CE2 CD2", "CG CD1")]
    [InlineData("GLN", "CG CD NE2 OE1", "CG CD OE1")]
    public void SidechainTorsionsRunAlongTheStandardAtoms(string residue, string atoms, string ends)
    {
        var random = new Random(1);
        var topology = Molecule.Build([$"A {residue} 1 N CA C CB {atoms}"], _ => random.NextPoint(1));
        var frames = Molecule.Frames(topology, default, topology.Positions!);
        string[] path = [.. $"N CA CB {ends}".Split(' ').Select(name => $"name {name}")];
        double[] expected = frames
            .Features(
                new FeatureRequest
                {
                    Dihedral = [.. Enumerable.Range(0, path.Length - 3).Select(first => path[first..(first + 4)])],
                }
            )
            .Values();
        var features = frames.Features(new FeatureRequest { SidechainTorsion = true });
        Assert.Equal(expected, features.Values());
        Assert.Equal($"chi{expected.Length} {residue}1", features.ColumnNames[^1]);
        Assert.Equal(
            expected[..1],
            frames.Features(new FeatureRequest { SidechainTorsion = true, Chi = [1] }).Values()
        );
    }

    [Theory]
    [InlineData("1|2|3", "3 items")]
    [InlineData("1|2|3|22", "0 to 21")]
    [InlineData("1|2|3|4.5", "4.5")]
    [InlineData("1|2|3|1", "twice")]
    [InlineData("name C|6|8|14", "2, 1, 1, 1 atoms")]
    public void AtomsThatMakeNoDihedralAreRefused(string items, string fragment) =>
        Expect.Error(
            "InvalidAtoms",
            () => NamesOf(Molecule.Ala2, new FeatureRequest { Dihedral = [items.Split('|')] }),
            fragment
        );

    private static string NamesOf(Topology topology, FeatureRequest request, RunContext? run = null) =>
        string.Join(
            ", ",
            Molecule.Frames(topology, default, new float[3 * topology.AtomCount]).Features(request, run).ColumnNames
        );
}
