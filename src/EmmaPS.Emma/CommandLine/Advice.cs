namespace EmmaPS.Emma;

/// <summary>The core words its advice for the cmdlets. This puts it in terms of the commands' flags.</summary>
internal static class Advice
{
    private static readonly (string Cmdlet, string Flag)[] Phrases =
    [
        ("Give -TimeColumn if it is time, or -TimeColumn:$false if it is data.", "Give -timecolumn if it is time."),
        ("Import the file with -TimeColumn:$false, or give -TimeStep.", "Leave out -timecolumn."),
        ("Import it with -TimeColumn:$false.", "Leave out -timecolumn."),
        (" Give -TimeColumn if the first is time, or -Column to choose.", ""),
        (
            "Count with -CountMode Effective, or pipe the discrete trajectories to New-MarkovModel -Lag.",
            "Use -sampling effective."
        ),
        ("Use -Metric Euclidean", "Use -metric euclidean"),
        (" Import them with -Topology.", " Make the molecules whole first."),
        (" For counts, use New-CountMatrix -Count.", ""),
        (", or raise -MaximumClusterCount", ""),
        (", or a larger -Stride", ""),
        ("-Column, -MaximumLag or -Stride", "-maxlag or -stride"),
        ("still moving. Raise -MaximumIteration", "still moving. Raise -maxiterations"),
        ("-State or -MinimumCount", "-restrictToStates"),
        ("with -State.", "with -restrictToStates."),
        ("Write it as text, CSV or .npy.", "Write it as text."),
        (" Choose it with -Column.", ""),
        (" Choose another number with -Count.", ""),
        ("-SampleCount", "-nsamples"),
        ("Get-ImpliedTimescale", "mm_timescales"),
        ("Get-ConnectedSet", "mm_connectivity"),
    ];

    public static string InFlags(string message) =>
        Phrases.Aggregate(message, (text, phrase) =>
            text.Replace(phrase.Cmdlet, phrase.Flag, StringComparison.Ordinal)
        );
}
