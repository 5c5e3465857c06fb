using System.Text;

namespace EmmaPS.Tests;

public sealed class TopologyFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PdbRecordsOfEveryKindAreUnderstood()
    {
        var topology = Read("records.pdb");
        Assert.Equal(
            [
                "ALA52-N N 0 A0",
                "ALA52-CA C 0 A0",
                "ALA52A-CA C 1 A0",
                "ALA53-1HB H 2 A1",
                "CA9999-CA Ca 3 B2",
                "TIP310000-OH2 O 4 B2",
                "TIP310001-OH2 O 5 B2",
                "TIP310002-OH2 O 6 B2",
            ],
            Describe(topology)
        );
        Assert.Equal([(0, 1), (4, 5)], topology.Bonds);
        Expect.Close(
            [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, -10, -20, -30],
            topology.Positions![..9].Select(value => (double)value),
            1e-6
        );
        Expect.Close([3, 4, 5, 90, 90, 90], topology.Box.LengthsAndAngles(), 1e-5);
        Expect.Warning(run, "alternate locations");
    }

    [Fact]
    public void PsfGivesSegmentsAndBonds()
    {
        var topology = Read("water.psf");
        Assert.Equal(
            [
                "ALA27A-N N 0 PROA0",
                "ALA27A-CA C 0 PROA0",
                "TIP41-OH2 O 1 SOLV1",
                "TIP41-OM  1 SOLV1",
                "TIP41-H1 H 1 SOLV1",
                "SOD1-SOD Na 2 IONS2",
                "CLA2-CLA Cl 3 3",
            ],
            Describe(topology)
        );
        Assert.Equal([(0, 1), (2, 4)], topology.Bonds);
    }

    [Fact]
    public void PrmtopGivesElementsAndBonds()
    {
        var topology = Read("water.prmtop");
        Assert.Equal(
            ["ACE1-HH31 H 0 0", "ACE1-CH3 C 0 0", "ACE1-C C 0 0", "CA2-CA Ca 1 0", "WAT3-EPW  2 0"],
            Describe(topology)
        );
        Assert.Equal([(0, 1), (1, 2)], topology.Bonds);
    }

    [Fact]
    public void GroAndPdbAgree() =>
        Assert.Equal(
            Read("ala2.pdb").Atoms.Select(atom => (atom.Name, atom.Element, atom.ResidueIndex)),
            Read("ala2.gro").Atoms.Select(atom => (atom.Name, atom.Element, atom.ResidueIndex))
        );

    [Theory]
    [InlineData("records.pdb")]
    [InlineData("ala2.gro")]
    [InlineData("water.psf")]
    [InlineData("water.prmtop")]
    public void WindowsTextWithNoExtensionGivesTheSameAtoms(string name)
    {
        string text = File.ReadAllText(Fixture.Path(name)).ReplaceLineEndings("\r\n");
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.UTF8 })
        {
            Assert.Equal(
                Read(name).Atoms,
                TopologyFile
                    .Read(folder.Write("system", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]), run)
                    .Atoms
            );
        }
    }

    [Theory]
    [InlineData("ala2.gro", 400)]
    [InlineData("records.pdb", 160)]
    [InlineData("water.psf", 400)]
    [InlineData("water.psf", 770)]
    [InlineData("water.prmtop", 520)]
    public void ACutTopologyIsAnError(string name, int length) =>
        Expect.Error(
            "DamagedFile",
            () => TopologyFile.Read(folder.Write(name, Fixture.Bytes(name)[..length]), run),
            name
        );

    [Theory]
    [InlineData("CA", "ALA", true, "C")]
    [InlineData("CA", "CA", true, "Ca")]
    [InlineData("Ca", "Ca2", true, "Ca")]
    [InlineData("CD", "PRO", false, "C")]
    [InlineData("HG", "SER", false, "H")]
    [InlineData("NA", "HEM", false, "N")]
    [InlineData("FE", "HEM", false, "Fe")]
    [InlineData("Na+", "Na+", true, "Na")]
    [InlineData("K", "K", true, "K")]
    [InlineData("CL1", "LIG", false, "Cl")]
    [InlineData("ZND", "ZNM", false, "Zn")]
    [InlineData("MW", "SOL", false, "")]
    public void AnElementIsGuessedFromTheNames(string atom, string residue, bool isAlone, string element) =>
        Assert.Equal(element, ElementGuess.FromName(atom, residue, isAlone));

    [Theory]
    [InlineData("CL HL1 HL2 CLP OL NL CA", "C H H C O N C")]
    [InlineData("CL CLP OL NL CA", "C C O N C")]
    [InlineData("CU 1HU", "C H")]
    [InlineData("C1 CL H1 CL2 OLA", "C Cl H Cl O")]
    [InlineData("Cl HL1", "Cl H")]
    [InlineData("Ca13 Hn2 Cl", "C H Cl")]
    [InlineData("Ca1 O1", "Ca O")]
    [InlineData("SE CE HE1", "Se C H")]
    public void OtherAtomsOfTheResidueTellACarbonFromChlorine(string names, string elements)
    {
        string[] atoms =
        [
            .. names.Split(' ').Select(name => $"    1ALAD {name, 5}"),
            "    2LIG     CL",
            "    2LIG     C1",
        ];
        string text =
            $"title\n{atoms.Length}\n{string.Concat(atoms.Select(atom => $"{atom}    1   0.000   0.000   0.000\n"))}   "
            + "2.0   2.0   2.0\n";
        Assert.Equal(
            $"{elements} Cl C",
            string.Join(' ', TopologyFile.Read(folder.Write("names.gro", text), run).Atoms.Select(atom => atom.Element))
        );
    }

    [Fact]
    public void AtomsOfOneLabelHaveColumnsOfTheirOwn() =>
        Assert.Equal(
            ["x ALA52-CA", "x ALA52-CA_2"],
            Molecule.Build(["A ALA 52 CA", "B ALA 52 CA"]).Columns.Names.Where(name => name[0] == 'x')
        );

    [Fact]
    public void AMassTellsACarbonFromChlorine()
    {
        const string Text =
            "PSF\n\n 4 !NATOM\n1 A 1 LIG CL CT3 0 12.011 0\n2 A 1 LIG H1 HA 0 1.008 0\n3 A 2 LIG CL CLA 0 "
            + "35.45 0\n4 A 2 LIG OL O 0 15.999 0\n";
        Assert.Equal(
            ["C", "H", "Cl", "O"],
            TopologyFile.Read(folder.Write("masses.psf", Text), run).Atoms.Select(atom => atom.Element)
        );
    }

    private static IEnumerable<string> Describe(Topology topology) =>
        topology.Atoms.Select(atom => $"{atom} {atom.Element} {atom.ResidueIndex} {atom.Chain}{atom.ChainIndex}");

    private Topology Read(string name) => TopologyFile.Read(Fixture.Path(name), run);
}
