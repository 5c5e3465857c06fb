namespace EmmaPS.Tests;

public sealed class FeatureStageTests
{
    private static Trajectory Named(float[] values, params string[] names) =>
        new("table", new MemoryFrames(values, names.Length), Timing.Frames, ColumnSet.Of(names));

    private static Trajectory Noise(int frames, int columns, int seed)
    {
        var random = new Random(seed);
        return Sample.Frames([.. Enumerable.Range(0, frames * columns).Select(_ => 1 + random.NextSingle())], columns);
    }

    [Fact]
    public void SelectsJoinsAndInvertsColumns()
    {
        var table = Named([1, 2, 4, 8, 10, 20], "a", "b", "c");
        var selected = FeatureSelection.Keep([table], [2, 0])[0];
        var joined = FeatureJoin.Pair([new FeatureInversion().Apply(selected)], [table])[0];
        Assert.Equal(["1/(c)", "1/(a)", "a", "b", "c"], joined.ColumnNames);
        Assert.Equal([0.05f, 0.125f, 8, 10, 20], joined.GetFrame(1));
        Assert.Equal(["c", "a", "a#2", "b", "c#2"], FeatureJoin.Pair([selected], [table])[0].ColumnNames);
    }

    [Fact]
    public void OpensSavedStages()
    {
        string path = Path.Combine(AnalysisFileTests.Fixtures, "feature-stages.emma");
        var saved = (Trajectory)AnalysisFile.Read(path, new RunContext()).Items[0];

        // The first column is the inverse of the second, smoothed over two frames.
        float[] original = saved.GetColumn(saved.ColumnNames[1]);
        double[] weights = [.. Enumerable.Range(-8, 17).Select(distance => Math.Exp(-distance * distance / 8.0))];
        double expected = weights.Select((weight, i) => weight / original[7 + i]).Sum() / weights.Sum();
        Expect.Close(expected, saved.GetFrame(15)[0], relative: 1e-6);
    }

    [Fact]
    public void NamesTheValueThatHasNoInverse()
    {
        var inverse = new FeatureInversion().Apply(Named([1, 2, 3, 0], "a", "b"));
        Expect.Error("NotInvertible", () => inverse.ToArray(), "'b'", "frame 1");
    }

    [Fact]
    public void SmoothingSpreadsAPulseAsAGaussianAndKeepsAConstantToTheEnds()
    {
        float[] values = [.. Enumerable.Range(0, 101).SelectMany(t => new[] { t == 50 ? 1f : 0f, 7f })];
        float[][] frames = SmoothedFrames.Of(Sample.Frames(values, 2), 5).ToArray();
        for (int t = 30; t <= 70; t++)
        {
            double density = Math.Exp(-(t - 50) * (t - 50) / 50.0) / (5 * Math.Sqrt(Math.Tau));
            Expect.Close(density, frames[t][0], relative: 1e-4);
        }

        Assert.All(frames, frame => Assert.Equal(7, frame[1]));
    }

    [Fact]
    public void SmoothsAnglesOnTheCircle()
    {
        float[] values = [.. Enumerable.Range(0, 60).Select(t => t % 2 == 0 ? 3f : -3f)];
        var columns = ColumnSet.Of(["phi"], [ColumnSet.Radians]);
        var angles = new Trajectory("angles", new MemoryFrames(values, 1), Timing.Frames, columns);
        Expect.Close(Math.PI, Math.Abs(SmoothedFrames.Of(angles, 3).GetFrame(30)[0]), absolute: 1e-3);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(5, 3)]
    [InlineData(4, 25)]
    [InlineData(4, 40)]
    public void StagesGiveTheSameFramesInAnyBlocks(int blockLength, int stride)
    {
        var inverse = new FeatureInversion().Apply(Noise(200, 3, seed: 1));
        var joined = FeatureJoin.Pair([SmoothedFrames.Of(inverse, 3)], [Noise(200, 2, seed: 2)])[0];
        var stages = SmoothedFrames.Of(FeatureSelection.Keep([joined], [4, 0, 2])[0], 2);
        float[][] whole = stages.ToArray();
        foreach (var (_, block) in FrameRange.Thinned(200, 1, stride).Split(blockLength))
        {
            var values = new float[3 * block.Count];
            stages.Read(block, values, [], new RunContext());
            Assert.Equal(Enumerable.Range(0, block.Count).SelectMany(i => whole[block[i]]), values);
        }
    }

    [Fact]
    public void JoinsOnlyWhatSharesLengthAndClock()
    {
        static Trajectory Run(int frames, Timing timing, double start) =>
            new("run", new MemoryFrames(new float[frames], 1), timing) { StartTime = start };
        var first = Run(10, Timing.Picoseconds(2), 100);
        void Join(params Trajectory[] others) => FeatureJoin.Pair([first], others);
        Join(Run(10, new Timing(0.002, "ns"), 0.1));
        Expect.Error("LengthMismatch", () => Join(first, first), "-With has 2");
        Expect.Error("LengthMismatch", () => Join(Run(9, first.Timing, 100)), "10 frames");
        Expect.Error("TimeStepMismatch", () => Join(Run(10, Timing.Picoseconds(1), 100)));
        Expect.Error("StartTimeMismatch", () => Join(Run(10, first.Timing, 102)), "102 ps");
    }

