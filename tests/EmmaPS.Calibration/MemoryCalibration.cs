namespace EmmaPS.Calibration;

/// <summary>
/// How often the 95% intervals of memory models hold the exact answer, with the lags and the window that they choose.
/// Six states in a row are lumped into three sets, whose borders are often crossed back.
/// </summary>
internal static class MemoryCalibration
{
    private const int SampleCount = 60;
    private const double Confidence = 0.95;

    /// <summary>By this lag the three fast processes, of 11 frames or less, have decayed to 1e-12.</summary>
    private const int LateLag = 300;

    private static readonly double[] Weights = [10, 1, 1, 6, 1, 8];

    /// <summary>The equilibrium flow from each state to the next, in the units of the weights.</summary>
    private static readonly double[] Flows = [0.08, 0.03, 0.08, 0.08, 0.02];

    private static readonly int[] SetOf = [0, 0, 1, 1, 1, 2];

    /// <summary>The shortfalls; none if <paramref name="filter"/> leaves this part out.</summary>
    public static List<string> Run(string filter)
    {
        if (!"Memory".Contains(filter, StringComparison.OrdinalIgnoreCase))
            return [];
        double[] exact = ExactAnswers();
        return EnsembleCoverage.Measure(
            "Memory",
            [
                ("one run of 400 t₂", random => Trial(1, 222_000, exact, random)),
                ("two runs of 30 t₂", random => Trial(2, 16_700, exact, random)),
                ("300 runs of t₂ / 2 from the last set", random => Trial(300, 280, exact, random)),
                ("1,500 runs of t₂ / 2 from the last set", random => Trial(1500, 280, exact, random)),
            ]
        );
    }

    private static double Probability(int from, int to)
    {
        if (from == to)
            return 1 - Probability(from, from - 1) - Probability(from, from + 1);
        bool isNeighbour = Math.Abs(from - to) == 1 && to >= 0 && to < Weights.Length;
        return isNeighbour ? Flows[Math.Min(from, to)] / Weights[from] : 0;
    }

    /// <summary>
    /// t₂ and t₃ of the six states, the population of set 0, and the limit of the passage time from 2 to 0.
    /// </summary>
    private static double[] ExactAnswers()
    {
        var build = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build;
        var chain = build.Dense(Weights.Length, Weights.Length, Probability);
        var members = build.Dense(Weights.Length, 3, (state, set) => SetOf[state] == set ? 1 : 0);
        var before = members.Transpose() * build.DenseOfDiagonalArray(Weights) * chain.Power(LateLag);
        var longTime = (before * members).Inverse() * before * chain * members;
        var outside = build.DenseIdentity(2) - longTime.SubMatrix(1, 2, 1, 2);
        var values = MatrixFunctions.Eigenvalues(chain);
        double population = (Weights[0] + Weights[1]) / Weights.Sum();
        return
        [
            Spectrum.Timescale(values[1]),
            Spectrum.Timescale(values[2]),
            population,
            outside.Inverse().RowSums()[1],
        ];
    }

    private static IEnumerable<(string, bool)> Trial(int runCount, int frameCount, double[] exact, RandomStream random)
    {
        var run = new RunContext(1);
        DiscreteTrajectory[] runs = [.. Enumerable.Range(0, runCount).Select(_ => Simulate(frameCount, random))];
        var estimator = new MemoryEstimator { SampleCount = SampleCount, Seed = random.Next(int.MaxValue) };
        if (Estimate(estimator, runs, run) is not { } memory)
            yield break;
        var model = memory.LongTimeModel;
        var timescales = memory.Timescales(2, Confidence, run);
        var population = StatePopulation.Of(model, [0], default, Confidence, run).Single();
        var passage = PassageTime.Of(model, [Reaction.BetweenStates(model, [2], [0])], Confidence, run).Single();
        yield return ("t₂", EnsembleCoverage.Holds(timescales[0].Lower, timescales[0].Upper, exact[0]));
        yield return ("t₃", EnsembleCoverage.Holds(timescales[1].Lower, timescales[1].Upper, exact[1]));
        if (model.SampleCount == 0)
            yield break;
        yield return ("population", EnsembleCoverage.Holds(population.Lower, population.Upper, exact[2]));
        yield return ("passage time", EnsembleCoverage.Holds(passage.Lower, passage.Upper, exact[3]));
    }

    /// <summary>Null where the data are refused, as those without a way out of some set are.</summary>
    private static MemoryModel? Estimate(MemoryEstimator estimator, DiscreteTrajectory[] runs, RunContext run)
    {
        try
        {
            return estimator.Estimate(runs, null, run);
        }
        catch (EmmaException failure) when (failure.Id is "UnphysicalFit" or "NotConnected")
        {
            return null;
        }
    }

    /// <summary>Every run starts in the last state.</summary>
    private static DiscreteTrajectory Simulate(int frameCount, RandomStream random)
    {
        var sets = new int[frameCount];
        int state = Weights.Length - 1;
        for (int frame = 0; frame < frameCount; frame++)
        {
            sets[frame] = SetOf[state];
            double draw = random.NextDouble();
            if (draw < Probability(state, state - 1))
                state--;
            else if (1 - draw < Probability(state, state + 1))
                state++;
        }

        return new DiscreteTrajectory("run", sets, Timing.Frames);
    }
}
