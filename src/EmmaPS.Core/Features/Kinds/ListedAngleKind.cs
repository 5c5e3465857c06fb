namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    /// <summary>For each dihedral, selections or atom indices that together give its four atoms.</summary>
    public string[][]? Dihedral { get; init; }

    /// <summary>The same for angles of three atoms.</summary>
    public string[][]? Angle { get; init; }
}

/// <summary>Angles or dihedrals whose atoms the user lists.</summary>
internal sealed class ListedAngleKind(string parameter, int atomCount)
    : AngleKind(parameter, nameof(FeatureRequest.NearestImage))
{
    protected override NamedAngle[] Resolve(FeatureScope scope)
    {
        var groups = (string[][])FeatureOption.Named(Parameter).ValueIn(scope.Request)!;
        var tuples = AtomTuples.Resolve(scope.Topology, groups, atomCount, Parameter);
        return [.. tuples.Select(atoms => new NamedAngle(NameOf(atoms, scope.Labels), atoms))];
    }

    private string NameOf(int[] atoms, AtomLabels labels) =>
        Parameter.ToLowerInvariant() + " " + string.Join(' ', atoms.Select(labels.OfAtom));
}
