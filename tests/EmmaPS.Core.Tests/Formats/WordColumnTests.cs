namespace EmmaPS.Tests;

public sealed class WordColumnTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("phi,psi,state\n1.5,2,helix\n-3,4.5,sheet\n")]
    [InlineData("state,phi,psi\r\n\"a, b\",1.5,2\r\nleft turn,-3,4.5")]
    [InlineData("phi;date;psi\n1,5;2024-01-02 10:00;2\n-3;2024-01-03 10:00;4,5\n")]
    [InlineData("phi\tnote\tpsi\n1.5\tleft, turn\t2\n-3\t\t4.5\n")]
    [InlineData("# phi state psi\n1.5 helix 2\n-3 7 4.5\n")]
    [InlineData("phi psi state\n1,5 2,0 helix\n-3,0 4,5 sheet\n")]
    [InlineData("phi psi rmsd\n1.5 2\t1\n-3 4.5\t1\n")]
    [InlineData("phi,psi,rmsd\n1.5,2,NaN\n-3,4.5,0.3\n")]
    [InlineData("phi,psi,note\n1.5,2,\n-3,4.5,odd\n")]
    [InlineData(",phi,psi,ok\nrun1,1.5,2,True\nrun2,-3,4.5,False\n")]
    [InlineData("#! FIELDS time phi bias psi\n0 1.5 inf 2\n1 -3 0.5 4.5\n")]
    public void OnlyTheChosenColumnsNeedToBeNumbers(string text)
    {
        Expect.Close([1.5, 2, -3, 4.5], Import(text, "phi", "psi").Values());
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(500)]
    public void AColumnOfWordsIsNamedUnlessItIsLeftOut(int rows)
    {
        string text = "phi,psi,state\n" + string.Concat(Enumerable.Repeat("1.5,2,helix\n", rows));
        Expect.Error("InvalidNumber", () => Import(text), "Line 2", "'helix'", "'state'", "'phi'", "-Column");
        Expect.Error("InvalidNumber", () => Import(text, "phi", "state"), "'state'");
        Assert.Equal(rows, Import(text, "2").FrameCount);
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("")]
    [InlineData("x")]
    public void AFaultInAChosenColumnIsNeverReadAsZero(string cell)
    {
        string text = "phi,psi,state\n" + string.Concat(Enumerable.Repeat("1.5,2,helix\n", 300)) + $"1,{cell},coil\n";
        Expect.Error("InvalidNumber", () => Import(text, "phi", "psi"), "Line 302", "'psi'");
    }

    [Fact]
    public void StatesAreReadBesideTheirNames()
    {
        var file = InputFile.At(folder.Write("states.csv", "state,name\n3,open\n1,closed\n"));
        Assert.Equal([3, 1], StateFile.Read(file, new ImportRecord { Columns = ["state"] }, run)[0].Labels);
    }

    [Theory]
    [InlineData("-pi", "+pi", true)]
    [InlineData("0", "2pi", true)]
    [InlineData("0.0", "2*pi", true)]
    [InlineData("-3.141593", "3.141593", true)]
    [InlineData("-2pi", "2pi", false)]
    [InlineData("0", "2", false)]
    public void APlumedVariableThatSpansATurnIsAnAngle(string least, string most, bool isAngle)
    {
        var trajectory = Import($"#! FIELDS time phi\n#! SET min_phi {least}\n#! SET max_phi {most}\n0 1\n");
        Assert.Equal(isAngle, trajectory.Columns.UnitOf(0) == ColumnSet.Radians);
    }

    private Trajectory Import(string text, params string[] columns) =>
        Fixture.Import(
            folder.Write("table.csv", text),
            new ImportRecord { Columns = columns is [] ? null : columns },
            run
        );
}
