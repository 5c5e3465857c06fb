namespace EmmaPS;

/// <summary>How the transitions between metastable sets are found.</summary>
public enum MacrostateMethod
{
    /// <summary>Projects the model of the states, so that fast recrossings of a border do not count.</summary>
    HummerSzabo,

    /// <summary>Counts the transitions between sets in the trajectories.</summary>
    Recount,
}

/// <summary>Markov models whose states are the numbers of metastable sets.</summary>
internal static class MacrostateModel
{
    /// <summary>A probability that is negative by less is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A timescale that moves by less than this share when negatives are raised is left so: few data give it better.
    /// </summary>
    private const double ToleratedShift = 0.05;

    /// <summary>Estimates anew from the transitions between the sets.</summary>
    /// <param name="lag">In frames; by default that of the model.</param>
    public static MarkovModel Recount(MetastableSets sets, int? lag, RunContext run)
    {
        var model = sets.Model;
        var counts = model.Counts
            ?? throw EmmaException.Argument(
                "NoTrajectories",
                "The model was made from a matrix, so there is nothing to count. Use -Method HummerSzabo."
            );
        if (sets.DiscreteTrajectories.Count > 0)
            return Reestimation.FromTrajectories(model, sets.DiscreteTrajectories, lag ?? model.Lag, run);
        return (lag ?? model.Lag) == model.Lag
            ? Reestimation.FromCounts(model, Lumped(sets, counts), run)
            : throw EmmaException.Argument(
                "NoTrajectories",
                "The counts were given as numbers, so they cannot be taken at another -Lag. Leave it out."
            );
    }

    /// <summary>Projects the model and each of its posterior samples.</summary>
    public static MarkovModel Project(MetastableSets sets, RunContext run)
    {
        var model = sets.Model;
        var flows = HummerSzabo.Flows(model.Chain, sets.Positions, run);
        var raised = HummerSzabo.ChainOf(HummerSzabo.WithoutNegatives(flows), model.IsReversible, run);
        int wanted = RaisingShiftsSlowest(flows) ? ImpliedTimescale.DefaultCount : 0;
        var (chain, restored) = Mend(flows, wanted, model.IsReversible, run);
        CheckNegatives(sets, flows, raised, restored, run);
        MarkovChain ProjectSample(MarkovChain sample) =>
            Mend(HummerSzabo.Flows(sample, sets.Positions, run), restored, sample.IsReversible, run).Chain;
        var counts = model.Counts is null ? null : Lumped(sets, model.Counts);
        run.Note($"Projected {Phrase.Count(model.StateCount, "state")} onto {Phrase.Count(sets.SetCount, "set")}.");
        return new MarkovModel(StateIndex.Consecutive(sets.SetCount), chain, model.Lag, model.Timing)
        {
            Converged = model.Converged,
            StateNames = sets.Names,
            Counts = counts,
            CountFraction = model.CountFraction,
            Posterior = model.Posterior is { } posterior
                ? posterior with
                {
                    Chains = run.Map("Projecting samples", model.SampleCount, i => ProjectSample(posterior.Chains[i])),
                }
                : null,
            Reweighted = model.Reweighted is { } frames ? Lumped(sets, frames) : null,
        };
    }

    private static bool RaisingShiftsSlowest(DenseMatrix flows)
    {
        if (flows.Values.All(flow => flow >= 0))
            return false;
        double[] exact = TimescaleRestoration.SlowRates(flows, 1);
        double[] raised = TimescaleRestoration.SlowRates(HummerSzabo.WithoutNegatives(flows), 1);
        return exact.Zip(raised).Any(rates => Math.Abs(rates.First / rates.Second - 1) > ToleratedShift);
    }

    /// <summary>
    /// The chain without negative flows, with as many of the <paramref name="wanted"/> slowest timescales restored as
    /// can be.
    /// </summary>
    public static (MarkovChain Chain, int Restored) Mend(
        DenseMatrix flows,
        int wanted,
        bool isReversible,
        RunContext run
    )
    {
        var raised = HummerSzabo.WithoutNegatives(flows);
        double[] rates = wanted > 0 ? TimescaleRestoration.SlowRates(flows, wanted) : [];
        for (int count = rates.Length; count > 0; count--)
        {
            if (TimescaleRestoration.Fit(raised, rates[..count], isReversible, run) is { } fitted)
                return (HummerSzabo.ChainOf(fitted, isReversible, run), count);
        }

        return (HummerSzabo.ChainOf(raised, isReversible, run), 0);
    }

