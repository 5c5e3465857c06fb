namespace EmmaPS.Tests;

public sealed class IndexGroupTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("group C-alpha", "8")]
    [InlineData("group c-alpha", "8")]
    [InlineData("group 1", "8")]
    [InlineData("group 'Protein_&_!H' C-alpha", "1 4 5 8")]
    [InlineData("group 'phi backwards' and not group C-alpha", "4 6 14")]
    public void AGroupPicksItsAtomsCountedFromOne(string selection, string indices) =>
        Assert.Equal(indices, string.Join(' ', AtomSelection.Indices(Import(null).Topology!, selection)));

    [Fact]
    public void AGroupKeepsItsOrderInATorsion()
    {
        var torsion = Import(null)
            .Features(
                new FeatureRequest
                {
                    Dihedral =
                    [
                        ["group 'phi backwards'"],
                    ],
                }
            );
        var listed = Import(null)
            .Features(
                new FeatureRequest
                {
                    Dihedral =
                    [
                        ["14", "8", "6", "4"],
                    ],
                }
            );
        Assert.Equal(listed.ColumnNames, torsion.ColumnNames);
    }

    [Fact]
    public void GroupsFollowASelectionIntoFilesAndScripts()
    {
        var frames = Import("group 'phi backwards'");
        AnalysisFile.Write(folder["a.emma"], [frames], run);
        var copy = (Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0];
        Assert.Equal([2], AtomSelection.Indices(copy.Topology!, "group C-alpha"));
        Assert.Equal([3, 2, 1, 0], AtomSelection.InListedOrder(copy.Topology!, "group 'phi backwards'"));
        Assert.Equal(frames.GetFrame(1), copy.GetFrame(1));
        string script = StageCommands.Imports("Import-Trajectory", [copy.Import!]).Single();
        Assert.Contains($"-Index '{Fixture.Path("groups.ndx")}'", script, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 2 3", "WrongFormat", "before any group")]
    [InlineData("; nothing", "EmptyFile", "groups")]
    [InlineData("[ a\n1", "DamagedFile", "line 1")]
    [InlineData("[ a ]\n1 2\n0", "DamagedFile", "line 3")]
    [InlineData("[ a ]\n1 2.5", "DamagedFile", "line 2")]
    [InlineData("[ a ]\n99999999999", "DamagedFile", "line 2")]
    public void ADamagedFileIsRefused(string text, string id, string fragment) =>
        Expect.Error(id, () => IndexFile.Read(folder.Write("bad.ndx", text), run), fragment);

    [Theory]
    [InlineData("group big", "AtomCountMismatch", "atom 23")]
    [InlineData("group twice", "InvalidSelection", "number: 1, 2")]
    [InlineData("group other", "InvalidSelection", "big, twice")]
    public void AGroupThatCannotBeMeantIsRefused(string selection, string id, string fragment)
    {
        var index = IndexFile.Read(folder.Write("a.ndx", "[big] 1 23 ; solvated\n[twice]\n1\n[twice]\n2"), run);
        var topology = Molecule.Ala2.WithIndex(index, run);
        Expect.Warning(run, "larger system", "big");
        Expect.Error(id, () => AtomSelection.Indices(topology, selection), fragment);
    }

    private Trajectory Import(string? selection)
    {
        var options = new ImportRecord
        {
            TopologyPath = Sample.Ala2("ala2.pdb"),
            IndexPath = Fixture.Path("groups.ndx"),
            Selection = selection,
        };
        return TrajectoryImport.Open([Sample.Ala2("run1.xtc")], options, run)[0];
    }
}
