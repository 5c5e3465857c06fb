using System.Buffers.Binary;

namespace EmmaPS.Tests;

public sealed class TprTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("chains.tpr")]
    [InlineData("chains-double.tpr")]
    public void NamesNumbersPositionsAndBoxAreThoseThatGromacsWrites(string name)
    {
        var expected = TopologyFile.Read(Fixture.Path("chains.gro"), run);
        var found = TopologyFile.Read(folder.Write("unnamed", Fixture.Bytes(name)), run);
        Assert.Equal(
            expected.Atoms.Select(atom => (atom.Name, atom.ResidueName, atom.ResidueNumber)),
            found.Atoms.Select(atom => (atom.Name, atom.ResidueName, atom.ResidueNumber))
        );
        Assert.Equal(expected.Positions, found.Positions);
        Assert.Equal(expected.Box, found.Box);
        Assert.Equal(expected.Positions, Fixture.Import(name).GetFrame(0));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void BondsMassesAndMoleculesAreThoseOfTheTextTopology()
    {
        var topology = TopologyFile.Read(Fixture.Path("chains.tpr"), run);

        // Neither the spring within each chain nor the one between them is a bond.
        (int, int)[] ofChains = [(0, 1), (1, 2), (2, 3), (3, 4), (5, 6), (6, 7), (7, 8), (8, 9)];
        Assert.Equal([.. ofChains, (10, 11), (10, 12), (14, 15), (14, 16)], topology.Bonds);
        Assert.Equal([14.007, 14.027, 12.011], topology.Atoms.Take(3).Select(atom => atom.Mass));
        Assert.Equal(["O", "H", "H", "", "Ca"], topology.Atoms.Skip(14).Select(atom => atom.Element));
        Assert.Equal("GLY7A-CA", $"{topology.Atoms[4]}");
        Assert.Equal(
            ("B", "Protein_chain_B", 1),
            (topology.Atoms[5].Chain, topology.Atoms[5].Segment, topology.Atoms[5].ChainIndex)
        );
        Assert.Equal(
            [5, 5, 4, 4, 1],
            MoleculeMap.Of(topology, MinimumImage.None).All.Select(molecule => molecule.Atoms.Length)
        );
    }

    [Fact]
    public void TheLayoutBefore2020IsRead()
    {
        var water = TopologyFile.Read(Fixture.Path("water-5.0.tpr"), run);
        Assert.Equal("SOL2-HW2", $"{water.Atoms[5]}");
        Assert.Equal([(0, 1), (0, 2), (3, 4), (3, 5)], water.Bonds);
        Assert.Equal(Enumerable.Range(0, 18).Select(i => 0.125f * i), water.Positions);
        Expect.Close([2, 3, 4, 90, 90, 90], water.Box.LengthsAndAngles(), 1e-6);
    }

    [Theory]
    [InlineData(83)]
    [InlineData(TprVersion.Newest + 1)]
    public void AnotherVersionIsRefusedByName(int version)
    {
        byte[] bytes = Fixture.Bytes("water-5.0.tpr");
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(24), version);
        string path = folder.Write("other.tpr", bytes);
        Expect.Error(
            "UnsupportedFormat",
            () => TopologyFile.Read(path, run),
            "GROMACS 5.0",
            $"version {version}",
            "gmx editconf"
        );
    }

    [Fact]
    public void AFileThatIsCutBeforeItsLastPositionIsRefused()
    {
        byte[] bytes = Fixture.Bytes("water-5.0.tpr");
        for (int length = 12; length < bytes.Length; length += 7)
            Expect.Error("DamagedFile", () => TopologyFile.Read(InputFile.InMemory("cut", bytes[..length]), run));
    }
}