    /// <summary>The same frames with the same weights, labelled by set.</summary>
    private static ReweightedFrames Lumped(MetastableSets sets, ReweightedFrames frames)
    {
        var model = sets.Model;
        int[] PositionsIn(DiscreteTrajectory trajectory) => model.Index.Encode(trajectory.Labels);
        double[][] Shares()
        {
            int[][] positions = [.. frames.Labels.Select(PositionsIn)];
            var frameCounts = new double[model.StateCount];
            foreach (int state in positions.SelectMany(states => states).Where(state => state >= 0))
                frameCounts[state]++;

            // The mean weight of a frame is πᵢ / Nᵢ in state i, and Σπᵢ / ΣNᵢ in its set.
            double[] setMeans =
            [
                .. sets.Positions.Select(states =>
                    model.Chain.Population(states) / states.Sum(state => frameCounts[state])
                ),
            ];
            double[] factors =
            [
                .. frameCounts.Select(
                    (count, state) => model.Chain.Stationary[state] / count / setMeans[sets.SetOf[state]]
                ),
            ];
            return
            [
                .. frames
                    .Shares()
                    .Zip(positions, (shares, states) =>
                        shares.Zip(states, (share, state) => state < 0 ? 0 : share * factors[state]).ToArray()
                    ),
            ];
        }

        int SetAt(int state) => state < 0 ? DiscreteTrajectory.Unassigned : sets.SetOf[state];
        DiscreteTrajectory BySet(DiscreteTrajectory trajectory) =>
            trajectory.Relabel(Array.ConvertAll(PositionsIn(trajectory), SetAt), sets);
        return new ReweightedFrames([.. frames.Labels.Select(BySet)], Shares);
    }

    /// <summary>The model's counts summed over the states of each set.</summary>
    private static CountMatrix Lumped(MetastableSets sets, CountMatrix counts)
    {
        SparseMatrix Sum(SparseMatrix matrix) =>
            sets.Model.Index.Reindex(matrix, counts.Index).Lump(sets.SetOf, sets.SetCount);
        return new CountMatrix(
            StateIndex.Consecutive(sets.SetCount),
            Sum(counts.Observed),
            counts.Lag,
            counts.Timing,
            counts.CountMode,
            sets.DiscreteTrajectories,
            counts.Prior,
            counts.Neighbours is null ? null : Sum(counts.Neighbours)
        );
    }

    /// <summary>
    /// Refuses a projection that cannot be mended with its populations kept, and says what mending the others has
    /// changed.
    /// </summary>
    private static void CheckNegatives(
        MetastableSets sets,
        DenseMatrix flows,
        MarkovChain mended,
        int restored,
        RunContext run
    )
    {
        double[] populations = [.. sets.Positions.Select(sets.Model.Chain.Population)];
        var exact = SparseMatrix.FromDense(flows).NormalizeRows();
        var negative = exact.Entries().Where(entry => entry.Value < -Rounding).OrderBy(entry => entry.Value).ToList();
        if (negative.Count == 0)
            return;
        var fleeting = Enumerable.Range(0, sets.SetCount).Where(set => mended.Matrix[set, set] == 0).ToList();
        if (fleeting.Count > 0)
        {
            string leftAtOnce = Phrase.List(fleeting.Select(sets.Names.Label));
            throw EmmaException.Input(
                "NotMetastable",
                $"The projection leaves no probability of staying in set {leftAtOnce}, "
                    + "which is not metastable at this lag. Use fewer sets, a shorter lag or -Method Recount."
            );
        }

        double Slowest(MarkovChain chain) =>
            sets.Model.LagTime * Spectrum.Timescale(new Spectrum(chain, 2, run).Values[1]);
        double before = Slowest(new MarkovChain(exact, populations, mended.IsReversible));
        double after = Slowest(mended);
        string remedy =
            restored > 0
                ? $" The other flows were then rescaled, which restores {Phrase.Count(restored, "timescale")}, "
                    + "from the slowest on."
                : "";
        run.Warn(
            "The projection has "
                + $"{Phrase.Count(negative.Count, "negative probability", "negative probabilities")}, "
                + $"down to {negative[0].Value:G3} from set {negative[0].Row} to set {negative[0].Column}. "
                + "They were set to 0 with the populations kept, which changes the slowest timescale from "
                + $"{before:G5} to {after:G5} {sets.Model.TimeUnit}.{remedy}"
        );
    }
}
