namespace EmmaPS;

/// <summary>
/// MPP sets for data whose timescales have no clear gap, and which therefore hold more than the chosen sets show. They
/// are offered beside the result, and take no part in the verdict.
/// </summary>
internal static class FinerView
{
    /// <summary>Behind a gap this wide, what happens within the sets is over before they exchange.</summary>
    private const double ClearGap = 5;

    /// <summary>
    /// MPP keeps apart what outlasts a lag, so its lag is at most this share of the slowest timescale.
    /// </summary>
    private const double LagShare = 0.01;

    /// <summary>More sets than this are no overview, and a longer lag is tried.</summary>
    private const int MostSets = 20;

    /// <summary>Null if the gap is clear, or MPP finds no more sets than were chosen.</summary>
    public static MppSets? Find(SetChoice chosen, LagScan scan, FollowedProcess slowest, RunContext run)
    {
        if (chosen.Gap >= ClearGap)
            return null;
        int[] lags = [.. scan.Lags.TakeWhile(lag => lag <= chosen.Sets.Model.Lag)];
        int first = lags.LastOrDefault(lag => lag <= LagShare * slowest.At(lag));
        foreach (var model in lags.Where(lag => lag >= first).Select(scan.At).OfType<MarkovModel>())
        {
            var sets = Mpp.TryLump(model, Mpp.DefaultMetastability, Mpp.DefaultPopulation, run.Quiet());
            if (sets is null || sets.SetCount <= chosen.Sets.SetCount)
                return null;
            if (sets.SetCount <= MostSets)
                return sets;
        }

        return null;
    }

    public static AnalysisChoice Choice(MppSets sets, SetChoice chosen, DataExtent extent) =>
        AnalysisChoice.Chosen(
            "Finer view",
            $"{sets.SetCount} MPP sets at a lag of {extent.DescribeLag(sets.Model.Lag)}",
            $"The gap in the timescales is only {chosen.Gap:0.#}, so the chosen sets have slow processes within them."
        );

    public static string Advice(MppSets sets) =>
        $"The timescales have no clear gap, so FinerSets offers {sets.SetCount} sets from MPP as a finer view; "
        + "the checks do not cover them.";
}
