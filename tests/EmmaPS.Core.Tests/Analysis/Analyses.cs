namespace EmmaPS.Tests;

/// <summary>Automatic analyses with few posterior samples.</summary>
internal static class Analyses
{
    private static readonly AnalysisOptions Quick = new() { Seed = 1, SampleCount = 2 };

    public static MarkovAnalysis OfStates(params int[][] trajectories) =>
        AutomaticAnalysis.OfStates([.. trajectories.Select(labels => Sample.States(labels))], Quick, new RunContext());

    public static MarkovAnalysis OfFrames(int dimension, params float[][] trajectories) =>
        AutomaticAnalysis.OfFrames(
            [.. trajectories.Select(values => Sample.Frames(values, dimension))],
            Quick,
            new RunContext()
        );
}
