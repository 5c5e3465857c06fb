using System.Globalization;

namespace EmmaPS.Tests;

public sealed class CutRowTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{0:F4}\n", 20)]
    [InlineData("{0,10:F4} {0,10:F4}\r\n", 20)]
    [InlineData("{0:0.000e+00},{0:0.000e+00}\n", 20)]
    [InlineData("{0:F3}\t{0:F6}\n", 30_000)]
    public void ACutAnywhereInTheLastRowLeavesTheWholeFrames(string format, int rowCount)
    {
        string rows = Rows(format, rowCount),
            last = string.Format(CultureInfo.InvariantCulture, format, -12.3456).TrimEnd();
        double[] whole = [.. Import(rows, new RunContext()).Values()];
        for (int length = last.IndexOf('-', StringComparison.Ordinal) + 1; length < last.Length; length++)
        {
            var run = new RunContext();
            Assert.Equal(whole, Import(rows + last[..length], run).Values());
            Expect.Warning(run, $"ends inside frame {rowCount}");
        }

        ExpectWhole(rows + last, rowCount + 1);
    }

    [Theory]
    [InlineData("1.5\n")]
    [InlineData("1.5 ")]
    [InlineData("\"1.5\"")]
    [InlineData("1.5 # 5")]
    [InlineData("1.5e3")]
    [InlineData("1.56789")]
    public void AClosedOrLongerNumberIsWhole(string last) => ExpectWhole(Rows("{0:F4}\n", 20) + last, 21);

    [Theory]
    [InlineData("0.125\n0.375\n", 20, "0.5")]
    [InlineData("0.250\n0.37\n", 20, "0.5")]
    [InlineData("9.9990\n9.9985\n", 20, "10.000")]
    [InlineData("100\n250\n", 20, "2")]
    [InlineData("0.250\n0.375\n", 4, "0.5")]
    public void WithoutProofOfAFixedFormAShortNumberIsWhole(string pair, int repeats, string last) =>
        ExpectWhole(string.Concat(Enumerable.Repeat(pair, repeats)) + last, 2 * repeats + 1);

    [Fact]
    public void TextInTheLastLineIsStillAnError() =>
        Expect.Error("InvalidNumber", () => Import(Rows("{0:F4} {0:F4}\n", 20) + "END", new RunContext()), "Line 21");

    [Fact]
    public void StatesLoseACutRowButAVectorDoesNot()
    {
        var run = new RunContext();
        string path = folder.Write("states.txt", string.Concat(Enumerable.Repeat("1.2000e+01\n", 20)) + "1.");
        Assert.Equal(21, MatrixFile.Read(path, run).RowCount);
        Assert.Equal(
            Enumerable.Repeat(12, 20),
            Assert.Single(StateFile.Read(InputFile.At(path), new ImportRecord(), run)).Labels
        );
        Expect.Warning(run, "ends inside frame 20");
    }

    private static string Rows(string format, int count) =>
        string.Concat(
            Enumerable
                .Range(0, count)
                .Select(row => string.Format(CultureInfo.InvariantCulture, format, 20 * Math.Sin(row)))
        );

    private void ExpectWhole(string text, int frameCount)
    {
        var run = new RunContext();
        Assert.Equal(frameCount, Import(text, run).FrameCount);
        Assert.Empty(run.Warnings);
    }

    private Trajectory Import(string text, RunContext run) =>
        Fixture.Import(folder.Write("table.txt", text), null, run);
}
