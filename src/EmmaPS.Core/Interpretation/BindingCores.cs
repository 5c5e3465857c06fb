namespace EmmaPS;

/// <summary>
/// The bound and the free states without their edges. Sets border on each other, so a ligand that has only reached the
/// edge of one often falls straight back. Counting that as an arrival would make both rates too high.
/// </summary>
internal static class BindingCores
{
    /// <summary>
    /// A state whose passage time to the other end is a share q of its set's falls straight back with a probability of
    /// about 1 − q. One time in ten is allowed, which leaves room for the noise in the times.
    /// </summary>
    private const double LeastShareOfPassageTime = 0.9;

    /// <summary>
    /// A state that reaches the bound pose in this share of the free ligand's time is more bound than free.
    /// </summary>
    private const double MostShareOfBindingTime = 0.5;

    /// <summary>
    /// Without sets, the contacts of single states pick out only a part of a loose complex. This adds the states that
    /// soon return to that part, so that their population counts as bound.
    /// </summary>
    public static BindingEnds WithWholeBasin(BindingEnds ends, MarkovModel model, RunContext run)
    {
        var chain = model.Chain;
        int[] bound = BindingEstimation.PositionsIn(model, ends.Bound);
        int[] free = BindingEstimation.PositionsIn(model, ends.Free);
        double[] steps = chain.PassageSteps(bound, run);
        double mostSteps = MostShareOfBindingTime * Median(steps, free, chain);
        int[] near = Array.FindAll(chain.Complement([.. bound, .. free]), state => steps[state] < mostSteps);
        return ends with { Bound = [.. ends.Bound.Concat(model.Index.LabelsAt(near)).Order()] };
    }

    /// <param name="sets">Each keeps a core of its own. Without sets, each end counts as one.</param>
    public static BindingEnds Of(BindingEnds ends, MarkovModel model, MetastableSets? sets, RunContext run)
    {
        int[] bound = BindingEstimation.PositionsIn(model, ends.Bound);
        int[] free = BindingEstimation.PositionsIn(model, ends.Free);
        int[] edges = [.. EdgeOf(bound, free, model.Chain, sets, run), .. EdgeOf(free, bound, model.Chain, sets, run)];
        return ends.Without([.. model.Index.LabelsAt(edges)], model.Counts!.DiscreteTrajectories);
    }

    private static IEnumerable<int> EdgeOf(
        int[] end,
        int[] otherEnd,
        MarkovChain chain,
        MetastableSets? sets,
        RunContext run
    )
    {
        double[] steps = chain.PassageSteps(otherEnd, run);
        IEnumerable<int> EdgeOfSet(int[] states)
        {
            double leastSteps = LeastShareOfPassageTime * Median(steps, states, chain);
            return states.Where(state => steps[state] < leastSteps);
        }

        return end.GroupBy(state => sets?.SetOf[state]).SelectMany(set => EdgeOfSet([.. set]));
    }

    /// <summary>
    /// Weighted by population, so a core holds at least half of its set, whatever a rare trap in it does.
    /// </summary>
    private static double Median(double[] values, int[] states, MarkovChain chain)
    {
        int[] rising = [.. states.OrderBy(state => values[state])];
        double half = chain.Population(states) / 2;
        double below = 0;
        foreach (int state in rising)
        {
            below += chain.Stationary[state];
            if (below >= half)
                return values[state];
        }

        return values[rising[^1]];
    }
}
