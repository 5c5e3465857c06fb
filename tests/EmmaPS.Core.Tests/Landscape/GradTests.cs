namespace EmmaPS.Tests;

public class GradTests
{
    /// <summary>Metropolis steps on two wells at x = ±1, whose ridge is x = 0.</summary>
    private static readonly Trajectory DoubleWell = Walk(
        (x, y) => 4 * Math.Pow(x * x - 1, 2) + 2 * y * y,
        0.2,
        value => value
    );

    /// <summary>
    /// Two angles, with wells at x = ±π/2 and y = π, so one ridge and both wells lie across the seams.
    /// </summary>
    private static readonly Trajectory Torus = Walk(
        (x, y) => 2 * Math.Cos(2 * x) + Math.Cos(y),
        0.3,
        value => Math.IEEERemainder(value, Math.Tau),
        ColumnSet.Radians
    );

    [Fact]
    public void ASlantedBorderMovesToTheRidge()
    {
        var (initial, run) = (Slanted(), new RunContext());
        var refined = Grad.Refine(initial, null, new GradOptions { Seed = 1 }, run);
        Assert.InRange(WrongShare(initial, DoubleWell), 0.03, 0.5);
        Assert.InRange(WrongShare(refined, DoubleWell), 0, 0.003);
        Assert.True(refined.Converged);
        Assert.All(refined.History.Zip(refined.History.Skip(1)), pair =>
            Assert.True(pair.Second.Metastability > pair.First.Metastability)
        );
        Assert.Empty(run.Warnings);
        Assert.Contains(0, refined.Lattice.FrameCounts);
        Assert.All(refined.Lattice.SmoothedFreeEnergy, energy => Assert.True(double.IsFinite(energy)));
    }

    [Fact]
    public void ABorderCrossesThePeriodicSeam()
    {
        var initial = Lump(Torus, (x, _) => x is > -0.7 and < 2.3 ? 0 : 1);
        Assert.InRange(WrongShare(initial, Torus), 0.03, 0.5);
        Assert.InRange(WrongShare(Refine(initial), Torus), 0, 0.004);

        // With the border on the seam itself, only a lattice that wraps can move the strip beyond it.
        var shifted = Walk(
            (x, y) => 2 * Math.Cos(2 * (x - 0.8)) + Math.Cos(y),
            0.3,
            value => Math.IEEERemainder(value, Math.Tau),
            ColumnSet.Radians
        );
        var cut = Lump(shifted, (x, _) => x > 0.8 ? 0 : 1);
        double Wrong(MetastableSets sets) => WrongShare(sets, shifted, x => Math.Sin(x - 0.8) > 0);
        Assert.InRange(Wrong(Refine(cut)), 0, 0.004);
        Assert.True(
            Wrong(
                Refine(
                    cut,
                    new GradOptions
                    {
                        Grid = new() { BinCount = [100], Period = [0] },
                    }
                )
            )
                > 0.9 * Wrong(cut)
        );
        Assert.InRange(Wrong(cut), 0.01, 0.5);
    }

    [Fact]
    public void TheHistoryRunsFromTheInitialSetsToTheRefinedOnes()
    {
        var initial = Slanted();
        var refined = Refine(initial);
        foreach (var (sets, step) in new[] { (initial, refined.History[0]), (refined, refined.History[^1]) })
        {
            // For two states, λ₂ is the trace less 1.
            double[][] p = Estimate(sets.DiscreteTrajectories).ToArray();
            Expect.Close(p[0][0] + p[1][1], step.Metastability, 1e-12);
            Expect.Close(-5 / Math.Log(p[0][0] + p[1][1] - 1), step.Timescale, relative: 1e-9);
        }
    }

    [Fact]
    public void StatesSetsFramesAndCellsAgree()
    {
        var initial = Slanted();
        var refined = Refine(initial);
        int[] sets = refined.DiscreteTrajectories[0].Labels,
            states = refined.Model.DiscreteTrajectories[0].Labels,
            before = initial.Model.DiscreteTrajectories[0].Labels;
        Assert.All(states.Zip(sets).Distinct(), pair => Assert.Contains(pair.First, refined.Sets[pair.Second].States));
        Assert.All(states.Zip(before).Distinct(), pair =>
            Assert.True(pair.First == pair.Second || pair.First > before.Max())
        );
        Assert.Same(DoubleWell, refined.DiscreteTrajectories[0].Source);
        Expect.Close(
            Enumerable.Range(0, 2).Select(set => (double)sets.Count(label => label == set) / sets.Length),
            refined.Sets.Select(set => set.Population),
            1e-4
        );

        GridAxis[] axes = [refined.Lattice.X.Bins, refined.Lattice.Y.Bins];
        int agreeing = DoubleWell
            .ToArray()
            .Zip(sets)
            .Count(pair => refined.Lattice.Sets[GridPartition.CellOf(axes, pair.First)] == pair.Second);
        Assert.InRange((double)agreeing / sets.Length, 0.999, 1);
    }

