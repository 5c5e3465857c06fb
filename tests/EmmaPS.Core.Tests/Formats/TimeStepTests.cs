using System.Buffers.Binary;
using System.Globalization;

namespace EmmaPS.Tests;

public sealed class TimeStepTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, 0.0025, 200, "F3")]
    [InlineData(0.0025, 0.0025, 2001, "F3")]
    [InlineData(100, 0.0125, 500, "F3")]
    [InlineData(0, 0.0042, 5000, "F3")]
    [InlineData(0, 2.5, 300, "F0")]
    [InlineData(999_000, 2, 3000, "G6")]
    [InlineData(999_000, 2, 520, "G6")]
    [InlineData(1_500_000, 2, 1000, "G6")]
    [InlineData(1_500_002, 25, 1000, "G6")]
    [InlineData(1_000_000, 0.2, 5000, "G6")]
    [InlineData(99_000, 0.5, 9000, "G6")]
    [InlineData(9_999_000, 20, 3000, "G6")]
    public void TheStepAllowsForTheDigitsThatWerePrinted(double start, double step, int count, string format)
    {
        var trajectory = Import(Enumerable.Range(0, count).Select(frame => start + frame * step), format);
        Assert.Equal(step, trajectory.TimeStep);
        Expect.Close(start, trajectory.StartTime, step / 2);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(0.0005, 400)]
    [InlineData(0.0015, 400)]
    [InlineData(0.0025, 9)]
    public void TooFewDigitsLeaveTheStepInDoubt(double step, int count)
    {
        Assert.Equal(step, Import(Enumerable.Range(0, count).Select(frame => frame * step), "F3").TimeStep);
        Expect.Warning(run, "uncertain", "too few digits", "-TimeStep");
    }

    [Fact]
    public void ARestartAmongRoundedTimesIsStillNamed()
    {
        var frames = Enumerable.Range(0, 1000).Concat(Enumerable.Range(900, 1000));
        Assert.Equal(0.0025, Import(frames.Select(frame => frame * 0.0025), "F3").TimeStep);
        Expect.Warning(run, "at frame 1000,", "restart");
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(1, 100)]
    [InlineData(2, 10)]
    [InlineData(10, 50)]
    public void RepeatedFramesDoNotPassForRounding(int step, int framesPerPart)
    {
        var frames = Enumerable
            .Range(0, 20)
            .SelectMany(part => Enumerable.Range(part * framesPerPart, framesPerPart + 1));
        Assert.Equal(step, Import(frames.Select(frame => (double)frame * step), "F0").TimeStep);
        Expect.Warning(run, "the first of 19 such places");
    }

    [Fact]
    public void AStepThatChangesDoesNotPassForRounding()
    {
        Import(Enumerable.Range(0, 1000).Select(frame => 2.0 * frame + Math.Max(0, frame - 500)), "F0");
        Expect.Warning(run, "at frame 501");
    }

    [Theory]
    [InlineData("", 1, true)]
    [InlineData("", 2, false)]
    [InlineData("Created by OpenMM", 1, false)]
    public void AnUnsignedDcdOfOnePicosecondIsInDoubt(string title, float step, bool warns)
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(44), step / 0.04888821f);
        System.Text.Encoding.ASCII.GetBytes(title.PadRight(160)).CopyTo(bytes, 100);
        string[] paths = [folder.Write("a.dcd", bytes), folder.Write("b.dcd", bytes)];
        TrajectoryImport.Open(paths, new ImportRecord { TimeStep = Timing.Picoseconds(5) }, run);
        Assert.Empty(run.Warnings);
        Assert.Equal(step, TrajectoryImport.Open(paths, new ImportRecord(), run)[0].TimeStep);
        if (warns)
            Expect.Warning(run, "1 ps", "MDAnalysis", "1 other file", "-TimeStep");
        else
            Assert.Empty(run.Warnings);
    }

    [Fact]
    public void AnXtcToWhichMDTrajGaveItsDefaultTimesIsInDoubt()
    {
        Fixture.Import("water.xtc", run: run);
        Expect.Warning(run, "1 ps", "-TimeStep");
    }

    [Theory]
    [InlineData("femtosecond", 0.004, "ps")]
    [InlineData("nanoseconds", 4000, "ps")]
    [InlineData("tau", 4, "time")]
    public void NetCdfTimesHaveTheUnitThatTheFileNames(string unit, double step, string timeUnit)
    {
        byte[] bytes = Fixture.Bytes("ala2.nc");
        int at = bytes.AsSpan().IndexOf("picosecond"u8);
        bytes[at - 1] = 12;
        System.Text.Encoding.ASCII.GetBytes(unit.PadRight(12)).CopyTo(bytes, at);
        Assert.Equal(new Timing(step, timeUnit), Fixture.Import(folder.Write("run.nc", bytes), run: run).Timing);
        Assert.Equal(timeUnit == "ps", run.Warnings.IsEmpty);
    }

    private Trajectory Import(IEnumerable<double> times, string format)
    {
        var rows = times.Select(time => time.ToString(format, CultureInfo.InvariantCulture) + " 0.5\n");
        return Fixture.Import(folder.Write("table.xvg", string.Concat(rows)), run: run);
    }
}
