using System.Numerics;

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

    /// <summary>
    /// A first fit with a higher mean crispness stands. Crispness is 1 for memberships of only 0 and 1.
    /// </summary>
    private const double CrispEnough = 0.7;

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

        var points = DenseMatrix.FromRows(basis).Transpose();
        double eigenvalueSum = spectrum.Values.Take(count).Sum(value => value.Real);
        var memberships = Memberships(model.Chain, points, eigenvalueSum, run);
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
        RequireWholePairs(spectrum.Values[count - 1], count);
        ReportGap(spectrum, count, wasChosen: setCount is null, run);
        return (spectrum, count);
    }

    /// <param name="last">The last eigenvalue that the sets use. Its conjugate, if it has one, comes next.</param>
    private static void RequireWholePairs(Complex last, int count)
    {
        if (last.Imaginary > 0)
        {
            string alternatives = count > 2 ? $"{count - 1} or {count + 1}" : $"{count + 1}";
            throw EmmaException.Argument(
                "ComplexPairSplit",
                $"{count} sets would split the complex pair of eigenvalues {last.Real:G4} ± "
                    + $"{last.Imaginary:G4}i, which is one cyclic process. "
                    + $"Use {alternatives} sets, or a reversible model."
            );
        }
    }

    private static void ReportGap(Spectrum spectrum, int count, bool wasChosen, RunContext run)
    {
        double gap = SpectralGap.After(spectrum.Values, count);
        string choice = wasChosen ? ", chosen by the widest gap in the spectrum" : "";
        run.Note($"{count} sets{choice}: process {count} is {gap:G3} times as slow as the next.");
        if (gap < SpectralGap.ClearRatio)
        {
            var eigenvalues = spectrum.Values[(count - 1)..].Select(value => $"{value.Real:G6}");
            run.Warn(
                $"The spectrum has no clear gap after {count} sets (the eigenvalues from process {count} on are "
                    + $"{Phrase.List(eigenvalues)}), "
                    + "so some sets are not metastable and their borders are arbitrary. "
                    + Advice.Of($"Look for a gap with {Option.ImpliedTimescales}.")
            );
        }
    }

    /// <summary>
    /// Each state goes to the set of its largest membership. A set that would stay empty gets its most typical state.
    /// </summary>
    public static int[] Crisp(DenseMatrix memberships, RunContext run)
    {
        int[] crisp = MembershipSimplex.Largest(memberships);
        int[] sizes = new int[memberships.ColumnCount];
        foreach (int set in crisp)
            sizes[set]++;
        int[] empty = [.. Enumerable.Range(0, sizes.Length).Where(set => sizes[set] == 0)];
        foreach (int set in empty)
        {
            var movable = Enumerable.Range(0, crisp.Length).Where(i => sizes[crisp[i]] > 1);
            int state = movable.MaxBy(i => memberships[i, set]);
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
    private static DenseMatrix Memberships(MarkovChain chain, DenseMatrix points, double bound, RunContext run)
    {
        int setCount = points.ColumnCount;
        var best = MembershipSimplex.Fit(points, run);
        if (setCount == 2 || MeanCrispness(best, chain.Stationary) > CrispEnough)
            return best;

        double bestShortfall = bound - Metastability(chain, best);
        int leftOut = 0;
        int[] rarestFirst = [.. Enumerable.Range(0, chain.Size).OrderBy(state => chain.Stationary[state])];
        var rareCounts = RareShares.Select(share => CountWithin(share, rarestFirst, chain.Stationary));
        foreach (int rareCount in rareCounts.Distinct())
        {
            if (rareCount == 0 || chain.Size - rareCount < setCount)
                continue;
            var candidate = MembershipSimplex.Fit(points, run, rarestFirst[rareCount..]);
            if (!FillsEverySet(candidate))
                continue;
            double shortfall = bound - Metastability(chain, candidate);
            if (shortfall >= (1 - ClearGain) * bestShortfall)
                continue;

            best = candidate;
            bestShortfall = shortfall;
            leftOut = rareCount;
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

    /// <summary>The mean over the sets of Σᵢ πᵢ χᵢ² / Σᵢ πᵢ χᵢ.</summary>
    private static double MeanCrispness(DenseMatrix memberships, double[] stationary)
    {
        double total = 0;
        for (int set = 0; set < memberships.ColumnCount; set++)
        {
            double[] column = memberships.Column(set);
            double squares = column.Zip(stationary, (membership, weight) => weight * membership * membership).Sum();
            total += squares / VectorMath.Dot(column, stationary);
        }

        return total / memberships.ColumnCount;
    }

    /// <summary>The sum over the crisp sets of the probability of staying for one lag, 1 − 1 / lifetime.</summary>
    private static double Metastability(MarkovChain chain, DenseMatrix memberships)
    {
        int[] setOf = MembershipSimplex.Largest(memberships);
        var sets = Enumerable.Range(0, chain.Size).GroupBy(state => setOf[state]);
        return sets.Sum(states => 1 - 1 / chain.Lifetime([.. states]));
    }

    /// <summary>How many of the rarest states together hold no more than a share of the population.</summary>
    private static int CountWithin(double share, int[] rarestFirst, double[] stationary)
    {
        double population = 0;
        for (int count = 0; count < rarestFirst.Length; count++)
        {
            population += stationary[rarestFirst[count]];
            if (population > share)
                return count;
        }

        return rarestFirst.Length;
    }

    private static bool FillsEverySet(DenseMatrix memberships) =>
        memberships.Values.All(double.IsFinite)
        && MembershipSimplex.Largest(memberships).Distinct().Count() == memberships.ColumnCount;
}
