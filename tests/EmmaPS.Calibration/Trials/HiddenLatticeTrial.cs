namespace EmmaPS.Calibration;

/// <summary>
/// Diffusion on a lattice, which no hidden model describes exactly, with one hidden state for each well.
/// </summary>
internal sealed record HiddenLatticeTrial(IntervalTrial Plain) : HiddenTrial(Plain.Simulator.System.Name, Plain.Lag)
{
    public override HiddenRun Run(int seed)
    {
        var run = new RunContext(threadCount: 1);
        var data = Plain.Simulate(seed);
        var clustering = Plain.Cluster(data, seed, run);
        var exact = new ExactAnswers(Plain.Simulator, clustering, run);
        int[][] wells = exact.ClustersOfWells();
        double[] OutputsOf(int[] well) =>
            [.. Enumerable.Range(0, clustering.ClusterCount).Select(label => well.Contains(label) ? 1.0 : 0)];
        var answers = new Answers(
            Plain.Simulator.Timescale,
            [.. wells.Select(exact.Population)],
            exact.PassageTime(wells[0], wells[^1], Lag),
            exact.PassageTime(wells[^1], wells[0], Lag),
            [.. wells.Select(OutputsOf)]
        );
        return Judge(clustering.DiscreteTrajectories, data.TransitionCount, answers, seed) with { Emissions = [] };
    }
}
