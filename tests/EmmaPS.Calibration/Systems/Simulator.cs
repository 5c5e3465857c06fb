namespace EmmaPS.Calibration;

/// <summary>The trajectories of one simulation, and how often the slowest process really happens in them.</summary>
internal sealed record DataSet(Trajectory[] Trajectories, int TransitionCount);

/// <summary>Makes trajectories of a toy system. Each frame lies at a random place within its cell.</summary>
internal sealed class Simulator
{
    /// <summary>Long data come as this many runs, each started from equilibrium.</summary>
    private const int LongRunCount = 2;

    /// <summary>The share of a swarm's runs that start in the last well.</summary>
    private const double SwarmBias = 0.9;

    /// <summary>The correlation of a noise column from one frame to the next.</summary>
    private const double NoiseMemory = 0.7;

    /// <summary>The running sums of each row of the transition matrix over one frame.</summary>
    private readonly double[][] moves;
    private readonly double[] equilibrium;
    private readonly double[] lastWell;

    /// <summary>−1 or 1 for a cell that is clearly on one side of the slowest process, and 0 between.</summary>
    private readonly int[] sides;

    public Simulator(LatticeSystem system)
    {
        System = system;
        Lattice = new Lattice(system.Energy, system.X, system.Y);
        StepsPerFrame = (long)Math.Max(1, Math.Round(Lattice.SlowestTimescale / system.FramesPerTimescale));
        moves = Array.ConvertAll(Lattice.Propagator(StepsPerFrame).ToRowArrays(), RunningSums);
        equilibrium = RunningSums(Lattice.Populations);
        bool IsInLastWell((double X, double Y) at) =>
            system.Wells.Length > 0 && system.NearestWell(at.X, at.Y) == system.Wells.Length - 1;
        lastWell = RunningSums([
            .. Lattice.Positions.Zip(Lattice.Populations, (at, weight) => IsInLastWell(at) ? weight : 0),
        ]);
        sides = Sides(Lattice);
    }

    public LatticeSystem System { get; }

    public Lattice Lattice { get; }

    public long StepsPerFrame { get; }

    /// <summary>The exact t₂, in frames.</summary>
    public double Timescale => Lattice.SlowestTimescale / StepsPerFrame;

    private bool ShowsY => System.Y.CellCount > 1 && !System.HidesY;

    private int ColumnCount => (ShowsY ? 2 : 1) + System.NoiseColumns;

    public DataSet Simulate(int frameCount, int seed)
    {
        var random = new RandomStream(seed, stream: -7);
        int length = System.SwarmLength ?? frameCount / LongRunCount;
        var trajectories = new Trajectory[frameCount / length];
        int transitions = 0;
        for (int run = 0; run < trajectories.Length; run++)
        {
            bool startsInLastWell = System.SwarmLength is not null && random.NextDouble() < SwarmBias;
            var cells = new int[length];
            cells[0] = Draw(startsInLastWell ? lastWell : equilibrium, random);
            for (int frame = 1; frame < length; frame++)
                cells[frame] = Draw(moves[cells[frame - 1]], random);
            trajectories[run] = Observe(cells, NoiseMemory, random);
            int[] visited = [.. cells.Select(cell => sides[cell]).Where(side => side != 0)];
            transitions += visited.Zip(visited.Skip(1)).Count(pair => pair.First != pair.Second);
        }

        return new DataSet(trajectories, transitions);
    }

    /// <summary>What a trajectory shows of a walk through these cells.</summary>
    public Trajectory Observe(int[] cells, double noiseMemory, RandomStream random)
    {
        List<float> values = new(cells.Length * ColumnCount);
        double[] noise = [.. Enumerable.Range(0, System.NoiseColumns).Select(_ => random.NextGaussian())];
        double freshShare = Math.Sqrt(1 - noiseMemory * noiseMemory);
        foreach (int cell in cells)
        {
            var (x, y) = Lattice.Positions[cell];
            values.Add((float)(x + (random.NextDouble() - 0.5) * System.X.Width));
            if (ShowsY)
                values.Add((float)(y + (random.NextDouble() - 0.5) * System.Y.Width));
            for (int column = 0; column < noise.Length; column++)
            {
                noise[column] = noiseMemory * noise[column] + freshShare * random.NextGaussian();
                values.Add((float)noise[column]);
            }
        }

        return new Trajectory(System.Name, new MemoryFrames([.. values], ColumnCount), Timing.Frames);
    }

    private static double[] RunningSums(double[] weights)
    {
        var sums = new double[weights.Length];
        double sum = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            // Rounding leaves entries that should be 0 slightly negative.
            sum += Math.Max(0, weights[i]);
            sums[i] = sum;
        }

        return sums;
    }

    private static int Draw(double[] runningSums, RandomStream random)
    {
        int found = Array.BinarySearch(runningSums, random.NextDouble() * runningSums[^1]);
        return found >= 0 ? found : ~found;
    }

    /// <summary>A cell is on a side if its ψ₂ is within a quarter of the way from that side's mean to the other's.</summary>
    private static int[] Sides(Lattice lattice)
    {
        double[] mode = lattice.SlowestMode;
        double MeanWhere(Func<double, bool> isInside) =>
            lattice.Mean([.. mode.Select(value => isInside(value) ? value : 0)])
            / lattice.Mean([.. mode.Select(value => isInside(value) ? 1.0 : 0)]);
        double low = MeanWhere(value => value < 0);
        double high = MeanWhere(value => value >= 0);
        return Array.ConvertAll(mode, value => ((value - low) / (high - low)) switch
            {
                < 0.25 => -1,
                > 0.75 => 1,
                _ => 0,
            });
    }
}
