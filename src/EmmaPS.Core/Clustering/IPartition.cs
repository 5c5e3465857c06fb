namespace EmmaPS;

/// <summary>A division of space into clusters: the rule by which a clustering labels any frame.</summary>
internal interface IPartition
{
    /// <summary>One point per cluster, row by row.</summary>
    float[] Centers { get; }

    ClusterMetric Metric { get; }

    /// <summary>Does on all threads what the first call of <see cref="Assign"/> would do on one.</summary>
    void Prepare(RunContext run) { }

    /// <summary>
    /// Writes each frame's label and its squared distance to that cluster's centre. Several threads call this at once.
    /// </summary>
    void Assign(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run);
}
