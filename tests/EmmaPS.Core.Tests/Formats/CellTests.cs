namespace EmmaPS.Tests;

/// <summary>
/// The periodic cell, and the headers before it, as programs write them in spite of the formats' rules.
/// </summary>
public sealed class CellTests : IDisposable
{
    private const string Model = "MODEL\nATOM      1  CA  ALA A   1       1.000   2.000   3.000\nENDMDL\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(42.4, 42.4, 42.4, 109.47, 109.47, 109.47)]
    [InlineData(40, 50, 60, 90, 90, 90)]
    [InlineData(200, 210, 220, 60, 60, 90)]
    public void ADcdOfVersion21HasItsLengthsFirst(double a, double b, double c, double alpha, double beta, double gamma)
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        bytes[84] = 21;
        Buffer.BlockCopy(new[] { a, b, c, alpha, beta, gamma }, 0, bytes, 280, 48);
        var box = Fixture.Import(folder.Write("cpptraj.dcd", bytes)).Box();
        Expect.Close([a / 10, b / 10, c / 10, alpha, beta, gamma], box.LengthsAndAngles(), 1e-4);
    }

    [Fact]
    public void ADcdMayHaveMoreTitlesThanItsMarkersSay()
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        bytes[96] = 3;
        string path = folder.Write("titles.dcd", [.. bytes[..100], .. new byte[80], .. bytes[100..]]);
        Assert.Equal(Fixture.Import("ala2.dcd").Values(), Fixture.Import(path).Values());
    }

    /// <param name="records">M for a model, and a digit for a cube of that many nm.</param>
    [Theory]
    [InlineData("8M7M6M", new double[] { 8, 7, 6 })]
    [InlineData("M8M7M6", new double[] { 8, 7, 6 })]
    [InlineData("8MMM", new double[] { 8, 8, 8 })]
    [InlineData("MMM8", new double[] { 8, 8, 8 })]
    [InlineData("M8", new double[] { 8 })]
    public void APdbCellMayStandBeforeOrAfterItsModel(string records, double[] sides)
    {
        static string Cube(char side) => $"CRYST1   {side}0.000   {side}0.000   {side}0.000  90.00  90.00  90.00\n";
        string path = folder.Write(
            "run.pdb",
            string.Concat(records.Select(record => record == 'M' ? Model : Cube(record)))
        );
        var trajectory = Fixture.Import(path);
        Expect.Close(sides, sides.Select((_, frame) => (double)trajectory.Box(frame).A.X), 1e-5);
        Expect.Close(sides[0], TopologyFile.Read(path, new RunContext()).Box.A.X, 1e-5);
    }

    [Theory]
    [InlineData("CRYST1 80.000   81.000   82.000  60.00  60.00  90.00", 8)]
    [InlineData("CRYST1 80 81 82 60 60 90 P 1", 8)]
    [InlineData("CRYST180000.00081000.00082000.000  60.00  60.00  90.00 P 1", 8000)]
    public void APdbCellIsReadOutsideItsColumnsAndWhenItFillsThem(string record, double a)
    {
        var box = Fixture.Import(folder.Write("cell.pdb", $"{record}\n{Model}")).Box();
        Expect.Close([a, a * 81 / 80, a * 82 / 80, 60, 60, 90], box.LengthsAndAngles(), relative: 1e-5);
    }

    [Fact]
    public void TheNumbersOfAGroBoxMayTouch()
    {
        const string Atom = "large\n1\n    1SOL     OW    1   0.000   0.000   0.000\n";
        var box = Fixture.Import(folder.Write("large.gro", Atom + "1000.000002000.00000 300.00000\n")).Box();
        Expect.Close([1000, 2000, 300, 90, 90, 90], box.LengthsAndAngles(), 1e-3);
        Expect.Error("DamagedFile", () =>
            Fixture.Import(folder.Write("cut.gro", Atom + "1000.000002000.000003000.00"))
        );
    }
}
