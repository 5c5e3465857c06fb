namespace EmmaPS.Calibration;

/// <summary>How often 95% intervals hold the exact answer, for hand-made models of each system.</summary>
internal static class IntervalCalibration
{
    private const int RunCount = 200;

    /// <summary>A cell is judged if its runs hold this many transitions on average, and its lag is on the plateau.</summary>
    private const int FewestTransitions = 20;

    /// <summary>A lag is on the plateau if endless data would give t₂ to within this share.</summary>
    private const double PlateauBias = 0.05;

    private const double LeastCoverage = 0.88;
    private const double LeastMeanCoverage = 0.92;
    private const double MostMeanCoverage = 0.98;
    private const double WidestInterval = 1.5;

    /// <summary>Clusters, t₂ over the lag, and the data in units of t₂. The systems take these in turn, three each.</summary>
    private static readonly (int Clusters, int LagsPerTimescale, int Timescales)[] Settings =
    [
        (50, 100, 300),
        (20, 3, 50),
        (100, 10, 100),
        (200, 11, 60),
        (20, 30, 300),
        (50, 5, 10),
        (100, 30, 60),
        (20, 3, 300),
        (50, 10, 20),
        (30, 100, 100),
        (50, 3, 100),
        (20, 10, 60),
    ];

    /// <summary>These take minutes, so only two systems get one.</summary>
    private static readonly (LatticeSystem System, int LagsPerTimescale, int Timescales)[] With500Clusters =
    [
        (LatticeSystems.MuellerBrown, 30, 100),
        (LatticeSystems.UnequalWells, 100, 100),
    ];

    /// <summary>Prints one row per cell, and returns what falls short of the aims.</summary>
    public static List<string> Run(LatticeSystem[] systems)
    {
        if (systems.Length == 0)
            return [];
        Console.WriteLine(
            $"Intervals, from {RunCount} runs each: coverage in %, and width over the real spread. * marks a tuning system."
        );
        Console.WriteLine(
            $"{"System", -28} Clusters  Lag  Data Transitions  Bias {"t2", 12} {"Populations", 12} {"Passages", 12}"
        );
        List<Cell> judged = [];
        foreach (var trial in systems.SelectMany(Trials))
        {
            var runs = new RunContext().Map("Simulating", RunCount, trial.Run);
            var cell = new Cell(trial, trial.LagBias(), runs);
            bool isJudged = cell.Transitions >= FewestTransitions && Math.Abs(cell.LagBias) <= PlateauBias;
            Console.WriteLine(cell.Row() + (isJudged ? "" : "  not judged"));
            if (isJudged)
                judged.Add(cell);
        }

        return [.. judged.SelectMany(Shortfalls), .. Summarize(judged)];
    }

    private static IEnumerable<IntervalTrial> Trials(LatticeSystem system)
    {
        const int settingsPerSystem = 3;
        var simulator = new Simulator(system);
        int first = Array.IndexOf(LatticeSystems.Metastable, system) * settingsPerSystem % Settings.Length;
        foreach (var (clusters, lags, timescales) in Settings.Skip(first).Take(settingsPerSystem))
            yield return new IntervalTrial(simulator, clusters, lags, timescales);
        foreach (var (_, lags, timescales) in With500Clusters.Where(entry => entry.System == system))
            yield return new IntervalTrial(simulator, 500, lags, timescales);
    }

    private static IEnumerable<string> Shortfalls(Cell cell)
    {
        foreach (var (name, quantities) in cell.Kinds)
        {
            double coverage = quantities.Min(Outcome.Coverage);
            double width = quantities.Max(Outcome.RelativeWidth);
            if (coverage < LeastCoverage || width > WidestInterval)
                yield return $"{cell.Name}, {name}: coverage down to {coverage:P1}, width up to {width:0.00}.";
        }
    }

    private static IEnumerable<string> Summarize(List<Cell> cells)
    {
        foreach (var group in cells.GroupBy(cell => cell.Trial.Simulator.System.WasTunedOn))
        {
            string systems = $"{group.Count()} cells of {(group.Key ? "tuning" : "other")} systems";
            foreach (
                var kind in group.SelectMany(cell => cell.Kinds).GroupBy(kind => kind.Name, kind => kind.Quantities)
            )
            {
                var quantities = kind.SelectMany(outcomes => outcomes).ToList();
                double mean = quantities.Average(Outcome.Coverage);
                Console.WriteLine(
                    $"{systems}, {kind.Key}: coverage {mean:P1}, at worst {quantities.Min(Outcome.Coverage):P1}; "
                        + $"width {quantities.Average(Outcome.RelativeWidth):0.00}, at most {quantities.Max(Outcome.RelativeWidth):0.00}"
                );
                if (mean is < LeastMeanCoverage or > MostMeanCoverage)
                    yield return $"{systems}, {kind.Key}: a mean coverage of {mean:P1}.";
            }
        }
    }

    /// <summary>All runs of one system with one setting.</summary>
    private sealed record Cell(IntervalTrial Trial, double LagBias, IntervalRun[] Runs)
    {
        public double Transitions => Runs.Average(run => run.TransitionCount);

        public string Name => $"{Trial.Simulator.System.Name} with {Trial.ClusterCount} clusters at lag {Trial.Lag}";

        /// <summary>For each kind of quantity, the outcomes of each quantity of that kind.</summary>
        public (string Name, Outcome[][] Quantities)[] Kinds =>
            [
                ("t2", ByQuantity(run => [run.Timescale])),
                ("populations", ByQuantity(run => run.Populations)),
                ("passage times", ByQuantity(run => run.PassageTimes)),
            ];

        /// <summary>Shows the worst quantity of each kind.</summary>
        public string Row()
        {
            var system = Trial.Simulator.System;
            var results = Kinds.Select(kind =>
                $"{100 * kind.Quantities.Min(Outcome.Coverage), 7:0.0} {kind.Quantities.Max(Outcome.RelativeWidth), 4:0.00}"
            );
            return $"{system.Label, -28} {Trial.ClusterCount, 8} {Trial.Lag, 4} {Trial.Timescales, 5} {Transitions, 11:0} "
                + $"{100 * LagBias, 4:0}% {string.Join(' ', results)}";
        }

        private Outcome[][] ByQuantity(Func<IntervalRun, Outcome[]> outcomesOf) =>
            [.. outcomesOf(Runs[0]).Select((_, quantity) => Runs.Select(run => outcomesOf(run)[quantity]).ToArray())];
    }
}
