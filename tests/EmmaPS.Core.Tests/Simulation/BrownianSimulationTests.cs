namespace EmmaPS.Tests;

public class BrownianSimulationTests
{
    private static readonly BrownianDynamics Tutorial = new(GaussianPotential.Tutorial, 0.6, Timing.Unitless(0.1));

    [Fact]
    public void TheGradientIsTheSlopeOfTheEnergy()
    {
        var potential = new GaussianPotential([new(2, 1, -1, 3, 0.7, 0.6), new(-1, 0, 0, 1, 2)]);
        const double H = 1e-6,
            X = 0.4,
            Y = -0.3;
        Expect.Close(
            [
                (potential.GetEnergy(X + H, Y) - potential.GetEnergy(X - H, Y)) / (2 * H),
                (potential.GetEnergy(X, Y + H) - potential.GetEnergy(X, Y - H)) / (2 * H),
            ],
            potential.GetGradient(X, Y),
            1e-8
        );
    }

    [Fact]
    public void ARotationTurnsTheLongAxisCounterclockwise()
    {
        var potential = new GaussianPotential([new(2, 1, 1, 3, 0.5, Math.PI / 6)]);
        Expect.Close(
            -2 * Math.Exp(-0.5),
            potential.GetEnergy(1 + 3 * Math.Cos(Math.PI / 6), 1 + 3 * Math.Sin(Math.PI / 6)),
            1e-12
        );
    }

    [Fact]
    public void ADeepWellGivesAnOrnsteinUhlenbeckProcess()
    {
        // Curvatures 1 and 1/4. The Euler step is then x' = (1 − k Δt) x + noise.
        var dynamics = new BrownianDynamics(
            new GaussianPotential([new(1e6, 0, 0, 1e3, 2e3)]),
            0.6,
            Timing.Unitless(0.1)
        );
        var trajectory = dynamics.Simulate(null, new SimulationOptions(1_000_000, Seed: 1), new RunContext())[0];
        foreach (var (column, curvature) in new[] { ("x", 1), ("y", 0.25) })
        {
            float[] values = trajectory.GetColumn(column);
            double variance = values.Average(value => (double)value * value);
            Expect.Close(0.18 / curvature / (1 - curvature * 0.05), variance, relative: 0.03);
            Expect.Close(
                Math.Pow(1 - curvature * 0.1, 10),
                values.Zip(values.Skip(10), (a, b) => (double)a * b).Average() / variance,
                0.01
            );
        }
    }

    [Fact]
    public void TheTutorialHasTheBoltzmannEnergy()
    {
        var trajectories = Tutorial.Simulate(null, new SimulationOptions(5_000_000, 2, 100, Seed: 1), new RunContext());
        double[] grid =
        [
            .. from x in Enumerable.Range(-20, 100)
            from y in Enumerable.Range(-20, 100)
            select Tutorial.Potential.GetEnergy(x / 2.0, y / 2.0),
        ];
        Expect.Close(
            grid.Sum(energy => energy * Math.Exp(-energy / 0.18)) / grid.Sum(energy => Math.Exp(-energy / 0.18)),
            trajectories
                .SelectMany(trajectory => trajectory.ToArray())
                .Average(frame => Tutorial.Potential.GetEnergy(frame[0], frame[1])),
            0.005
        );
    }

    [Fact]
    public void AStrideAndTheThreadCountLeaveThePathAsItIs()
    {
        var all = Tutorial.Simulate([(1, 2)], new SimulationOptions(11, 3), new RunContext(1));
        var thinned = Tutorial.Simulate([(1, 2)], new SimulationOptions(11, 3, 5, all[0].Seed), new RunContext(4));
        Assert.Equal([1f, 2f], all[2].GetFrame(0));
        Assert.NotEqual(all[1].GetFrame(1), all[2].GetFrame(1));
        Assert.Equal([all[2].GetFrame(0), all[2].GetFrame(5), all[2].GetFrame(10)], thinned[2].ToArray());
        Assert.Equal(0.5, thinned[2].TimeStep);
    }

    [Fact]
    public void ACoarseStepAndAnEscapeAreReported()
    {
        RunContext coarse = new(),
            escape = new();
        (Tutorial with { Timing = Timing.Unitless(10) }).Simulate(null, new SimulationOptions(2, Seed: 1), coarse);
        Expect.Warning(coarse, "too long", "4.2");
        Tutorial.Simulate([(500, 0)], new SimulationOptions(2, Seed: 1), escape);
        Expect.Warning(escape, "far from every well", "traj1");
    }

    [Fact]
    public void TooManyFramesAreRefused() =>
        Expect.Error(
            "TooLarge",
            () => Tutorial.Simulate(null, new SimulationOptions(long.MaxValue), new RunContext()),
            "-Stride"
        );
}
