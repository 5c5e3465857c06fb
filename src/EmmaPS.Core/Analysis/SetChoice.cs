namespace EmmaPS;

/// <summary>Picks the number of metastable sets from the gaps between timescales.</summary>
/// <param name="Gap">The ratio of the last timescale between the sets to the first within them.</param>
internal sealed record SetChoice(MetastableSets Sets, double Gap, AnalysisChoice Choice)
{
    private const string Name = "Sets";

    /// <summary>A gap this wide separates sets even where a wider one separates groups of them.</summary>
    private const double DecisiveRatio = 5;

    private const double CoreMembership = 0.75;

    /// <summary>The population that clearly belongs to one set. It is low where PCCA+ has cut a single basin.</summary>
    public double CoreShare =>
        Sets.Model.Chain.Population([
            .. Enumerable
                .Range(0, Sets.SetOf.Length)
                .Where(state => Sets.Memberships[state, Sets.SetOf[state]] >= CoreMembership),
        ]);

    public static SetChoice For(MarkovModel model, AnalysisOptions options, RunContext run)
    {
        var values = new Spectrum(
            model.Chain,
            Math.Max(SpectralGap.MostSets, options.SetCount ?? 0) + 1,
            run,
            SpectrumOrder.RealPart
        ).Values;

        // Nothing is known of what is faster than a frame, so no gap is measured from below that.
        double Gap(int count) =>
            Math.Min(SpectralGap.After(values, count), model.Lag * SpectralGap.Timescale(values[count - 1]));
        if (options.SetCount is { } wanted)
        {
            return new(
                options.Sets ?? Pcca.Lump(model, wanted, run),
                Gap(wanted),
                AnalysisChoice.Given(Name, $"{wanted}", nameof(options.SetCount))
            );
        }

        int[] counts =
        [
            .. Enumerable
                .Range(2, Math.Min(SpectralGap.MostSets, model.StateCount) - 1)
                .Where(count => values[count - 1].Imaginary <= 0),
        ];
        int widest = counts.MaxBy(Gap),
            chosen = Math.Max(
                widest,
                counts.LastOrDefault(count => count < model.StateCount && Gap(count) >= DecisiveRatio)
            );
        string ratio = $"process {chosen} is {Gap(chosen):#,0.#} times as slow as what follows";
        return new(
            Pcca.Lump(model, chosen, run.Quiet()),
            Gap(chosen),
            AnalysisChoice.Chosen(
                Name,
                $"{chosen}",
                chosen == widest
                    ? $"The widest gap in the timescales: {ratio}."
                    : $"The last wide gap in the timescales: {ratio}. A wider one groups them into {widest}."
            )
        );
    }

    /// <summary>The set that the trajectories enter least often, looking once per lag.</summary>
    public (int Set, int Entries) Rarest()
    {
        var entries = new int[Sets.SetCount];
        foreach (var trajectory in Sets.DiscreteTrajectories)
        {
            int last = DiscreteTrajectory.Unassigned;
            for (long t = 0; t < trajectory.FrameCount; t += Sets.Model.Lag)
            {
                int set = trajectory.Labels[t];
                if (set < 0)
                    continue;
                if (last >= 0 && set != last)
                    entries[set]++;
                last = set;
            }
        }

        return entries.Index().MinBy(entry => entry.Item);
    }
}
