using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>The weight that TRAM gives to each frame of every run, in any one ensemble.</summary>
internal sealed class TramWeights
{
    private readonly IReadOnlyList<ThermodynamicEnsemble> ensembles;
    private readonly StateIndex index;
    private readonly TramSolution solution;
    private readonly SampledRun[] runs;

    public TramWeights(IReadOnlyList<ThermodynamicEnsemble> ensembles, StateIndex index, TramSolution solution)
    {
        this.ensembles = ensembles;
        this.index = index;
        this.solution = solution;
        var used = ensembles
            .SelectMany(ensemble => ensemble.Stretches)
            .ToLookup(stretch => stretch.Run, stretch => stretch.Frames);
        runs = [.. ensembles.SelectMany(ensemble => ensemble.Runs).Distinct().Where(used.Contains)];
        Labels = Array.ConvertAll(runs, run => Within(run.States, used[run])).AsReadOnly();
    }

    /// <summary>Frames of ensembles that were left out are unassigned.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> Labels { get; }

    /// <summary>See <see cref="ReweightedFrames.Shares"/>.</summary>
    public double[][] Shares(int ensemble)
    {
        int[][] positions = [.. Labels.Select(labels => index.Encode(labels.Labels))];
        double[] frameCounts = new double[index.Count];
        double[] parts = new double[ensembles.Count];
        foreach (int state in positions.SelectMany(states => states).Where(state => state >= 0))
            frameCounts[state]++;
        double Share(ReadOnlySpan<double> frame, int state)
        {
            var mixture = solution.Mixtures[state];
            double energy =
                ensembles[ensemble].Bias.Of(frame) + mixture.LogDensity(frame, parts.AsSpan(0, mixture.Biases.Length));
            return frameCounts[state] * Math.Exp(solution.Energies[state, ensemble] - energy);
        }

        return
        [
            .. runs.Zip(positions, (run, states) =>
                states.Select((state, frame) => state < 0 ? 0 : Share(run.Data.Values.Row(frame), state)).ToArray()
            ),
        ];
    }

    private static DiscreteTrajectory Within(DiscreteTrajectory whole, IEnumerable<FrameRange> ranges)
    {
        if (ranges.Sum(range => range.Count) == whole.FrameCount)
            return whole;
        int[] labels = [.. Enumerable.Repeat(DiscreteTrajectory.Unassigned, whole.FrameCount)];
        foreach (var (start, count, _) in ranges)
            Array.Copy(whole.Labels, start, labels, start, count);
        return whole.Relabel(labels, whole.Producer);
    }
}
