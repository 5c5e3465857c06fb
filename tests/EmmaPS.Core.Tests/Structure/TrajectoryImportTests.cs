namespace EmmaPS.Tests;

public sealed class TrajectoryImportTests : IDisposable
{
    private static readonly ImportRecord Timed = new() { TimeColumn = true };

    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, 0.002, 5000)]
    [InlineData(1e5, 0.1, 5000)]
    [InlineData(1e6, 0.2, 5000)]
    [InlineData(3e7, 1, 5000)]
    [InlineData(1000.1, 0.1, 3)]
    public void Float32TimeStampsGiveOneStep(double start, double step, int count)
    {
        var times = new FrameTimes(
            [.. Enumerable.Range(0, count).Select(frame => (double)(float)(start + frame * step))],
            "ps",
            FrameTimes.Float32
        );
        Assert.Equal(Timing.Picoseconds(step), times.Step(0, "run.xtc", run));
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(new[] { 0, 10, 20, 20, 30, 40.0 })]
    [InlineData(new[] { 0, 10, 20, 10, 20, 30.0 })]
    [InlineData(new[] { 0, 10, 20, 50, 60, 70.0 })]
    public void ARestartGivesAWarningThatNamesTheFrame(double[] stamps)
    {
        Assert.Equal(Timing.Picoseconds(10), new FrameTimes(stamps, "ps", FrameTimes.Float32).Step(0, "run.xtc", run));
        Expect.Warning(run, "run.xtc", "frame 3");
    }

    [Theory]
    [InlineData("0 1\n1 2\n2 3\n", "2 3\n3 4\n4 5\n", "")]
    [InlineData("0 1\n1 2\n", "2 3\n3 4\n4 5\n", "")]
    [InlineData("0 1\n1 2\n2 8\n3 9\n", "2 3\n3 4\n4 5\n", "")]
    [InlineData("0 1\n1 2\n2 3\n", "0 3\n1 4\n2 5\n", "")]
    [InlineData("0 1\n1 2\n", "0 3\n1 4\n2 5\n", "without -Concatenate")]
    [InlineData("0 1\n1 2\n", "7 3\n8 4\n9 5\n", "at frame 2")]
    [InlineData("0 1\n1 7\n2 8\n3 9\n", "1 2\n2 3\n3 4\n4 5\n", "replaces 3 of the 4 frames")]
    public void ThePartsOfARunJoinWithoutRepeatedFrames(string first, string second, string warning)
    {
        string[] parts = [folder.Write("a", first), folder.Write("b", second)];
        Assert.Equal(
            [1, 2, 3, 4, 5],
            Assert.Single(TrajectoryImport.Open(parts, Timed, run, concatenate: true)).Values()
        );
        if (warning.Length > 0)
            Expect.Warning(run, warning);
        else
            Assert.Empty(run.Warnings);
        var thinned = TrajectoryImport.Open(parts, Timed with { Skip = 1, Stride = 3 }, run, concatenate: true)[0];
        Assert.Equal([2, 5], thinned.Values());
        Assert.Equal([2, 5], TrajectoryImport.Reopen(thinned.Import!, run).Values());
    }

    [Fact]
    public void PartsMustAgreeInWidthAndStep()
    {
        string first = folder.Write("a", "0 1\n1 2\n");
        Expect.Error("ColumnMismatch", () =>
            TrajectoryImport.Open([first, folder.Write("b", "2 1 1\n")], Timed, run, concatenate: true)
        );
        Expect.Error("TimeStepMismatch", () =>
            TrajectoryImport.Open([first, folder.Write("c", "2 1\n4 1\n")], Timed, run, concatenate: true)
        );
    }

    [Fact]
    public void AFileMayGrowButNotChange()
    {
        byte[] bytes = Fixture.Bytes("ala2.xtc");
        string path = folder.Write("run.xtc", bytes);
        var trajectory = Fixture.Import(
            path,
            new ImportRecord
            {
                Skip = 1,
                Stride = 2,
                TopologyPath = Sample.Ala2("ala2.pdb"),
                Selection = "name CA",
            }
        );
        double[] before = trajectory.Values();
        File.AppendAllBytes(path, bytes);
        Assert.Equal(before, trajectory.Values());
        Assert.Equal(before, TrajectoryImport.Reopen(trajectory.Import!, run).Values());
        Assert.Equal(
            before[3..6].Concat(before[9..12]),
            TrajectoryImport.Reopen(trajectory.Thin(new FrameRange(1, 2, 2)).Import!, run).Values()
        );

        File.WriteAllBytes(path, bytes[..500]);
        Expect.Error("FileChanged", () => trajectory.GetFrame(0), "shrunk");
        File.Copy(Sample.Ala2("run2.xtc"), path, overwrite: true);
        Expect.Error("FileChanged", () => trajectory.GetFrame(0), "replaced");
        Expect.Error("FileChanged", () => TrajectoryImport.Reopen(trajectory.Import!, run));
    }

    [Fact]
    public void NoFileStaysOpen()
    {
        string path = folder.Write("run.xtc", Fixture.Bytes("ala2.xtc"));
        var trajectories = TrajectoryImport.Open([.. Enumerable.Repeat(path, 2000)], new ImportRecord(), run);
        TrajectorySet.Of(trajectories).Keep(run);
        using var exclusive = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        Assert.Equal(2000, trajectories.Length);
    }

    [Fact]
    public void ATopologyMustMatchAndASubsetOfOneIsRemembered()
    {
        var whole = TopologyFile.Read(Sample.Ala2("ala2.pdb"), run);
        string[] paths = [Fixture.Path("atoms10.xtc")];
        Expect.Error(
            "AtomCountMismatch",
            () => TrajectoryImport.Open(paths, new ImportRecord(), run, whole),
            "22 atoms",
            "10 atoms"
        );
        Expect.Error("TopologyRequired", () =>
            TrajectoryImport.Open(paths, new ImportRecord { Selection = "all" }, run)
        );
        var heavy = TrajectoryImport.Open(
            paths,
            new ImportRecord(),
            run,
            TopologySubset.Of(whole, AtomSelection.Indices(whole, "not element H"))
        )[0];
        Assert.Equal(heavy.ColumnNames, TrajectoryImport.Reopen(heavy.Import!, run).ColumnNames);
    }
}
