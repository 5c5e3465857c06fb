namespace EmmaPS.Calibration;

/// <summary>How often the 95% intervals of hidden models hold the exact answer, and how wide they are.</summary>
internal static class HiddenCalibration
{
    private const int RunCount = 200;

    /// <summary>A cell is judged if its runs hold this many transitions on average.</summary>
    private const int FewestTransitions = 20;

    private const double LeastCoverage = 0.88;
    private const double LeastMeanCoverage = 0.92;
    private const double MostMeanCoverage = 0.98;
    private const double WidestInterval = 1.5;

    /// <summary>
    /// Prints one row per cell whose name has the <paramref name="filter"/>, and returns the shortfalls.
    /// </summary>
    public static List<string> Run(string filter)
    {
        var chosen = Cells().Where(cell => $"Hidden: {cell.Name}".Contains(filter, StringComparison.OrdinalIgnoreCase));
        List<string> shortfalls = [];
        List<(string Kind, double Coverage, double Width)> judged = [];
        foreach (var (name, trial) in chosen)
        {
            var runs = new RunContext().Map("Simulating", RunCount, trial().Run);
            double transitions = runs.Average(run => run.TransitionCount);
            bool isJudged = transitions >= FewestTransitions;
            string row = $"Hidden: {name, -38} {transitions, 4:0} transitions";
            foreach (var kind in Quantities(runs).GroupBy(quantity => quantity.Kind))
            {
                double coverage = kind.Min(quantity => quantity.Coverage);
                double width = kind.Max(quantity => quantity.Width);
                row += $"  {kind.Key} {100 * coverage, 5:0.0} {width:0.00}";
                if (!isJudged)
                    continue;
                judged.AddRange(kind);
                if (coverage < LeastCoverage || width > WidestInterval)
                    shortfalls.Add($"Hidden: {name}, {kind.Key}: coverage {coverage:P1}, width {width:0.00}.");
            }

            Console.WriteLine(row + (isJudged ? "" : "  not judged"));
        }

        foreach (var kind in judged.GroupBy(quantity => quantity.Kind))
        {
            double mean = kind.Average(quantity => quantity.Coverage);
            double worst = kind.Min(quantity => quantity.Coverage);
            double meanWidth = kind.Average(quantity => quantity.Width);
            double widest = kind.Max(quantity => quantity.Width);
            string line =
                $"Hidden models, {kind.Key}: coverage {mean:P1}, at worst {worst:P1}; "
                + $"width {meanWidth:0.00}, at most {widest:0.00}";
            Console.WriteLine(line);
            if (mean is < LeastMeanCoverage or > MostMeanCoverage)
                shortfalls.Add(line);
        }

        return shortfalls;
    }

    /// <summary>A trial is made only if it is chosen, since a lattice takes a while to solve.</summary>
    private static IEnumerable<(string Name, Func<HiddenTrial> Trial)> Cells()
    {
        double[] two = [0.7, 0.3];
        double[] three = [0.5, 0.2, 0.3];
        HiddenChainTrial[] chains =
        [
            new("2 states", 1, two, [0.008], 1) { RunLength = 700 },
            new("2 states, overlapping", 1, two, [0.005], 2.5) { RunLength = 2000 },
            new("2 states, overlapping, lag 8", 8, two, [0.004], 1.5) { RunLength = 1500 },
            new("2 states, lag of t2/2", 10, two, [0.01], 1) { RunLength = 1500 },
            new("2 states, one rare and brief", 1, [0.98, 0.02], [0.002], 1) { RunLength = 3000 },
            new("3 states, overlapping", 1, three, [0.005, 0.01], 1.5) { RunLength = 1500 },
            new("4 states, lag 3", 3, [0.3, 0.15, 0.2, 0.35], [0.008, 0.004, 0.008], 1.2) { RunLength = 2000 },
            new("swarm in 2 states", 1, [0.85, 0.15], [0.003], 1.5)
            {
                RunCount = 150,
                RunLength = 20,
                Starts = [0.3, 0.7],
            },
            new("swarm in 3 states, lag 2", 2, three, [0.005, 0.008], 1.2)
            {
                RunCount = 120,
                RunLength = 30,
                Starts = [0.2, 0.6, 0.2],
            },
            new("2 states, few transitions", 1, two, [0.004], 1.5) { RunLength = 400 },
            new("2 states, few brief visits", 2, [0.98, 0.02], [0.001], 0.8) { RunLength = 2000 },
        ];
        foreach (var chain in chains)
            yield return (chain.Name, () => chain);
        yield return ("lattice with two wells", () => Lattice(LatticeSystems.UnequalWells, 10, 10, 150));
        yield return ("lattice with three wells", () => Lattice(LatticeSystems.TriangleWells, 20, 10, 70));
    }

    private static HiddenLatticeTrial Lattice(LatticeSystem system, int clusters, int lagsPerTimescale, int timescales)
    {
        const int framesPerTimescale = 50;
        var simulator = new Simulator(system with { FramesPerTimescale = framesPerTimescale });
        return new HiddenLatticeTrial(new IntervalTrial(simulator, clusters, lagsPerTimescale, timescales));
    }

    private static IEnumerable<(string Kind, double Coverage, double Width)> Quantities(HiddenRun[] runs)
    {
        (string, Func<HiddenRun, Outcome[]>)[] kinds =
        [
            ("t2", run => [run.Timescale]),
            ("populations", run => run.Populations),
            ("passage times", run => run.PassageTimes),
            ("emissions", run => run.Emissions),
        ];
        foreach (var (kind, outcomesOf) in kinds)
        {
            for (int quantity = 0; quantity < outcomesOf(runs[0]).Length; quantity++)
            {
                Outcome[] outcomes = [.. runs.Select(run => outcomesOf(run)[quantity])];
                yield return (kind, Outcome.Coverage(outcomes), Outcome.RelativeWidth(outcomes));
            }
        }
    }
}
