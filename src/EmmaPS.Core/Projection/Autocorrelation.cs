namespace EmmaPS;

/// <summary>
/// The autocorrelation of one column at one lag, which counts frames of the input whatever the stride.
/// </summary>
public sealed record Autocorrelation(
    string Column,
    int Lag,
    double LagTime,
    string TimeUnit,
    double Value,
    long PairCount
);
