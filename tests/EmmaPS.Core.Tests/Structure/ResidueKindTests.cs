using System.Numerics;

namespace EmmaPS.Tests;

public sealed class ResidueKindTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void ModifiedResiduesAndCapsAreProteinWhateverTheirNames(bool hasPositions, bool hasBonds)
    {
        var topology = Molecule.Build(
            ["A ACE 0 CH3 C", "A XYZ 1 N CA C", "A ALA 2 N CA C", "A UNK 3 N CA C", "A Q9Z 4 N CA C", "A NME 5 N CH3"],
            hasPositions ? Molecule.Zigzag : null,
            bonds: hasBonds ? [.. Enumerable.Range(0, 15).Select(atom => (atom, atom + 1))] : null
        );
        Assert.Equal(16, AtomSelection.Indices(topology, "protein").Length);
        Assert.Single(MoleculeMap.Of(topology, MinimumImage.None).All);

        var part = TopologySubset.Of(topology, [3]);
        Assert.Equal(ResidueKind.Protein, part.KindOf(0));
    }

    [Fact]
    public void AChromophoreAndAnUnknownCapAreKnownByTheirPeptideBonds() =>
        Assert.Equal(
            "Protein Protein Protein Protein",
            Kinds(
                Molecule.Build(
                    ["A BOC 0 C1 C2", "A ALA 1 N CA C", "A CRO 2 N1 CA1 C3", "A GLY 3 N CA C"],
                    Molecule.Zigzag
                )
            )
        );

    [Theory]
    [InlineData("CA")]
    [InlineData("BB")]
    public void ATraceKeepsItsModifiedResidues(string name)
    {
        string[] residues = [$"A ALA 1 {name}", $"A XYZ 2 {name}", $"A GLY 3 {name}", "A CA 4 CA"];
        var topology = Molecule.Build(residues, atom => new Vector3(0.38f * atom, 0, 0));
        Assert.Equal("Protein Protein Protein Ion", Kinds(topology));
        Assert.Equal([0, 1, 2], AtomSelection.Indices(topology, "backbone"));
    }

    [Theory]
    [InlineData("UNK C1 C2 N1 N2", "Ligand")]
    [InlineData("UNK N CA C O", "Ligand")]
    [InlineData("SAM N CA C O SD C1'", "Ligand")]
    [InlineData("MET C1 O1 H1", "Ligand")]
    [InlineData("ATP PA O3' C1' N9", "Ligand")]
    [InlineData("ADE N1 C2 N9", "Ligand")]
    [InlineData("SOL C1 C2 O1", "Ligand")]
    [InlineData("OXY O1 O2", "Ligand")]
    [InlineData("OPC O H1 H2 EPW", "Water")]
    [InlineData("XYZ OW HW1 HW2 MW", "Water")]
    [InlineData("W W", "Water")]
    [InlineData("SOD SOD DSOD", "Ion")]
    [InlineData("SO4 S O1 O2 O3 O4", "Ion")]
    [InlineData("CO3 C O1 O2 O3", "Ion")]
    [InlineData("ZNM ZND DM1 DM2", "Ion")]
    [InlineData("POPC P N C1", "Lipid")]
    [InlineData("XYZ NC3 PO4 GL1 C1A", "Lipid")]
    [InlineData("DA5 O5' C1' N9", "Nucleic")]
    public void AResidueBesideAPeptideIsWhatItsAtomsSay(string residue, string kind)
    {
        string[] words = residue.Split(' ');
        string[] residues = ["ALA N CA C", "GLY N CA C", residue];
        var lines = residues
            .SelectMany(
                (text, index) => text.Split(' ').Skip(1).Select(name => (index, Residue: text.Split(' ')[0], name))
            )
            .Select(
                (atom, i) =>
                {
                    var at = Molecule.Zigzag(atom.index < 2 ? i : i + 10);
                    return FormattableString.Invariant(
                        $"{atom.index + 1, 5}{atom.Residue, -5}{atom.name, 5}{i + 1, 5}{at.X, 8:F3}{at.Y, 8:F3}{at.Z, 8:F3}\n"
                    );
                }
            );
        var topology = Read("system.gro", $"title\n{5 + words.Length}\n{string.Concat(lines)}   9.0   9.0   9.0\n");
        Assert.Equal($"Protein Protein {kind}", Kinds(topology));
    }

    [Fact]
    public void AModifiedNucleotideIsKnownByItsBackbone() =>
        Assert.Equal(
            "Nucleic Nucleic Nucleic",
            Kinds(Molecule.Build(["A G 1 P C1' O3'", "A PSU 2 P C1* O3*", "A 5MC 3 P C1' O3'"], Molecule.Zigzag))
        );

    [Fact]
    public void AnUnknownPhospholipidIsKnownByItsComposition()
    {
        string tails = string.Join(' ', Enumerable.Range(1, 36).Select(number => $"C{number}"));
        Assert.Equal("Lipid", Kinds(Molecule.Build([$"A XYZ 1 N P O1 O2 O3 O4 O5 O6 O7 O8 {tails}"])));
    }

    [Fact]
    public void ALiquidInOneResidueIsManyMolecules()
    {
        Vector3[] water = [Vector3.Zero, new(0.1f, 0, 0), new(0, 0.1f, 0)];
        var liquid = Molecule.Build(["- UNK 1 O H H O H H O H H"], atom =>
            water[atom % 3] + new Vector3(atom / 3 * 0.28f, 0, 0)
        );
        Assert.Equal([3, 4, 5], AtomSelection.Indices(liquid, "molecule 1"));

        var box = PeriodicBox.FromLengthsAndAngles(3, 3, 3, 90, 90, 90);
        float[] frame = Molecule.Flat(
            liquid.Atoms.Select(atom => water[atom.Index % 3] + new Vector3(atom.Index / 3 * 1.4f, 0, 0))
        );
        var distances = Molecule.Frames(liquid, box, frame).Features(new FeatureRequest { Distance = "element O" });
        Expect.Close([1.4, 0.2, 1.4], distances.Values(), 1e-6);
    }

    [Fact]
    public void O1IsBackboneOnlyWhereItStandsForO()
    {
        var topology = Molecule.Build(["A TYS 1 N CA C O S O1", "A GLY 2 N CA C O1 O2"]);
        Assert.Equal([5], AtomSelection.Indices(topology, "name O1 and sidechain"));
        Assert.Equal([9], AtomSelection.Indices(topology, "name O1 and backbone"));
        Assert.Equal([0], AtomSelection.Indices(TopologySubset.Of(topology, [5]), "sidechain"));
    }

    [Theory]
    [InlineData("SIN SID 28.0855, SIN N1B 14.007, SIN SG 32.06", "Si N S")]
    [InlineData("PA Ca 0.12E-01, PA Hn 0.10E-02, PA M2 0.28E-01, PA O 0.16E-01", "C H - O")]
    [InlineData("ION SOD 22.59, ION DSOD 0.4, ION POT 38.702, ION CLA 35.05", "Na - K Cl")]
    [InlineData("MAG MAG 23.905, MAG DMAG 0.4", "Mg -")]
    [InlineData("ALA HE 4.0, ALA CB 3.035, ALA CA 13.019, ALA CE 15.035, ALA X1 15.999", "H C C C O")]
    [InlineData("LYS BB 72, LYS SC1 72, LYS SC2 45", "- - -")]
    [InlineData("ALA N 1, ALA CA 1", "N C")]
    public void AMassDecidesHowANameIsRead(string atoms, string elements)
    {
        string[][] fields = [.. atoms.Split(", ").Select(atom => atom.Split(' '))];
        var lines = fields.Select((atom, i) => $"{i + 1} A 1 {atom[0]} {atom[1]} T 0 {atom[2]} 0\n");
        var topology = Read("masses.psf", $"PSF\n\n {fields.Length} !NATOM\n{string.Concat(lines)}");
        Assert.Equal(
            elements,
            string.Join(' ', topology.Atoms.Select(atom => atom.Element is "" ? "-" : atom.Element))
        );
        Assert.InRange(topology.Atoms[0].Mass, 1, 100);
    }

    [Fact]
    public void InsertionCodesAreInLabelsSelectionsAndWrittenFiles()
    {
        string[] numbers = ["163B", "163A", "163 ", "164 "];
        var lines = numbers.Select(
            (number, i) =>
                FormattableString.Invariant(
                    $"ATOM  {i + 1, 5}  CA  GLY A {number}   {3.8 * i, 8:F3}   0.000   0.000  1.00  0.00      PROA C\n"
                )
        );
        var topology = Read("codes.pdb", string.Concat(lines));
        Assert.Equal([1], AtomSelection.Indices(topology, "resSeq 163A"));
        Assert.Equal([0, 1, 2], AtomSelection.Indices(topology, "resSeq 163"));
        Assert.Equal([0, 1, 3], AtomSelection.Indices(topology, "resSeq 163A-164 and segid PROA"));
        Assert.Equal([0], AtomSelection.Indices(topology, "icode B"));

        var frames = TrajectoryImport.Open([topology.Path], new ImportRecord(), run)[0];
        Assert.Equal(
            "dist GLY163B-CA GLY163A-CA",
            frames.Features(new FeatureRequest { Distance = "all" }).ColumnNames[0]
        );

        AnalysisFile.Write(folder["a.emma"], [frames], run);
        Assert.Equal(topology.Atoms, ((Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0]).Topology!.Atoms);

        using (var output = File.Create(folder["copy.pdb"]))
            new PdbEncoder(frames, run).WriteFrame(output, 0, frames.GetFrame(0), default);
        Assert.Equal(topology.Atoms, TopologyFile.Read(folder["copy.pdb"], run).Atoms);
    }

    private static string Kinds(Topology topology) =>
        string.Join(' ', ResidueChain.Residues(topology).Select(atoms => topology.KindOf(atoms[0])));

    private Topology Read(string name, string text) => TopologyFile.Read(folder.Write(name, text), run);
}
