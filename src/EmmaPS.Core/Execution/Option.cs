namespace EmmaPS;

/// <summary>How a front end writes an option; null if its user has no way to give it.</summary>
internal delegate string? Spelling(Option option);

/// <summary>Something that <see cref="Advice"/> can tell the user to give or run, in any front end.</summary>
internal sealed class Option
{
    public static readonly Option Column = new("-Column");
    public static readonly Option ConnectedSets = new("Get-ConnectedSet");
    public static readonly Option Count = new("-Count");
    public static readonly Option CountsAsNumbers = new("New-CountMatrix -Count");
    public static readonly Option EffectiveCounts = new("-CountMode Effective");
    public static readonly Option EuclideanMetric = new("-Metric Euclidean");
    public static readonly Option ImpliedTimescales = new("Get-ImpliedTimescale");
    public static readonly Option MaximumClusterCount = new("-MaximumClusterCount");
    public static readonly Option MaximumIteration = new("-MaximumIteration");
    public static readonly Option MaximumLag = new("-MaximumLag");
    public static readonly Option MinimumCount = new("-MinimumCount");
    public static readonly Option ModelAtLag = new("New-MarkovModel -Lag");
    public static readonly Option NoTimeColumn = new("-TimeColumn:$false");
    public static readonly Option SampleCount = new("-SampleCount");
    public static readonly Option State = new("-State");
    public static readonly Option Stride = new("-Stride");
    public static readonly Option TableFormats = new("CSV or .npy");
    public static readonly Option TimeColumn = new("-TimeColumn");
    public static readonly Option TimeStep = new("-TimeStep");
    public static readonly Option TopologyPath = new("-Topology");

    private readonly string inCmdlets;

    private Option(string inCmdlets) => this.inCmdlets = inCmdlets;

    /// <summary>The cmdlets have every option, so theirs is the spelling unless a front end gives its own.</summary>
    public static string InCmdlets(Option option) => option.inCmdlets;

    public override string ToString() => inCmdlets;
}