    [Fact]
    public void TheLatticeFollowsWhenTheSetsChangePlaces()
    {
        // The left well is the deeper one, but starts as the smaller set.
        var tilted = Walk((x, y) => 4 * Math.Pow(x * x - 1, 2) + 2 * y * y + 0.3 * x, 0.2, value => value);
        var initial = Lump(tilted, (x, _) => x < -0.9 ? 0 : 1);
        var refined = Refine(initial);
        int deepest = Array.IndexOf(tilted.GetColumn("x"), tilted.GetColumn("x").Min());
        Assert.Equal(
            (1, 0),
            (initial.DiscreteTrajectories[0].Labels[deepest], refined.DiscreteTrajectories[0].Labels[deepest])
        );
        Assert.Equal((0, 0), (refined.Lattice.InitialSets[50], refined.Lattice.Sets[50]));
    }

    [Fact]
    public void ASeedRepeatsOnAnyNumberOfThreads()
    {
        var first = Grad.Refine(Slanted(), null, new GradOptions(), new RunContext(1));
        var second = Grad.Refine(Slanted(), null, new GradOptions { Seed = first.Seed }, new RunContext(4));
        Assert.Equal(first.History, second.History);
        Assert.Equal(first.DiscreteTrajectories[0].Labels, second.DiscreteTrajectories[0].Labels);
    }

    [Fact]
    public void UnassignedFramesStaySoAndFramesOffTheLatticeKeepTheirSets()
    {
        var (initial, run) = (Lump(DoubleWell, (x, y) => y < -1 ? -1
                : x > 0.6 ? 0
                : 1), new RunContext());
        var refined = Grad.Refine(
            initial,
            null,
            new GradOptions
            {
                Seed = 1,
                Grid = new() { Maximum = [2, 0.5] },
            },
            run
        );
        Expect.Warning(run, "outside -Minimum and -Maximum");
        var frames = DoubleWell
            .GetColumn("y")
            .Zip(initial.DiscreteTrajectories[0].Labels, refined.DiscreteTrajectories[0].Labels)
            .ToList();
        Assert.All(frames, frame => Assert.Equal(frame.First < -1, frame.Third < 0));
        Assert.Equal(
            2,
            frames.Where(frame => frame.First > 0.5).Select(frame => (frame.Second, frame.Third)).Distinct().Count()
        );
    }

    [Fact]
    public void ColumnsThatHideASetWarnAndDoNoHarm()
    {
        var random = new RandomStream(1);
        var noise = Sample.Frames(
            [.. Enumerable.Range(0, 2 * DoubleWell.FrameCount).Select(_ => (float)random.NextGaussian())],
            2
        );
        var (initial, run) = (Lump(DoubleWell, (x, _) => x > 0 ? 0 : 1), new RunContext());
        var refined = Grad.Refine(initial, [noise], new GradOptions { Seed = 1 }, run);
        Expect.Warning(run, "do not separate the sets");
        Assert.InRange(WrongShare(refined, DoubleWell), 0, 0.001);
    }

    [Fact]
    public void StoppingEarlyWarns()
    {
        var run = new RunContext();
        Assert.False(Grad.Refine(Slanted(), null, new GradOptions { Seed = 1, MaximumIteration = 1 }, run).Converged);
        Expect.Warning(run, "did not converge");
    }

    private static GradSets Refine(MetastableSets sets, GradOptions? options = null) =>
        Grad.Refine(sets, null, (options ?? new()) with { Seed = 1 }, new RunContext());

    private static MetastableSets Slanted() => Lump(DoubleWell, (x, y) => x + 0.5 * y > 0.5 ? 0 : 1);

    /// <summary>Symmetrized, so populations are shares of the frames but for the first and last lag.</summary>
    private static MarkovModel Estimate(IReadOnlyList<DiscreteTrajectory> labels) =>
        MarkovEstimation.Estimate(
            new TransitionCounter(labels),
            5,
            null,
            0,
            new EstimationOptions { Estimator = Estimator.Symmetrized },
            new RunContext()
        );

    /// <summary>Two sets of one state each, with the labels 3 and 10.</summary>
    private static MetastableSets Lump(Trajectory frames, Func<double, double, int> sideOf)
    {
        int[] labels = [.. frames.ToArray().Select(frame => sideOf(frame[0], frame[1]) * 7 + 3)];
        return new MetastableSets(
            Estimate([DiscreteTrajectory.Assigned(frames, labels, null)]),
            DenseMatrix.Identity(2),
            [0, 1],
            LumpingMethod.RobustPcca
        );
    }

    private static double WrongShare(MetastableSets sets, Trajectory frames, Func<double, bool>? basinOf = null)
    {
        basinOf ??= x => x > 0;
        double share = frames
            .GetColumn("x")
            .Zip(sets.DiscreteTrajectories[0].Labels)
            .Average(pair => basinOf(pair.First) == (pair.Second == 0) ? 1.0 : 0);
        return Math.Min(share, 1 - share);
    }

    private static Trajectory Walk(
        Func<double, double, double> energy,
        double step,
        Func<double, double> wrap,
        string unit = ""
    )
    {
        var (random, values) = (new RandomStream(7), new float[2 * 100_000]);
        double x = 1,
            y = 0;
        for (int t = 0; t < values.Length; t += 2)
        {
            double nextX = wrap(x + step * random.NextGaussian()),
                nextY = wrap(y + step * random.NextGaussian());
            if (Math.Log(random.NextDouble()) < energy(x, y) - energy(nextX, nextY))
                (x, y) = (nextX, nextY);
            (values[t], values[t + 1]) = ((float)x, (float)y);
        }

        return new Trajectory(
            "walk",
            new MemoryFrames(values, 2),
            Timing.Frames,
            ColumnSet.Of(["x", "y"], [unit, unit])
        );
    }
}
