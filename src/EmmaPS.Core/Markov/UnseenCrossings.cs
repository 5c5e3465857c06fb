namespace EmmaPS;

/// <summary>
/// Resampling can only reweight the crossings that happened. After n of them it gives a gamma distribution of shape n
/// for the rate, whose upper end is too low, and is 0 for a way back that was never seen. The exact upper end has the
/// shape n + 1. So every other sample gets one more crossing, which gives the mid-P interval of a Poisson count.
/// </summary>
internal sealed class UnseenCrossings
{
    /// <summary>Beyond this many crossings each way, half a crossing moves a rate by less than 2%.</summary>
    private const double AmpleCrossings = 30;

    /// <summary>The slowest processes that are looked at.</summary>
    public const int MostProcesses = 5;

    /// <summary>The counts of one crossing, for each direction of each rarely seen process.</summary>
    private readonly List<SparseMatrix> crossings = [];

    /// <param name="spectrum">Of the estimate, by falling real part.</param>
    /// <param name="pairsPerCrossing">The counts that one crossing leaves.</param>
    public UnseenCrossings(SparseMatrix counts, double pairsPerCrossing, MarkovChain estimate, Spectrum spectrum)
    {
        for (int process = 1; process < spectrum.Values.Length; process++)
        {
            // What decays within one lag is no crossing.
            if (spectrum.Values[process].Real < 1 / Math.E)
                break;
            var sides = ProcessSides.Of(estimate, spectrum, process);
            if (RarerDirection(counts, sides.Progress) >= AmpleCrossings * pairsPerCrossing)
                continue;
            var forward = OneCrossing(estimate, sides.Progress, pairsPerCrossing);
            crossings.AddRange(forward, forward.Transpose());
        }
    }

    public SparseMatrix AddTo(SparseMatrix counts, RandomStream random)
    {
        SparseMatrix? added = null;
        foreach (var crossing in crossings)
        {
            if (random.NextDouble() < 0.5)
                continue;
            double weight = random.NextGamma(1);
            var weighted = crossing.Map((_, _, count) => weight * count);
            added = added?.Add(weighted) ?? weighted;
        }

        return added is null ? counts : counts.Add(added);
    }

    /// <summary>
    /// Σ cᵢⱼ (Δ progress)² in the direction with less of it. A flicker at the border adds next to nothing.
    /// </summary>
    private static double RarerDirection(SparseMatrix counts, double[] progress)
    {
        double forward = 0;
        double backward = 0;
        foreach (var (from, to, count) in counts.Entries())
        {
            double step = progress[to] - progress[from];
            if (step > 0)
                forward += count * step * step;
            else
                backward += count * step * step;
        }

        return Math.Min(forward, backward);
    }

    /// <summary>
    /// The counts that one crossing leaves on average: the net flow of transition path theory, πᵢ pᵢⱼ (qⱼ − qᵢ) where
    /// the progress q rises, scaled so that each lag's worth of pairs makes the whole way from 0 to 1.
    /// </summary>
    private static SparseMatrix OneCrossing(MarkovChain estimate, double[] progress, double pairsPerCrossing)
    {
        var flows = estimate.Flows();
        double Rise(int from, int to) => Math.Max(0, progress[to] - progress[from]);
        var netFlows = flows.Add(flows.Transpose()).Map((from, to, flow) => flow * Rise(from, to));
        double way = netFlows.Entries().Sum(entry => entry.Value * Rise(entry.Row, entry.Column));
        var rising = netFlows.Entries().Where(entry => entry.Value > 0);
        return SparseMatrix.FromEntries(
            estimate.Size,
            rising.Select(entry => entry with { Value = entry.Value / way * pairsPerCrossing })
        );
    }
}
