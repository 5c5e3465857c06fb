namespace EmmaPS;

/// <summary>Every kind of feature. A new one joins with one line here; docs/architecture.md has the steps.</summary>
internal static class FeatureKinds
{
    /// <summary>In the order of the columns. Saved projections rely on it, so kinds never change places.</summary>
    public static IReadOnlyList<FeatureKind> All { get; } =
    [
        new BackboneTorsionKind(),
        new SidechainTorsionKind(),
        new NucleicTorsionKind(),
        new ListedAngleKind(nameof(FeatureRequest.Dihedral), atomCount: 4),
        new ListedAngleKind(nameof(FeatureRequest.Angle), atomCount: 3),
        new DistanceKind(),
        new ResidueDistanceKind(),
        new ListedPairKind(),
        new CenterDistanceKind(),
        new PositionKind(),
        new RmsdKind(),
    ];

    /// <summary>
    /// The first kind of each <see cref="FeatureKind.Field"/>, which saves and builds for all that share it.
    /// </summary>
    public static IReadOnlyList<FeatureKind> OnePerField { get; } = [.. All.DistinctBy(kind => kind.Field)];
}
