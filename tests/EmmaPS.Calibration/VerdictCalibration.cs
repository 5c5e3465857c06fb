namespace EmmaPS.Calibration;

/// <summary>Whether the automatic analysis is right when it says Supported, and says so when it could.</summary>
internal static class VerdictCalibration
{
    private const int RunCount = 20;

    /// <summary>A run with this many transitions is well sampled.</summary>
    private const int AmpleTransitions = 50;

    private const double LeastRight = 0.9;
    private const double LeastSupported = 0.8;

    /// <summary>The lengths of the data, in units of t₂.</summary>
    private static readonly int[] Lengths = [10, 100, 300];

    /// <summary>Prints one row per system and length, and returns what falls short of the aims.</summary>
    public static IEnumerable<string> Run(LatticeSystem[] systems)
    {
        if (systems.Length == 0)
            yield break;
        Console.WriteLine(
            $"Verdicts, from {RunCount} runs each: those that are Supported, and of them those whose intervals hold."
        );
        Console.WriteLine($"{"System", -28} Data Transitions Supported  t2 All populations");
        List<(LatticeSystem System, VerdictRun Run)> all = [];
        foreach (var (system, length, runs) in Analyses(systems))
        {
            var supported = Array.FindAll(runs, run => run.IsSupported);
            Console.WriteLine(
                $"{system.Label, -28} {length, 4} {runs.Average(run => run.TransitionCount), 11:0} {supported.Length, 9} "
                    + $"{supported.Count(run => run.Timescale!.HoldsExact), 3} {supported.Count(run => run.HoldsAllPopulations), 15}"
            );
            all.AddRange(runs.Select(run => (system, run)));
        }

        foreach (var group in all.GroupBy(entry => entry.System.WasTunedOn))
        {
            var supported = group.Select(entry => entry.Run).Where(run => run.IsSupported).ToList();
            double timescales = Outcome.Coverage(supported.Select(run => run.Timescale!));
            double populations = Outcome.Coverage(supported.SelectMany(run => run.Populations));
            double both = Share(supported, run => run.Timescale!.HoldsExact && run.HoldsAllPopulations);

            // No model of trajectories that lack the slowest coordinate should be supported.
            var wellSampled = group.Where(entry =>
                !entry.System.HidesY && entry.Run.TransitionCount >= AmpleTransitions
            );
            double kept = Share([.. wellSampled.Select(entry => entry.Run)], run => run.IsSupported);
            string summary =
                $"{(group.Key ? "Tuning" : "Other")} systems: of {supported.Count} Supported runs, {timescales:P1} hold t2, "
                + $"{populations:P1} of the populations are held, and {both:P1} hold everything at once; "
                + $"{kept:P1} of the well-sampled runs are Supported.";
            Console.WriteLine(summary);
            if (timescales < LeastRight || populations < LeastRight || kept < LeastSupported)
                yield return summary;
        }
    }

    /// <summary>The same for systems with no barrier, none of which may be supported or given a model with sets.</summary>
    public static IEnumerable<string> RunWithoutBarrier(LatticeSystem[] systems)
    {
        if (systems.Length == 0)
            yield break;
        Console.WriteLine($"Diffusion with no barrier, from {RunCount} runs each.");
        Console.WriteLine($"{"System", -28} Data Supported With sets Too few data");
        foreach (var (system, length, runs) in Analyses(systems))
        {
            int supported = runs.Count(run => run.IsSupported);
            int refused = runs.Count(run => run.Status == AnalysisStatus.InsufficientData);
            int withSets = runs.Count(run => run.HasSets && run.Status != AnalysisStatus.InsufficientData);
            Console.WriteLine($"{system.Label, -28} {length, 4} {supported, 9} {withSets, 9} {refused, 12}");
            if (withSets > 0)
                yield return $"{system.Name} gets metastable sets in {withSets} runs of {length} timescales.";
        }
    }

    private static double Share(List<VerdictRun> runs, Predicate<VerdictRun> holds) =>
        (double)runs.FindAll(holds).Count / runs.Count;

    private static IEnumerable<(LatticeSystem System, int Length, VerdictRun[] Runs)> Analyses(LatticeSystem[] systems)
    {
        foreach (var system in systems)
        {
            var simulator = new Simulator(system);
            foreach (int length in Lengths)
            {
                // Each length has seeds of its own, so that its runs are not the beginnings of the longer ones.
                var trial = new VerdictTrial(simulator, length);
                yield return (
                    system,
                    length,
                    new RunContext().Map("Simulating", RunCount, run => trial.Run(1000 * length + run))
                );
            }
        }
    }
}
