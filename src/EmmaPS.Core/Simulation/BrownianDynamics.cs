using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Overdamped motion by the Euler-Maruyama step x ← x − ∇U Δt + σ √Δt η, which samples exp(−U/kT) with kT = σ²/2.
/// </summary>
internal sealed record BrownianDynamics(GaussianPotential Potential, double Noise, Timing Timing)
{
    public const double DefaultNoise = 0.6;
    public const double DefaultTimeStep = 0.1;

    /// <summary>
    /// In a well of curvature k the step inflates the variance by 1 / (1 − k Δt / 2): 11% at this k Δt.
    /// </summary>
    private const double CoarseStep = 0.2;

    /// <summary>This many widths from every well, there is no force left to bring a particle back.</summary>
    private const double FarAway = 6;

    private static readonly ColumnSet Plane = ColumnSet.Of(["x", "y"]);

    /// <param name="starts">Used in turn; the centres of the wells by default.</param>
    public Trajectory[] Simulate(IReadOnlyList<(double X, double Y)>? starts, SimulationOptions options, RunContext run)
    {
        starts ??= [.. Potential.Wells.Select(well => (well.X, well.Y))];
        if (Potential.Stiffness * Timing.Step > CoarseStep)
        {
            run.Warn(
                $"The time step {Timing.Step:G4} is too long for the narrowest well, "
                    + "so the frames will not follow the Boltzmann distribution. "
                    + $"Use at most {CoarseStep / Potential.Stiffness:G2}."
            );
        }

        var trajectories = options.Run<Particle, float, Trajectory>(
            Plane.Count,
            (index, random) => new Particle(this, starts[index % starts.Count], random),
            (name, values, seed) =>
                new Trajectory(name, new MemoryFrames(values, Plane.Count), Timing.Strided(options.Stride), Plane)
                {
                    Seed = seed,
                },
            run
        );
        var lost = trajectories.Where(EndsFarAway).Select(trajectory => $"'{trajectory.Name}'").ToList();
        if (lost.Count > 0)
        {
            run.Warn(
                $"Ended far from every well: {Phrase.List(lost)}. Gaussian wells do not confine a particle. "
                    + "Use less noise, a start nearer to the wells, or a wide, deep well around the others."
            );
        }

        return trajectories;
    }

    private bool EndsFarAway(Trajectory trajectory)
    {
        float[] last = trajectory.GetFrame(trajectory.FrameCount - 1);
        if (!last.All(float.IsFinite))
        {
            throw EmmaException.Argument(
                "InvalidNumber",
                $"'{trajectory.Name}' went beyond ±3.4e38, the range in which frames are stored. "
                    + "Check the start, the noise and the time step."
            );
        }

        return Potential.Wells.All(well =>
            double.Hypot(last[0] - well.X, last[1] - well.Y) > FarAway * Math.Max(well.SigmaX, well.SigmaY)
        );
    }

    private struct Particle(BrownianDynamics dynamics, (double X, double Y) start, RandomStream random) : IWalker<float>
    {
        private readonly GaussianPotential potential = dynamics.Potential;
        private readonly double step = dynamics.Timing.Step;
        private readonly double kick = dynamics.Noise * Math.Sqrt(dynamics.Timing.Step);
        private double x = start.X;
        private double y = start.Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step()
        {
            var (_, slopeX, slopeY) = potential.Evaluate(x, y);
            x += kick * random.NextGaussian() - slopeX * step;
            y += kick * random.NextGaussian() - slopeY * step;
        }

        public readonly void Write(Span<float> frame)
        {
            frame[0] = (float)x;
            frame[1] = (float)y;
        }
    }
}
