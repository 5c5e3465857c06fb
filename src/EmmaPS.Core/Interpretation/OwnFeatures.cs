namespace EmmaPS;

/// <summary>The features that a model was made from, in which its sets can be put into words.</summary>
internal static class OwnFeatures
{
    /// <summary>
    /// What was clustered, or projected before that. Backbone torsions stand in for raw coordinates, which say nothing
    /// one by one.
    /// </summary>
    public static Trajectory[] Behind(IReadOnlyList<Trajectory> clustered, RunContext run)
    {
        Trajectory[] features = [.. clustered.Select(BeforeProjection)];
        if (features[0].Topology is null)
            return features;
        try
        {
            var featurizer = new Featurizer(new FeatureRequest { BackboneTorsion = true });
            return [.. features.Select(coordinates => featurizer.Apply(coordinates, run.Quiet()))];
        }
        catch (EmmaException failure) when (failure.Id == "NoTorsions")
        {
            return features;
        }
    }

    private static Trajectory BeforeProjection(Trajectory stage) =>
        stage is { Producer: Projection, Source: { } source } ? BeforeProjection(source) : stage;
}
