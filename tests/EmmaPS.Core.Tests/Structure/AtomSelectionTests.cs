namespace EmmaPS.Tests;

public class AtomSelectionTests
{
    private static readonly Topology Mixture = Molecule.Build([
        "A ACE 4 CH3 C O",
        "A HID 5 N H CA HA CB C O",
        "B CGLY 5 N CA C OC1",
        "B Ca2 6 Ca",
        "- DA 7 C1' O1*",
        "- SOL -1 OW HW1 MW",
    ]);

    [Fact]
    public void LonePairsAndDrudeParticlesAreNotHeavy()
    {
        var topology = Molecule.Build([
            "A GLY 1 CA DCA LPOA",
            "A LIG 2 CL1 LP1 EP1",
            "A DOPC 3 D2A GL1",
            "A SWM4 4 OH2 DOH2",
        ]);
        Assert.Equal(
            ["CA", "CL1", "D2A", "GL1", "OH2"],
            AtomSelection.Indices(topology, "heavy").Select(atom => topology.Atoms[atom].Name)
        );
    }

    [Theory]
    [InlineData("name CA", "5 11")]
    [InlineData("name Ca", "14")]
    [InlineData("element Ca", "14")]
    [InlineData("name N CA, CB and resid 1", "3 5 7")]
    [InlineData("name C1' 'O1*'", "15 16")]
    [InlineData("name == \"C1'\"", "15")]
    [InlineData("backbone", "1 2 3 5 8 9 10 11 12 13")]
    [InlineData("sidechain", "0 7")]
    [InlineData("not protein and not water", "14 15 16")]
    [InlineData("!(protein||water)&&name!=Ca", "15 16")]
    [InlineData("water or name N and chain B", "10 17 18 19")]
    [InlineData("(water or name N) and chain B", "10")]
    [InlineData("chain 1 and name N", "10")]
    [InlineData("chainid 0 AND name N", "3")]
    [InlineData("resSeq 5 and name C", "8 12")]
    [InlineData("residue -1 and heavy", "17")]
    [InlineData("index 0 2 to 4 19", "0 2 3 4 19")]
    [InlineData("index<2 or index ge 19", "0 1 19")]
    [InlineData("2 < index <= 4", "3 4")]
    [InlineData("name =~ 'H.*'", "4 6 18")]
    [InlineData("resname =~ H and hydrogen", "4 6")]
    [InlineData("resname HIS HOH and name CA OW", "5 17")]
    [InlineData("resname HID and name CA", "5")]
    [InlineData("rescode H G and name CA", "5 11")]
    [InlineData("name H*", "4 6 18")]
    [InlineData("name ?A O?1", "5 6 11 13")]
    [InlineData("name C[AB]", "5 7 11")]
    [InlineData("name \"H.+\"", "6 18")]
    [InlineData("name CB \"O1*\"", "7 16")]
    [InlineData("name CB ion x", "7")]
    [InlineData("index 3:5 8-9 11 - 12", "3 4 5 8 9 11 12")]
    [InlineData("resSeq -3--1", "17 18 19")]
    [InlineData("serial 1 or bynum 3:4", "0 2 3")]
    [InlineData("resnum 6 or resindex 0", "0 1 2 14")]
    [InlineData("chainID B and name N", "10")]
    [InlineData("segid B and name N", "10")]
    [InlineData("nucleic", "15 16")]
    [InlineData("nucleicsugar", "15")]
    [InlineData("ion", "14")]
    [InlineData("hetero and noh", "14 17 19")]
    [InlineData("mass > 20", "14")]
    [InlineData("mass 14.01", "3 10")]
    [InlineData("prop mass < 2 and protein", "4 6")]
    [InlineData("same residue as name CH3", "0 1 2")]
    [InlineData("byres name CH3 or name Ca", "0 1 2 14")]
    [InlineData("name N and same chain as name OC1", "10")]
    [InlineData("name N and same molecule as name CH3", "3")]
    public void PicksTheseAtoms(string selection, string indices) =>
        Assert.Equal(indices, string.Join(' ', AtomSelection.Indices(Mixture, selection)));

    [Theory]
    [InlineData("", "character 1 ")]
    [InlineData("nmae CA", "'nmae' is not a keyword")]
    [InlineData("name CA resid 1", "name CA >>>resid 1")]
    [InlineData("name CA and", "character 12")]
    [InlineData("(protein", "never closed")]
    [InlineData("protein)", "never opened")]
    [InlineData("name 'CA", "quote is never closed")]
    [InlineData("resid 1..5", "1 to 10")]
    [InlineData("resid 5A", "write resSeq 5A")]
    [InlineData("name CA segid A", "name CA >>>segid A")]
    [InlineData("protien", "Did you mean protein?")]
    [InlineData("within 0.5 protein", "expected 'of'")]
    [InlineData("within 0.5 of protein", "has no positions")]
    [InlineData("same residue protein", "expected 'as'")]
    [InlineData("group Protein", "-Index")]
    [InlineData("resid 5 to 1", "backwards")]
    [InlineData("name =~ '['", "character 9")]
    [InlineData("name", "expected a value")]
    public void PointsAtTheFault(string selection, string fragment) =>
        Expect.Error("InvalidSelection", () => AtomSelection.Indices(Mixture, selection), fragment);

    [Theory]
    [InlineData("resname hid", "try resname HID")]
    [InlineData("resname TRP", "ACE, HID")]
    [InlineData("resSeq 90", "from -1 to 7, and the nearest is 7, at DA7-C1'")]
    [InlineData("resid 7", "the number in the file is resSeq")]
    [InlineData("resname HDI", "Close to HDI: HID")]
    [InlineData("name 'H*'", "outside quotes")]
    [InlineData("lipid", "it has protein (ACE, HID, CGLY), ion (Ca2), nucleic (DA), water (SOL)")]
    [InlineData("water and name CA", "'water' has 3 atoms, 'name CA' has 2 atoms")]
    public void AnEmptyMatchSaysWhatIsThere(string selection, string fragment) =>
        Expect.Error("EmptySelection", () => AtomSelection.Indices(Mixture, selection), fragment);

    [Fact]
    public void DepthIsLimitedAndLengthIsNot()
    {
        Expect.Error("InvalidSelection", () => AtomSelection.Indices(Mixture, new string('(', 100_000)), "nested");
        Expect.Error(
            "InvalidSelection",
            () => AtomSelection.Indices(Mixture, new string('!', 100_000) + "all"),
            "nested"
        );
        Assert.Equal(
            [19],
            AtomSelection.Indices(
                Mixture,
                string.Join(" or ", Enumerable.Range(19, 20_000).Select(index => $"index {index}"))
            )
        );
    }

    [Fact]
    public void ASubsetCountsFromZeroAndRemembersItsAtoms()
    {
        var whole = Molecule.Build(
            ["A ALA 7 N CA", "A GLY 8 N CA", "B SER 9 N CA"],
            Molecule.Zigzag,
            bonds: [(0, 1), (4, 5)]
        );
        var subset = TopologySubset.Of(TopologySubset.Of(whole, [1, 2, 4, 5]), [2, 3]);
        Assert.Equal(new Atom(1, "CA", "C", "SER", 9, 0, "B", 0), subset.Atoms[1]);
        Assert.Equal(whole.Positions![12..], subset.Positions);
        Assert.Equal([(0, 1)], subset.Bonds);
        Assert.Equal([4, 5], subset.FileIndices!);
    }
}
