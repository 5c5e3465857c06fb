using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Parallel tempering of a particle of unit mass in U = Barrier (x² − 1)² + Tilt x. It moves by Langevin dynamics with
/// the BAOAB splitting (Leimkuhler and Matthews 2013). The defaults for the run are those of the EMMA tutorial.
/// </summary>
internal sealed record ReplicaExchange
{
    /// <summary>About a sixtieth of the period in a well of the default barrier, 2π / √(8 Barrier).</summary>
    private const double TimeStep = 0.01;

    /// <summary>Per unit of time: a velocity is forgotten in 20 steps.</summary>
    private const double Friction = 5;

    /// <summary>The states are equal bins between ± this, and the outer two are open.</summary>
    private const double Reach = 1.5;

    public IReadOnlyList<double> KT { get; init; } = Ladder(1, 5, 4);

    /// <summary>Steps between two attempts to exchange.</summary>
    public int ExchangeInterval { get; init; } = 100;

    public int ExchangeCount { get; init; } = 1000;

    public int StateCount { get; init; } = 2;

    public double Barrier { get; init; } = 12;

    public double Tilt { get; init; } = 1.5;

    public int? Seed { get; init; }

    /// <summary>Temperatures with a constant ratio.</summary>
    public static double[] Ladder(double lowest, double highest, int count)
    {
        if (!(lowest > 0 && highest >= lowest))
        {
            throw EmmaException.Argument(
                "InvalidTemperature",
                $"The lowest kT is {lowest} and the highest {highest}. "
                    + "The lowest must be above zero, and not above the highest."
            );
        }

        double intervals = Math.Max(1, count - 1);
        double[] ladder =
        [
            .. Enumerable.Range(0, count).Select(i => lowest * Math.Pow(highest / lowest, i / intervals)),
        ];

        // The power may miss the highest by rounding.
        if (count > 1)
            ladder[^1] = highest;
        return ladder;
    }

    /// <summary>One ensemble per temperature, with a frame after every step.</summary>
    public ThermodynamicEnsemble[] Simulate(RunContext run)
    {
        long frames = (long)ExchangeInterval * ExchangeCount;
        if (frames > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"{frames:N0} frames are more than one trajectory can hold. Use fewer exchanges."
            );
        }

        MemoryBudget.Require(
            16.0 * frames * KT.Count,
            $"{Phrase.Count(KT.Count, "replica")} of {frames:N0} frames",
            "Use fewer exchanges."
        );
        int seed = RandomStream.SeedOrNew(Seed);
        var random = new RandomStream(seed);
        Replica[] replicas =
        [
            .. KT.Select(
                (kt, index) =>
                    new Replica(this, kt, (int)frames)
                    {
                        X = index % 2 == 0 ? -1 : 1,
                        Velocity = Math.Sqrt(kt) * random.NextGaussian(),
                    }
            ),
        ];
        long attempts = 0;
        long swaps = 0;
        using var progress = run.Begin("Simulating", ExchangeCount);
        for (int round = 0; round < ExchangeCount; round++)
        {
            foreach (var replica in replicas)
                replica.Move(new FrameRange(round * ExchangeInterval, ExchangeInterval), random, run);
            for (int lower = round % 2; lower + 1 < replicas.Length; lower += 2)
            {
                attempts++;
                if (replicas[lower].TrySwap(replicas[lower + 1], random))
                    swaps++;
            }

            progress.Advance();
        }

        run.Note($"Simulated with seed {seed}. {swaps:N0} of {Phrase.Count(attempts, "exchange")} were accepted.");
        SampledRun[] runs = [.. replicas.Select((replica, index) => replica.ToRun($"ensemble{index}", seed))];
        return ThermodynamicEnsemble.Divide(
            [.. KT.Select(kt => new TemperatureBias(kt))],
            runs,
            (index, _) => index,
            ExchangeInterval
        );
    }

    private double Energy(double x) => Barrier * (x * x - 1) * (x * x - 1) + Tilt * x;

    private double Force(double x) => -4 * Barrier * x * (x * x - 1) - Tilt;

    /// <summary>Whatever particle is at one temperature, and what was recorded there.</summary>
    private sealed class Replica(ReplicaExchange setup, double kt, int frameCount)
    {
        private readonly float[] positions = new float[frameCount];
        private readonly double[] energies = new double[frameCount];

        public double X { get; set; }

        public double Velocity { get; set; }

        private double KT => kt;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Move(FrameRange frames, RandomStream random, RunContext run)
        {
            double damping = Math.Exp(-Friction * TimeStep);
            double kick = Math.Sqrt(kt * (1 - damping * damping));
            for (int i = 0; i < frames.Count; i++)
            {
                run.ThrowIfCancelled();
                Velocity += TimeStep / 2 * setup.Force(X);
                X += TimeStep / 2 * Velocity;
                Velocity = damping * Velocity + kick * random.NextGaussian();
                X += TimeStep / 2 * Velocity;
                Velocity += TimeStep / 2 * setup.Force(X);
                positions[frames[i]] = (float)X;
                energies[frames[i]] = setup.Energy(X);
            }

            if (!float.IsFinite((float)X))
            {
                throw EmmaException.Argument(
                    "UnstableDynamics",
                    $"The particle at kT {kt} flew off, because the forces are too large for the time step of "
                        + $"{TimeStep}. Use a lower barrier or temperature."
                );
            }
        }

        /// <summary>
        /// The Metropolis rule; velocities are scaled to their new temperature (Sugita and Okamoto 1999).
        /// </summary>
        public bool TrySwap(Replica other, RandomStream random)
        {
            double logAcceptance = (1 / kt - 1 / other.KT) * (setup.Energy(X) - setup.Energy(other.X));
            if (Math.Log(random.NextDouble()) > logAcceptance)
                return false;
            double scale = Math.Sqrt(kt / other.KT);
            (X, other.X) = (other.X, X);
            (Velocity, other.Velocity) = (other.Velocity * scale, Velocity / scale);
            return true;
        }

        public SampledRun ToRun(string name, int seed)
        {
            var trajectory = new Trajectory(
                name,
                new MemoryFrames(positions, 1),
                Timing.Unitless(TimeStep),
                ColumnSet.Of(["x"])
            )
            {
                Seed = seed,
            };
            int[] labels = Array.ConvertAll(positions, x =>
                Math.Clamp((int)((x + Reach) / (2 * Reach) * setup.StateCount), 0, setup.StateCount - 1)
            );
            return new SampledRun(
                DiscreteTrajectory.Assigned(trajectory, labels, null),
                FrameTable.Of(name, new DenseMatrix(frameCount, 1, energies))
            );
        }
    }
}
