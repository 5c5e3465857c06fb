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
    [InlineData("resid 1-5", "1 to 10")]
    [InlineData("resid 5 to 1", "backwards")]
    [InlineData("name C*", "no wildcards")]
    [InlineData("name =~ '['", "character 9")]
    [InlineData("name", "expected a value")]
    public void PointsAtTheFault(string selection, string fragment) =>
        Expect.Error("InvalidSelection", () => AtomSelection.Indices(Mixture, selection), fragment);

    [Theory]
    [InlineData("resname hid", "try resname HID")]
    [InlineData("resname TRP", "ACE, HID")]
    [InlineData("resSeq 90", "from -1 to 7")]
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
