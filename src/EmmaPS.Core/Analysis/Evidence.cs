namespace EmmaPS;

/// <summary>What an analysis has measured so far. It stops early where the data give out.</summary>
internal sealed class Evidence(DataExtent extent)
{
    public DataExtent Extent => extent;

    /// <summary>Whether a stage could not be computed from the data.</summary>
    public bool HasStopped { get; set; }

    public bool IsConstant { get; set; }

    public ProjectionOverfit? Overfit { get; set; }

    public TimescalePlateau? Plateau { get; set; }

    public bool HasSlowProcess { get; set; }

    public MarkovModel? Model { get; set; }

    public ImpliedTimescale[] Timescales { get; set; } = [];

    /// <summary>The slowest process that does not alternate.</summary>
    public ImpliedTimescale Slowest => Timescales.MaxBy(row => row.Eigenvalue)!;

    public SlowPassages? Passages { get; set; }

    public SetChoice? Sets { get; set; }

    public MetastableSet[] SetRows { get; set; } = [];

    public ChapmanKolmogorovPoint[] Test { get; set; } = [];
}
