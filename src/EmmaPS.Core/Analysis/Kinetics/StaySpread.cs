namespace EmmaPS;

/// <summary>
/// The stays in a metastable set are exponentially distributed. A slow coordinate that the features lack makes some
/// stays short and others long, and shows here well before it shows in the timescales. This is the score test for a
/// rate that varies from stay to stay.
/// </summary>
/// <param name="Excess">
/// The variance of the lengths over their squared mean, less the 1 of an exponential distribution.
/// </param>
/// <param name="Count">The stays that were seen to end.</param>
internal sealed record StaySpread(double Excess, int Count)
{
    /// <summary>An excess below this is that of rates which vary by less than 35%.</summary>
    private const double SmallestExcess = 0.25;

    /// <summary>
    /// The statistic has a heavy upper tail, so up to 3% of Markov chains pass this many standard errors.
    /// </summary>
    private const double ClearErrors = 2;

    /// <summary>With fewer stays, one long one decides the test.</summary>
    private const int FewestStays = 10;

    public bool IsTooWide => Excess > SmallestExcess && Excess > ClearErrors * 2 / Math.Sqrt(Count);

    /// <param name="staysOfSets">As from <see cref="LeadingProcesses.StaysOf(MetastableSets)"/>.</param>
    /// <param name="settlingTime">
    /// In frames. Stays count from this age on, when they have forgotten where they entered.
    /// </param>
    public static StaySpread Of(IEnumerable<List<SideStay>> staysOfSets, double settlingTime)
    {
        double score = 0;
        int count = 0;
        foreach (var all in staysOfSets)
        {
            var stays = all.FindAll(stay => stay.IsPositive && stay.Length > settlingTime);
            int ended = stays.Count(stay => stay.HasEnded);
            if (ended < FewestStays)
                continue;
            double rate = ended / stays.Sum(stay => stay.Length - settlingTime);
            foreach (var stay in stays)
            {
                // With H the expected number of exits, H² − 2 H has the mean 0 and, once the rate is fitted, the
                // variance 4.
                double expected = rate * (stay.Length - settlingTime);
                score += expected * expected - (stay.HasEnded ? 2 * expected : 0);
            }

            count += ended;
        }

        return new(score / Math.Max(1, count), count);
    }
}
