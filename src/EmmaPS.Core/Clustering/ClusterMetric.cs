namespace EmmaPS;

/// <summary>The distance between two frames.</summary>
public enum ClusterMetric
{
    Euclidean,

    /// <summary>The root mean square deviation of the atoms after the best translation and rotation.</summary>
    MinRmsd,
}
