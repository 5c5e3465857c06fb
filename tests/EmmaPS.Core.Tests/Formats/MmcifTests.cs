namespace EmmaPS.Tests;

public sealed class MmcifTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();
    private readonly string text = File.ReadAllText(Fixture.Path("records.cif"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AtomsHaveTheAuthorsNumbersAndOnlyCovalentBonds()
    {
        var topology = TopologyFile.Read(folder.Write("unnamed", text), run);
        Assert.Equal(["GLY60-N", "CYS60A-SG", "LIG301-O5'", "CA302-CA"], topology.Atoms.Select(atom => $"{atom}"));
        Assert.Equal(["N", "S", "O", "Ca"], topology.Atoms.Select(atom => atom.Element));
        Assert.Equal(
            [("H", 0), ("H", 0), ("H", 1), ("H", 2)],
            topology.Atoms.Select(atom => (atom.Chain, atom.ChainIndex))
        );
        Assert.Equal([(1, 2)], topology.Bonds);
        Assert.True(topology.HasCrystalCell);
        Expect.Warning(run, "alternate locations", "1 other record");
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void EachModelIsAFrame(string ending)
    {
        var trajectory = Fixture.Import(folder.Write("unnamed", text.ReplaceLineEndings(ending)));
        Expect.Close(
            Enumerable.Range(1, 12).Concat(Enumerable.Range(21, 12)).Select(x => x / 10.0),
            trajectory.Values(),
            1e-6
        );
        Expect.Close([3, 3.1, 3.2, 80, 70, 60], trajectory.Box(1).LengthsAndAngles(), 1e-4);
    }

    [Fact]
    public void AFileCutInsideItsLastModelGivesTheWholeOnes()
    {
        int second = text.IndexOf("24 25 26", StringComparison.Ordinal);
        for (int length = second; length < text.Length - 2; length++)
        {
            var context = new RunContext();
            Assert.Equal(1, Fixture.Import(folder.Write("cut.cif", text[..length]), run: context).FrameCount);
            Assert.Contains(context.Warnings, warning => warning.Contains("inside frame 1", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("4  5  6", "4  6", "does not have its 14 values")]
    [InlineData("4  5  6", "4  ?  6", "'?' stands where a number should")]
    [InlineData("SG    C CYS A 2 A 0  0  0  60  H 2", "CB    B CYS A 2 A 0  0  0  60  H 2", "frame 1 has 5 atoms")]
    [InlineData("in it\n;", "in it", "has no end")]
    public void DamageIsNamed(string whole, string broken, string fault) =>
        Expect.Error("DamagedFile", () => Fixture.Import(folder.Write("bad.cif", text.Replace(whole, broken))), fault);
}
