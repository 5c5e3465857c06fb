using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    /// <summary>For each pair, selections or atom indices that together give its two atoms.</summary>
    public string[][]? Pair { get; init; }
}

/// <summary>Distances between atoms that the user lists in pairs. The atoms are kept two by two in one list.</summary>
internal sealed class ListedPairKind()
    : FeatureKind<int[]>(
        nameof(FeatureRequest.Pair),
        nameof(FeatureRequest.ContactCutoff),
        nameof(FeatureRequest.NearestImage)
    )
{
    protected override int[] Resolve(FeatureScope scope) =>
        [.. AtomTuples.Resolve(scope.Topology, scope.Request.Pair!, 2, Parameter).SelectMany(pair => pair)];

    protected override IFeatureGroup Build(int[] atoms, FeatureScope scope) =>
        ContactFeatures.IfAsked(new Distances(atoms, scope.Labels, scope.Geometry(atoms)), scope.Request);

    protected override JsonObject Write(int[] atoms, IArrayWriter writer) =>
        new() { ["atoms"] = writer.Array(atoms, atoms.Length / 2, 2) };

    protected override int[] Read(IFeatureFields saved, Topology topology)
    {
        int[] atoms = saved.Array<int>("atoms", null, 2).Values;
        bool areKnown = atoms.All(atom => atom >= 0 && atom < topology.AtomCount);
        saved.Require(atoms.Length > 0 && areKnown, "it has no pairs, or an atom that the topology lacks");
        return atoms;
    }

    private sealed class Distances(int[] atoms, AtomLabels labels, MoleculeGeometry geometry) : IFeatureGroup
    {
        public ColumnSet Columns { get; } =
            new(atoms.Length / 2, column => NameOf(column, atoms, labels), _ => ColumnSet.Nanometres);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
        {
            using var placed = geometry.Place(frame, image);
            for (int column = 0; column < values.Length; column++)
                values[column] = placed.Distance(atoms[2 * column], atoms[2 * column + 1]);
        }

        private static string NameOf(int column, int[] atoms, AtomLabels labels) =>
            $"dist {labels.OfAtom(atoms[2 * column])} {labels.OfAtom(atoms[2 * column + 1])}";
    }
}
