namespace EmmaPS;

/// <summary>Which pairs of frames are counted.</summary>
public enum CountMode
{
    /// <summary>Every pair (t, t + lag).</summary>
    Sliding,

    /// <summary>Pairs that do not overlap: (0, lag), (lag, 2 lag), and so on.</summary>
    Sample,

    /// <summary>Sliding counts, scaled down to the number of independent ones.</summary>
    Effective,
}
