namespace EmmaPS;

/// <summary>One trajectory that a result rests on.</summary>
internal sealed record DataRead(string Name, int FrameCount, Timing Timing)
{
    public static DataRead[] Of(IEnumerable<DiscreteTrajectory> runs) =>
        [.. runs.Select(run => new DataRead(run.Name, run.FrameCount, run.Timing))];

    /// <summary>An analysis that stopped early has features, but no states.</summary>
    public static DataRead[] Of(AnalysisStages stages) =>
        stages.States.Length > 0
            ? Of(stages.States)
            : [.. stages.Features.Select(run => new DataRead(run.Name, run.FrameCount, run.Timing))];

    /// <summary>
    /// Such as "50 runs, 10,000 frames 1 ns apart, 10 µs in all". A wrong time step in the files scales every result,
    /// and shows here.
    /// </summary>
    public static string Summary(IReadOnlyList<DataRead> runs)
    {
        long frames = runs.Sum(run => (long)run.FrameCount);
        string amount = $"{Phrase.Count(runs.Count, "run")}, {Phrase.Count(frames, "frame")}";
        if (runs.Count == 0 || runs[0].Timing == Timing.Frames)
            return $"{amount}; the time step is not known";
        var timing = runs[0].Timing;
        string step = ReadableUnit.Exact(timing.Step, timing.Unit);
        string total = ReadableUnit.Estimate(timing.TimeOf(frames), timing.Unit);
        return $"{amount} {step} apart, {total} in all";
    }
}