    [Fact]
    public void GroupsReachTheBestOfAllPartitions()
    {
        static IEnumerable<int[]> Partitions(int count) =>
            count == 1
                ?
                [
                    [0],
                ]
                : Partitions(count - 1)
                    .SelectMany(start => Enumerable.Range(0, start.Max() + 2).Select(last => (int[])[.. start, last]));
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var halves = DenseMatrix.Create(8, 8, (i, j) => i == j ? 0 : random.NextDouble() - 0.5);
            var gains = DenseMatrix.Create(8, 8, (i, j) => halves[i, j] + halves[j, i]);
            double best = Partitions(8).Max(labels => PottsPartition.Sum(gains, labels));
            Expect.Close(best, PottsPartition.Sum(gains, PottsPartition.Best(gains, new RunContext())), 1e-9);
        }
    }

    [Fact]
    public void GroupsColumnsByTheSizeOfTheirCorrelation()
    {
        var frames = Noise(500, 3, seed: 3).ToArray();
        float[] values = [.. frames.SelectMany(x => new[] { x[0], x[1], -x[1], 5, 2 * x[0], x[2], x[1] + 1 })];
        var run = new RunContext();
        var covariance = new CovarianceEstimator(0).Estimate(TrajectorySet.Of([Sample.Frames(values, 7)]), run);
        var rows = FeatureGroups.Of(covariance, 0.5, run);
        Assert.Equal([2, 3, 7, 1, 5, 4, 6], rows.Select(row => row.Column));
        Assert.Equal([0, 0, 0, 1, 1, 2, 3], rows.Select(row => row.Group));
        Expect.Close(1, rows[0].Correlation!.Value, 1e-6);
        Assert.Null(rows[^1].Correlation);
    }

    [Theory]
    [InlineData("cos(phi ASP22)", "cos(phi ASH22)", true)]
    [InlineData("1/(mindist ALA26 BEN225)", "1/(mindist GLY26 BEN225)", true)]
    [InlineData("dist B:ALA26-CA A:SER163A-CA", "dist GLY26-CA A:THR163A-CA", true)]
    [InlineData("psi CYS22", "psi CYS222", true)]
    [InlineData("phi ASP22", "psi ASP22", false)]
    [InlineData("chi1 ASP22", "chi2 ASP22", false)]
    [InlineData("phi ASP22", "phi ASP23", false)]
    [InlineData("phi A:ASP22", "phi B:ASP22", false)]
    [InlineData("phi SER163A", "phi SER163B", false)]
    [InlineData("cos(phi ASP22)", "sin(phi ASH22)", false)]
    [InlineData("dist ALA2-CA GLY9-CA", "dist ALA2-CB GLY9-CA", false)]
    [InlineData("energy LJ14", "energy Coulomb14", false)]
    [InlineData("TIC1", "PC1", false)]
    public void ColumnsCorrespondIfOnlyResidueNamesDiffer(string first, string second, bool correspond)
    {
        Trajectory[] both = [Named([1], first), Named([1], second)];
        if (!correspond)
        {
            Expect.Error("ColumnMismatch", () => TrajectorySet.Of(both), first, second);
            return;
        }

        var run = new RunContext();
        TrajectorySet.Of(both).Keep(run);
        Expect.Warning(run, "name some residues differently");
    }

    [Fact]
    public void CoordinatesOfTwoTopologiesAreComparedByEveryPartOfTheirLabels()
    {
        static Trajectory Changed(Func<Atom, Atom> change)
        {
            Atom[] atoms = [.. Molecule.Ala2.Atoms.SkipLast(1), change(Molecule.Ala2.Atoms[^1])];
            return Molecule.Frames(new Topology("other.pdb", atoms, null, default, null), default, new float[66]);
        }

        static TrajectorySet With(Func<Atom, Atom> change) =>
            TrajectorySet.Of([Changed(atom => atom), Changed(change)]);
        var run = new RunContext();
        With(atom => atom with { Chain = "Z" }).Keep(run);
        Assert.Empty(run.Warnings);
        With(atom => atom with { ResidueName = "NMA" }).Keep(run);
        Expect.Warning(run, "name some residues differently");
        Expect.Error("ColumnMismatch", () => With(atom => atom with { Name = "HX" }), "HX");
        Expect.Error("ColumnMismatch", () => With(atom => atom with { ResidueNumber = 77 }), "77");
        Expect.Error("ColumnMismatch", () => With(atom => atom with { InsertionCode = "B" }), "B-");
    }

    [Fact]
    public void AnotherSequenceIsNoMutant()
    {
        static Trajectory Peptide(string residue) =>
            Named(new float[6], [.. Enumerable.Range(1, 6).Select(number => $"phi {residue}{number}")]);
        Expect.Error("ColumnMismatch", () => TrajectorySet.Of([Peptide("ALA"), Peptide("GLY")]));
    }
}
