namespace EmmaPS.Tests;

/// <summary>
/// A ring of eight glycine Cα atoms with a pocket at its centre, and copies of a ligand that jump between the pocket
/// and random places in the box at known rates.
/// </summary>
internal sealed record BindingSimulation(double OnRate, double OffRate, int LigandCount = 1, bool IsPeptide = false)
{
    public const double Side = 6;

    private const int RingSize = 8;

    private const double SecondsPerFrame = 1e-9;

    public int WaterCount { get; init; }

    /// <summary>In M.</summary>
    public double Concentration => LigandCount / (Side * Side * Side * 1e-24 * 6.02214076e23);

    /// <summary>In kJ/mol at 300 K.</summary>
    public double FreeEnergy => -8.314462618e-3 * 300 * Math.Log(OnRate / OffRate);

    /// <summary>Runs that start free, with state 1 for bound and 0 for free.</summary>
    public DiscreteTrajectory[] Run(int runCount, int frameCount, int seed)
    {
        var topology = new Topology("pocket.pdb", Atoms(), Frame(isBound: true, new RandomStream(0)));
        double binding = OnRate * Concentration * SecondsPerFrame;
        double unbinding = OffRate * SecondsPerFrame;
        double relaxed = 1 - Math.Exp(-(binding + unbinding));
        DiscreteTrajectory One(int run)
        {
            var random = new RandomStream(seed, run);
            var states = new int[frameCount];
            for (int t = 1; t < frameCount; t++)
            {
                double leaving = (states[t - 1] == 0 ? binding : unbinding) / (binding + unbinding) * relaxed;
                states[t] = random.NextDouble() < leaving ? 1 - states[t - 1] : states[t - 1];
            }

            var frames = new BoxedFrames([.. states.Select(state => Frame(state == 1, random))]);
            var coordinates = new Trajectory($"run{run}", frames, new Timing(1, "ns"), topology.Columns)
            {
                Topology = topology,
            };
            return DiscreteTrajectory.Assigned(coordinates, states, null);
        }

        return [.. Enumerable.Range(0, runCount).Select(One)];
    }

    private Atom[] Atoms()
    {
        List<Atom> atoms = [];
        for (int i = 0; i < RingSize; i++)
            atoms.Add(new Atom(i, "CA", "C", "GLY", i + 1, i, "A", 0));
        for (int copy = 0; copy < LigandCount; copy++)
        {
            for (int k = 0; k < 6; k++)
            {
                int residue = RingSize + (IsPeptide ? k : copy);
                string name = IsPeptide ? "CA" : $"C{k + 1}";
                atoms.Add(new Atom(atoms.Count, name, "C", IsPeptide ? "ALA" : "LIG", residue + 1, residue, "B", 1));
            }
        }

        for (int water = 0; water < WaterCount; water++)
        {
            int residue = atoms[^1].ResidueIndex + 1;
            atoms.Add(new Atom(atoms.Count, "O", "O", "HOH", residue + 1, residue, "C", 2));
        }

        return [.. atoms];
    }

    /// <summary>The ring lies round a corner of the box, so contacts cross its faces.</summary>
    private float[] Frame(bool isBound, RandomStream random)
    {
        List<double> values = [];
        for (int i = 0; i < RingSize; i++)
        {
            double radius = i < 3 ? 0.45 : 0.5;
            values.AddRange(radius * double.CosPi(i / 4.0), radius * double.SinPi(i / 4.0), 0);
        }

        double Away() => 2 + 2 * random.NextDouble();
        for (int copy = 0; copy < LigandCount; copy++)
        {
            double[] start = isBound && copy == LigandCount - 1 ? [Side, 0, 0] : [Away(), Away(), Away()];
            for (int k = 0; k < 6; k++)
                values.AddRange(start[0], start[1], start[2] + k * (IsPeptide ? 0.38 : 0.15));
        }

        values.AddRange(Enumerable.Repeat(1.0, 3 * WaterCount));
        return [.. values.Select(value => (float)value)];
    }

    private sealed class BoxedFrames(float[][] frames) : FrameSource
    {
        public override int FrameCount => frames.Length;

        public override int Dimension => frames[0].Length;

        public override bool HasBox => true;

        public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
        {
            boxes.Fill(PeriodicBox.FromLengthsAndAngles(Side, Side, Side, 90, 90, 90));
            for (int i = 0; i < range.Count; i++)
                frames[range[i]].CopyTo(values[(i * Dimension)..]);
        }
    }
}
