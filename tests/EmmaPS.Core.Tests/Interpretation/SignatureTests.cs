namespace EmmaPS.Tests;

public class SignatureTests
{
    private static readonly MarkovModel TwoStates = Chains.Model([0.95, 0.05], [0.05, 0.95]);

    [Fact]
    public void CopiesOfAFeatureGiveOneRow()
    {
        string[] names = [.. Enumerable.Range(0, 10).Select(k => $"copy{k}"), "weak", "noise"];
        var frames = Frames(ColumnSet.Of(names), 1, (state, random) =>
        {
            double strong = 4 * state + random.NextGaussian();
            var copies = Enumerable.Range(0, 10).Select(_ => strong + 0.1 * random.NextGaussian());
            return [.. copies, -1.5 * state + random.NextGaussian(), random.NextGaussian()];
        });

        var rows = Signature(frames, set: 1);

        Assert.Equal(["copy", "weak", "nois"], rows.Select(row => row.Feature[..4]));
        Assert.Equal([9, 0, 0], rows.Select(row => row.SimilarCount));
        Assert.Equal(4, rows[0].Effect, 0.2);
        Assert.Equal(-1.5, rows[1].Effect, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnAngleAcrossTheWrapHasItsMeanThere(bool asCosSin)
    {
        var columns = asCosSin ? ColumnSet.Of(["cos(phi ALA2)", "sin(phi ALA2)"]) : ColumnSet.Of(["phi ALA2"], ["rad"]);
        var frames = Frames(columns, 1, (state, random) =>
        {
            double angle = (state == 0 ? 3 : 1.05) + 0.2 * random.NextGaussian();
            return asCosSin ? [Math.Cos(angle), Math.Sin(angle)] : [Math.IEEERemainder(angle, Math.Tau)];
        });

        var row = Assert.Single(Signature(frames, set: 0));
        var words = SetDescriptions.Of(frames.Sets, new RunContext())!;

        Assert.Equal(("phi ALA2", "rad"), (row.Feature, row.Unit));
        Assert.Equal(3, row.Mean, 0.02);
        Assert.Equal(1.05, row.OtherMean, 0.02);
        Assert.Equal(["phi of ALA2 near +170°", "phi of ALA2 near +60°"], words.Sets.AsEnumerable());
        Assert.Equal("phi of ALA2 from +170° to +60°", words.Changes[0]);
    }

    [Fact]
    public void FramesAreWeightedByTheModel()
    {
        int[] labels = [0, 0, 1, 0, 0, 1, 2, 2, 1, 0];
        var states = DiscreteTrajectory.Assigned(Sample.Frames([.. labels.Select(label => 10f * label)]), labels, null);
        var given = new Dictionary<int, double>
        {
            [0] = 0.1,
            [1] = 0.4,
            [2] = 0.5,
        };
        var recipe = new ModelRecipe(null, 0, new EstimationOptions { StationaryDistribution = given });
        var model = recipe.Estimate(new TransitionCounter([states]), 1, new RunContext());
        var frames = new WeightedFrames(
            GivenSets.Lump(
                model,
                [
                    [0, 1],
                    [2],
                ],
                SetNames.None,
                new RunContext()
            ),
            LabelledFrames.Of(model)
        );

        Assert.Equal(8, Signature(frames, set: 0)[0].Mean, 9);
        Assert.Equal(8, SetMeans.OfFrames(frames, null, [0], 0.95, new RunContext())[0].Value, 9);
    }

    /// <summary>At 95%, fewer than 89 hits in 100 happen about once in 200 tries.</summary>
    [Fact]
    public void TheIntervalOfAMeanHoldsItAlthoughFramesAreCorrelated()
    {
        Expectation MeanOfRun(int seed)
        {
            double noise = 0;
            var frames = Frames(ColumnSet.Of(["x"]), seed, (state, random) =>
            {
                noise = 0.9 * noise + random.NextGaussian();
                return [5 * state + noise];
            });
            return SetMeans.OfFrames(frames, null, [1], 0.95, new RunContext())[0];
        }

        int hits = Enumerable.Range(0, 100).Select(MeanOfRun).Count(row => row.Lower <= 5 && 5 <= row.Upper);

        Assert.InRange(hits, 89, 99);
    }

    [Fact]
    public void EachProcessNamesTheSetsThatItExchanges()
    {
        // Wells 0 and 1 exchange a hundred times as fast as 1 and 2, and the slowest mixing is in the longest well.
        var model = Chains.Model(Chains.Line(10, link => link switch
                {
                    2 => 1e-3,
                    5 => 1e-5,
                    _ => 0.3,
                }));
        var sets = GivenSets.Lump(
            model,
            [
                [0, 1, 2],
                [3, 4, 5],
                [6, 7, 8, 9],
            ],
            SetNames.Of(["a", "b", "c"]),
            new RunContext()
        );

        Assert.Equal(["a, b ↔ c", "a ↔ b", "within c"], SetDescriptions.Processes(sets, null, 3, new RunContext()));
    }

    private static SetSignature[] Signature(WeightedFrames frames, int set) =>
        [.. SignatureRanking.Of(frames, frames.Frames.RequireSources(), [set], 5, new RunContext())];

    private static WeightedFrames Frames(ColumnSet columns, int seed, Func<int, RandomStream, double[]> frameOf)
    {
        int[] labels = Chains.Simulate(TwoStates, 5000, seed);
        var random = new RandomStream(seed, 1);
        float[] values = [.. labels.SelectMany(state => frameOf(state, random)).Select(value => (float)value)];
        var features = new Trajectory("features", new MemoryFrames(values, columns.Count), Timing.Frames, columns);
        var counter = new TransitionCounter([DiscreteTrajectory.Assigned(features, labels, null)]);
        var model = ModelRecipe.Default.Estimate(counter, 1, new RunContext());
        return new WeightedFrames(
            GivenSets.Lump(
                model,
                [
                    [0],
                    [1],
                ],
                SetNames.None,
                new RunContext()
            ),
            LabelledFrames.Of(model)
        );
    }
}
