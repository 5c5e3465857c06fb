namespace EmmaPS;

/// <summary>How the automatic analysis reduces features before it clusters them.</summary>
public enum AnalysisProjection
{
    Tica,
    Pca,
    Vamp,
    None,
}

/// <summary>The choices that the user made; null leaves one to the data.</summary>
internal sealed record AnalysisOptions
{
    public const int DefaultSampleCount = 100;

    public AnalysisProjection? Projection { get; init; }

    public TimeValue? ProjectionLag { get; init; }

    public int? Dimension { get; init; }

    public int? ClusterCount { get; init; }

    public TimeValue? Lag { get; init; }

    public int? SetCount { get; init; }

    public int SampleCount { get; init; } = DefaultSampleCount;

    public int? Seed { get; init; }

    /// <summary>A finished model to assess, in place of a new estimate.</summary>
    public MarkovModel? Model { get; init; }

    /// <summary>Finished sets of <see cref="Model"/>.</summary>
    public MetastableSets? Sets { get; init; }

    public bool ChoosesProjection => Projection is not null || ProjectionLag is not null || Dimension is not null;

    /// <summary>Refuses choices that would have no effect.</summary>
    public void Validate(bool isDiscrete)
    {
        string? conflict = this switch
        {
            _ when isDiscrete && (ChoosesProjection || ClusterCount is not null) =>
                "The input is already clustered, so -Projection, -ProjectionLag, "
                    + "-Dimension and -ClusterCount do not apply. Leave them out, or pipe the features.",
            { Projection: AnalysisProjection.None, Dimension: not null } =>
                "-Dimension does not apply to -Projection None.",
            { Projection: AnalysisProjection.None or AnalysisProjection.Pca, ProjectionLag: not null } =>
                $"-ProjectionLag does not apply to -Projection {Projection}.",
            _ => null,
        };
        if (conflict is not null)
            throw EmmaException.Argument("ConflictingParameters", conflict);
    }
}
