using System.Runtime.CompilerServices;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? Distance { get; init; }
}

/// <summary>Distances between the atoms of two lists.</summary>
internal sealed class DistanceKind() : AllPairsKind(nameof(FeatureRequest.Distance), "atom")
{
    protected override AtomPairs Resolve(FeatureScope scope)
    {
        string selection = scope.Request.Distance!;
        int[] first = scope.Select(selection);
        int[] second = scope.Select(scope.Request.DistanceTo ?? selection);
        bool IsInSecond(int position) => Array.BinarySearch(second, first[position]) >= 0;
        int separation = scope.Request.MinimumSeparation ?? 0;
        return new AtomPairs(first, second, Pairs(scope, selection, first, second, IsInSecond, separation));
    }

    protected override IFeatureGroup Build(AtomPairs atoms, FeatureScope scope) =>
        ContactFeatures.IfAsked(
            new Distances(atoms, scope.Labels, scope.Geometry([.. atoms.First, .. atoms.Second])),
            scope.Request
        );

    protected override int MemberCount(int[] atoms, Topology topology) => atoms.Length;

    private sealed class Distances(AtomPairs atoms, AtomLabels labels, MoleculeGeometry geometry) : IFeatureGroup
    {
        private readonly MoleculeRuns runs = new(atoms.Pairs, atoms.First, atoms.Second, geometry);

        public ColumnSet Columns { get; } =
            new(atoms.Pairs.Count, column => NameOf(column, atoms, labels), _ => ColumnSet.Nanometres);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
        {
            using var placed = geometry.Place(frame, image, runs.HasCohesion);
            using var kernel = new PairDistanceKernel(placed.Values, atoms.Second, placed.Image, Simd.Widest);
            foreach (var alike in runs.For(placed))
                kernel.Compute(atoms.First, alike.Runs, values, placed.Cohesion(alike.FirstAtom, alike.SecondAtom));
        }

        private static string NameOf(int column, AtomPairs atoms, AtomLabels labels)
        {
            var (first, second) = atoms.Pairs[column];
            return $"dist {labels.OfAtom(atoms.First[first])} {labels.OfAtom(atoms.Second[second])}";
        }
    }
}
