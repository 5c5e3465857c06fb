namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? Position { get; init; }
}

/// <summary>x, y, z of some atoms, made whole and aligned.</summary>
internal sealed class PositionKind() : FittedKind(nameof(FeatureRequest.Position))
{
    protected override FittedAtoms Resolve(FeatureScope scope) => Fitted(scope.Request.Position!, scope);

    protected override IFeatureGroup Build(FittedAtoms atoms, FeatureScope scope) =>
        new Positions(atoms.Atoms, AlignmentOf(atoms, scope), scope.Labels);

    private sealed class Positions(int[] atoms, Alignment alignment, AtomLabels labels) : IFeatureGroup
    {
        public ColumnSet Columns { get; } =
            new(
                3 * atoms.Length,
                column => $"{ColumnSet.Axes[column % 3]} {labels.OfAtom(atoms[column / 3])}",
                _ => ColumnSet.Nanometres
            );

        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values) =>
            alignment.Extract(frame, image, atoms, values);
    }
}
