namespace EmmaPS;

/// <summary>
/// Robust Perron cluster analysis (Deuflhard and Weber 2005). For a non-reversible model, a real basis of the leading
/// invariant subspace takes the place of the eigenvectors (Reuter et al. 2018).
/// </summary>
internal static class Pcca
{
    /// <summary>
    /// The shares of the population, in the rarest states, without which the simplex is fitted again.
    /// </summary>
    private static readonly double[] RareShares = [0.002, 0.01, 0.03];

    /// <summary>
    /// A second fit replaces the first only if it closes this much of the distance to the bound on metastability.
    /// </summary>
    private const double ClearGain = 0.1;

    /// <param name="setCount">By default, that with the widest gap in the spectrum.</param>
    public static MetastableSets Lump(MarkovModel model, int? setCount, RunContext run)
    {
        var (spectrum, count) = SlowProcesses(model, setCount, run);
        var basis = spectrum.RealBasis(count);
        if (basis.Count < count)
        {
            throw EmmaException.Input(
                "DefectiveMatrix",
                $"The transition matrix has no {count} independent slow eigenvectors. "
                    + "Ask for fewer sets, or use a reversible model."
            );
        }

        var memberships = Memberships(
            model,
            DenseMatrix.FromRows(basis).Transpose(),
            spectrum.Values.Take(count).Sum(value => value.Real),
            run
        );
        return new MetastableSets(model, memberships, Crisp(memberships, run), LumpingMethod.RobustPcca);
    }

    /// <summary>The spectrum to lump by and the number of sets, checked against each other.</summary>
    public static (Spectrum Spectrum, int SetCount) SlowProcesses(MarkovModel model, int? setCount, RunContext run)
    {
        if ((setCount ?? 2) > model.StateCount)
        {
            throw EmmaException.Argument(
                "TooManySets",
                $"A model of {Phrase.Count(model.StateCount, "state")} cannot be lumped into {setCount ?? 2} sets."
            );
        }

        int count = setCount ?? SpectralGap.Widest(model.Chain, run).SetCount;
        var spectrum = new Spectrum(model.Chain, count + 1, run, SpectrumOrder.RealPart);
        var last = spectrum.Values[count - 1];
        if (last.Imaginary > 0)
        {
            throw EmmaException.Argument(
                "ComplexPairSplit",
                $"{count} sets would split the complex pair of eigenvalues {last.Real:G4} ± "
                    + $"{last.Imaginary:G4}i, which is one cyclic process. "
                    + $"Use {(count > 2 ? $"{count - 1} or " : "")}{count + 1} sets, or a reversible model."
            );
        }

        double gap = SpectralGap.After(spectrum.Values, count);
        run.Note(
            $"{count} sets{(setCount is null ? ", chosen by the widest gap in the spectrum" : "")}: "
                + $"process {count} is {gap:G3} times as slow as the next."
        );
        if (gap < SpectralGap.ClearRatio)
        {
            run.Warn(
                $"The spectrum has no clear gap after {count} sets (the eigenvalues from process {count} on are "
                    + $"{Phrase.List(spectrum.Values[(count - 1)..].Select(value => $"{value.Real:G6}"))}), "
                    + "so some sets are not metastable and their borders are arbitrary. "
                    + Advice.Of($"Look for a gap with {Option.ImpliedTimescales}.")
            );
        }

        return (spectrum, count);
    }

    /// <summary>
    /// Each state goes to the set of its largest membership. A set that would stay empty gets its most typical state.
    /// </summary>
    public static int[] Crisp(DenseMatrix memberships, RunContext run)
    {
        int[] crisp = MembershipSimplex.Largest(memberships),
            sizes = new int[memberships.ColumnCount];
        foreach (int set in crisp)
            sizes[set]++;
        int[] empty = [.. Enumerable.Range(0, sizes.Length).Where(set => sizes[set] == 0)];
        foreach (int set in empty)
        {
            int state = Enumerable
                .Range(0, crisp.Length)
                .Where(i => sizes[crisp[i]] > 1)
                .MaxBy(i => memberships[i, set]);
            sizes[crisp[state]]--;
            crisp[state] = set;
        }

        if (empty.Length > 0)
        {
            run.Warn(
                $"In {empty.Length} of the {sizes.Length} sets no state has its largest membership, "
                    + "so each was given only its most typical state. The model supports fewer sets."
            );
        }

        return crisp;
    }

    /// <summary>
    /// The simplex must hold every state, so one rare state with a noisy eigenvector entry can bend it away from the
    /// basins. Fits without the rarest states are judged by the metastability of their crisp sets, whose
    /// <paramref name="bound"/> is Σ λ.
    /// </summary>
    private static DenseMatrix Memberships(MarkovModel model, DenseMatrix points, double bound, RunContext run)
    {
        var (chain, count) = (model.Chain, points.ColumnCount);
        double Shortfall(DenseMatrix memberships) =>
            bound
            - MembershipSimplex
                .Largest(memberships)
                .Index()
                .GroupBy(entry => entry.Item, entry => entry.Index)
                .Sum(set => 1 - 1 / chain.Lifetime([.. set]));

        var best = MembershipSimplex.Fit(points, run);
        double crispness = Enumerable
            .Range(0, count)
            .Select(best.Column)
            .Average(set =>
                set.Zip(chain.Stationary, (x, p) => p * x * x).Sum() / VectorMath.Dot(set, chain.Stationary)
            );
        if (count == 2 || crispness > 0.7)
            return best;

        double goal = (1 - ClearGain) * Shortfall(best),
            passed = 0;
        var rarestFirst = Enumerable
            .Range(0, chain.Size)
            .OrderBy(state => chain.Stationary[state])
            .Select(state => (State: state, Share: passed += chain.Stationary[state]))
            .ToList();
        int leftOut = 0;
        foreach (
            int rare in RareShares
                .Select(share => rarestFirst.Count(entry => entry.Share <= share))
                .Distinct()
                .Where(rare => rare > 0 && chain.Size - rare >= count)
        )
        {
            var other = MembershipSimplex.Fit(points, run, [.. rarestFirst.Skip(rare).Select(entry => entry.State)]);
            if (
                !other.Values.All(double.IsFinite)
                || MembershipSimplex.Largest(other).Distinct().Count() < count
                || Shortfall(other) >= goal
            )
            {
                continue;
            }

            (best, goal, leftOut) = (other, (1 - ClearGain) * Shortfall(other), rare);
        }

        if (leftOut > 0)
        {
            run.Note(
                $"The sets are more metastable without the {Phrase.Count(leftOut, "rarest state")} in the "
                    + "fit. These are assigned afterwards."
            );
        }

        return best;
    }
}
