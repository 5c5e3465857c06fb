namespace EmmaPS;

/// <summary>Metastable sets, with the two signs that barriers lie between them.</summary>
/// <param name="Gap">The ratio of the last timescale between the sets to the first within them.</param>
/// <param name="Blur">
/// The largest share of a slow eigenvector's variance that lies within the sets. It is 1 − 8 / π² = 0.19 for diffusion
/// between two walls, 1 − 2 / π = 0.36 in a harmonic well, and 0.06 for two wells with a barrier of 2 kT.
/// </param>
internal sealed record SetChoice(MetastableSets Sets, double Gap, double Blur, bool HasBarriers, AnalysisChoice Choice)
{
    private const string Name = "Sets";

    /// <summary>A gap this wide separates sets even where a wider one separates groups of them.</summary>
    private const double DecisiveGap = 5;

    /// <summary>About that of a barrier of 1.5 kT.</summary>
    private const double LargestBlur = 0.1;

    /// <summary>
    /// A few crossings of a flat region can be quick by chance. So the limit falls as the root of their number, down to
    /// this, which is about that of a barrier of 2.5 kT.
    /// </summary>
    private const double SureBlur = 0.04;

    /// <summary>
    /// Diffusion with no barrier gives a gap of at most 4, between two walls. This is beyond its noise, so such a gap
    /// shows a barrier even where noisy features blur the sets.
    /// </summary>
    private const double GapOfBarrier = 10;

    /// <summary>The numbers of sets that are tried before the analysis concludes that there are none.</summary>
    private const int MostAttempts = 3;

    /// <summary>
    /// Fewer states than this may each be a set. More are clusters, which are meant to be finer than the sets.
    /// </summary>
    private const int FewStates = 10;

    /// <summary>Sets of a number that the user gave, or that was chosen at another lag.</summary>
    public static SetChoice OfCount(LeadingProcesses processes, int count, MetastableSets? finished, RunContext run)
    {
        var sets = finished ?? Pcca.Lump(processes.Model, count, run);
        var given = AnalysisChoice.Given(Name, $"{count}", nameof(AnalysisOptions.SetCount));
        double gap = GapAfter(processes, count);
        double blur = BlurOf(sets, processes.Spectrum);

        // Rare excursions mix with the leading process, so its passages speak for them too.
        double crossings = processes.PassagesOf(Math.Clamp(count, 2, processes.Leading)).Total;
        double limit = Math.Clamp(LargestBlur * Math.Sqrt(crossings / Passages.Ample), SureBlur, LargestBlur);
        return new(sets, gap, blur, gap >= GapOfBarrier || blur <= limit, given);
    }

    /// <summary>
    /// The sets before the widest gap in the timescales that barriers account for. If there are none, the result is
    /// the first that was tried, and does not have <see cref="HasBarriers"/>.
    /// </summary>
    public static SetChoice Choose(LeadingProcesses processes, RunContext run)
    {
        double Gap(int count) => GapAfter(processes, count);
        int stateCount = processes.Model.StateCount;
        int most = Math.Min(SpectralGap.MostSets, stateCount < FewStates ? stateCount : stateCount - 1);
        int[] counts =
        [
            .. Enumerable.Range(2, most - 1).Where(count => processes.Spectrum.Values[count - 1].Imaginary <= 0),
        ];
        int widest = counts.MaxBy(Gap);

        // Sets that only split off rare excursions would hide what the data do determine.
        int leading = processes.Leading;
        int preferred = counts.Where(count => count >= leading).DefaultIfEmpty(widest).MaxBy(Gap);
        int lastDecisive = counts.LastOrDefault(count => count < stateCount && Gap(count) >= DecisiveGap);
        var others = counts.Where(count => Gap(count) >= SpectralGap.ClearRatio).OrderByDescending(Gap);
        int[] attempts = [Math.Max(preferred, lastDecisive), .. others];
        SetChoice? first = null;
        foreach (int count in attempts.Distinct().Take(MostAttempts))
        {
            string ratio = $"process {count} is {Gap(count):#,0.#} times as slow as what follows";
            string reason = (count - widest) switch
            {
                0 => $"The widest gap in the timescales: {ratio}.",
                > 0 => $"A later gap in the timescales: {ratio}. A wider one groups them into {widest}.",
                < 0 => $"The widest gap in the timescales that barriers account for: {ratio}.",
            };
            var choice = OfCount(processes, count, null, run.Quiet()) with
            {
                Choice = AnalysisChoice.Chosen(Name, $"{count}", reason),
            };
            if (choice.HasBarriers)
                return choice;
            first ??= choice;
        }

        const string NoBarrier = "The states blend into each other, with no barrier between them.";
        return first! with { Choice = AnalysisChoice.Chosen(Name, "none", NoBarrier) };
    }

    /// <summary>Nothing is known of what is faster than a frame, so no gap is measured from below that.</summary>
    private static double GapAfter(LeadingProcesses processes, int count) =>
        Math.Min(SpectralGap.After(processes.Spectrum.Values, count), processes.Timescale(count));

    private static double BlurOf(MetastableSets sets, Spectrum spectrum)
    {
        var chain = sets.Model.Chain;

        // Each vector has the variance 1, of which Σ π(set) · mean² lies between the sets.
        double WithinSets(double[] vector) =>
            1 - sets.Positions.Sum(states => chain.Population(states) * Math.Pow(chain.Average(vector, states), 2));
        return spectrum.RealBasis(sets.SetCount).Skip(1).Select(WithinSets).Append(0).Max();
    }
}
