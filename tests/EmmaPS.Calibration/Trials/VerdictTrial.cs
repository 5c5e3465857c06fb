namespace EmmaPS.Calibration;

/// <summary>What the automatic analysis made of one simulated data set.</summary>
/// <param name="Populations">One per set of the analysis.</param>
internal sealed record VerdictRun(
    int TransitionCount,
    AnalysisStatus Status,
    Outcome? Timescale,
    Outcome[] Populations,
    string Description
)
{
    public bool IsSupported => Status == AnalysisStatus.Supported;

    public bool HoldsAllPopulations => Populations.All(population => population.HoldsExact);

    public bool HasSets => Populations.Length > 0;
}

/// <summary>Simulates a system and leaves every choice to the code behind Invoke-MarkovAnalysis.</summary>
/// <param name="Timescales">The length of the data, in units of t₂.</param>
internal sealed record VerdictTrial(Simulator Simulator, int Timescales)
{
    public VerdictRun Run(int seed)
    {
        var run = new RunContext(threadCount: 1);
        var data = Simulator.Simulate((int)(Timescales * Simulator.Timescale * Simulator.System.LengthFactor), seed);
        var analysis = AutomaticAnalysis.OfFrames(data.Trajectories, new AnalysisOptions { Seed = seed }, run);
        Outcome? timescale = null;
        if (analysis.Timescales is [var slowest, ..])
            timescale = new Outcome(Simulator.Timescale, slowest.Timescale, slowest.Lower, slowest.Upper);
        Outcome[] populations = [];
        if (analysis.MetastableSets is { } sets)
        {
            var exact = new ExactAnswers(Simulator, analysis.Clustering!, run);
            var rows = sets.Rows(Interval.DefaultConfidence, run);
            populations =
            [
                .. rows.Select(set => new Outcome(exact.Population(set.States), set.Population, set.Lower, set.Upper)),
            ];
        }

        return new VerdictRun(data.TransitionCount, analysis.Status, timescale, populations, analysis.Describe());
    }
}
