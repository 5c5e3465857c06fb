namespace EmmaPS;

/// <summary>The chains that a model's estimator gives on resampled counts of its own trajectories.</summary>
internal sealed class ResampledChains
{
    /// <summary>A sample's populations are solved to this relative change, which is far below their spread.</summary>
    private const double SampleTolerance = 1e-2;

    private const int MostIterations = 200;

    /// <summary>Rounds of <see cref="ReversibleLikelihood.Balanced"/> before Newton's method.</summary>
    private const int BalancingRounds = 3;

    private readonly BlockBootstrap bootstrap;
    private readonly UnseenCrossings unseen;
    private readonly bool isReversible;

    /// <summary>The estimate's own u = ln(c / π), as in <see cref="ReversibleLikelihood"/>.</summary>
    private readonly double[] estimated;

    private readonly Overfit? overfit;

    /// <param name="counts">Counted from trajectories.</param>
    /// <param name="kept">The positions of the model's states in the counts.</param>
    /// <param name="estimate">The model's own chain.</param>
    public ResampledChains(CountMatrix counts, int[] kept, MarkovChain estimate, bool isReversible, RunContext run)
    {
        this.isReversible = isReversible;
        var spectrum = new Spectrum(estimate, UnseenCrossings.MostProcesses + 1, run, SpectrumOrder.RealPart);
        int blockLength = BlockBootstrap.BlockLength(counts, estimate.Size, spectrum);
        bootstrap = new BlockBootstrap(counts, kept, blockLength, run);
        unseen = new UnseenCrossings(bootstrap.Counts, bootstrap.CountsPerLag, estimate, spectrum);
        estimated = [.. bootstrap.Counts.RowSums().Select((sum, state) => Math.Log(sum / estimate.Stationary[state]))];
        overfit = isReversible ? Overfit.Of(bootstrap.Trajectories, counts.Lag, estimate, spectrum, blockLength) : null;
    }

    /// <summary>The counts, scaled so that one crossing of a barrier adds 1.</summary>
    public SparseMatrix IndependentCounts() => bootstrap.Counts.Map((_, _, value) => value / bootstrap.CountsPerLag);

    public MarkovChain Draw(RandomStream random, RunContext run)
    {
        var resampled = unseen.AddTo(bootstrap.Draw(random), random);
        return isReversible ? FitReversible(resampled, run) : MarkovChain.FromMatrix(resampled.NormalizeRows(), run);
    }

    private MarkovChain FitReversible(SparseMatrix counts, RunContext run)
    {
        var likelihood = new ReversibleLikelihood(counts);
        double[] start = estimated;
        for (int round = 0; round < BalancingRounds; round++)
            start = likelihood.Balanced(start);
        var (fitted, _, _) = likelihood.Minimize(MostIterations, SampleTolerance, run, start);
        return MarkovChain.FromFlows(overfit?.Flows(likelihood, estimated, fitted) ?? likelihood.Flows(fitted));
    }
}
