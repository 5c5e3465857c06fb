namespace EmmaPS;

/// <summary>One set of features that fits a system.</summary>
/// <param name="Name">As in "backbone torsions".</param>
/// <param name="Reason">Why it fits, as a sentence.</param>
internal sealed record FeatureCandidate(string Name, FeatureRequest Request, string Reason)
{
    /// <summary>Whether distances are inverted, so that motion far apart counts for little.</summary>
    public bool IsInverse { get; init; }

    /// <summary>Whether the columns lie between molecules, and so can show binding.</summary>
    public bool ShowsBinding { get; init; }

    public override string ToString() => IsInverse ? $"inverse {Name}" : Name;

    public Trajectory[] Apply(IEnumerable<Trajectory> coordinates, RunContext run)
    {
        var featurizer = new Featurizer(Request);
        var features = coordinates.Select(trajectory => featurizer.Apply(trajectory, run));
        return IsInverse ? [.. features.Select(new FeatureInversion().Apply)] : [.. features];
    }
}
