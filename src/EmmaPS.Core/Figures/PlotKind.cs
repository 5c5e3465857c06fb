namespace EmmaPS;

/// <summary>
/// The figures of Export-Plot. They are named here so that the cmdlet can offer them without loading the plotting
/// libraries.
/// </summary>
public enum PlotKind
{
    Autocorrelation,
    Border,
    Center,
    ChapmanKolmogorov,
    Committor,
    Curve,
    Eigenvalue,
    Eigenvector,
    Estimate,
    Fingerprint,
    Flux,
    FreeEnergy,
    History,
    KineticMap,
    Loading,
    Matrix,
    Membership,
    MergeTree,
    Network,
    Pathway,
    Population,
    Score,
    Set,
    Spectrum,
    Timescale,
    TimeSeries,
    Variance,
    Comparison,
    Signature,
    WaitingTime,
    Structure,
    Overlap,
}
