namespace EmmaPS;

/// <summary>What an analysis has measured so far. It stops early where the data give out.</summary>
internal sealed class Evidence(DataExtent extent)
{
    public DataExtent Extent => extent;

    /// <summary>Whether a stage could not be computed from the data.</summary>
    public bool HasStopped { get; set; }

    public bool IsConstant { get; set; }

    public RunDifference? RunDifference { get; set; }

    public ProjectionOverfit? Overfit { get; set; }

    public ImpliedTimescale[] LagScan { get; set; } = [];

    public bool HasSlowProcess { get; set; }

    public MarkovModel? Model { get; set; }

    public ImpliedTimescale[] Timescales { get; set; } = [];

    /// <summary>Null without a slow process.</summary>
    public KineticEvidence? Kinetics { get; set; }

    public ChapmanKolmogorovPoint[] Test { get; set; } = [];

    /// <summary>The row of a process, counted from 2 among those that do not alternate.</summary>
    public ImpliedTimescale? RowOf(int process) =>
        Timescales.OrderByDescending(row => row.Eigenvalue).ElementAtOrDefault(process - 2);

    /// <summary>Raises the upper end of the leading timescale's interval by the bias that the lag leaves.</summary>
    public void AllowForLagBias()
    {
        if (RowOf(Kinetics!.Leading) is { } row)
            Timescales[Array.IndexOf(Timescales, row)] = row with { Upper = row.Upper * (1 + Kinetics.LagBias) };
    }
}
