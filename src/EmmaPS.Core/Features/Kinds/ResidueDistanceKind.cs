using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? ResidueDistance { get; init; }
}

/// <summary>The distance between the closest heavy atoms of two residues, for the residues of two lists.</summary>
internal sealed class ResidueDistanceKind() : AllPairsKind(nameof(FeatureRequest.ResidueDistance), "residue")
{
    /// <summary>Within one selection. Residues closer in sequence touch in every conformation.</summary>
    private const int DefaultSeparation = 3;

    protected override AtomPairs Resolve(FeatureScope scope)
    {
        var request = scope.Request;
        string selection = request.ResidueDistance!;
        int[] firstAtoms = HeavyAtoms(selection, scope);
        int[] secondAtoms = HeavyAtoms(request.DistanceTo ?? selection, scope);
        int[][] first = ByResidue(firstAtoms, scope.Topology);
        int[][] second = ByResidue(secondAtoms, scope.Topology);

        // A residue is never paired with itself.
        int usualSeparation = request.DistanceTo is null ? DefaultSeparation : 1;
        int separation = Math.Max(1, request.MinimumSeparation ?? usualSeparation);

        // A residue is the same in both lists only if the same atoms of it are selected: side chain to backbone has
        // both orders.
        var secondByFirstAtom = second.ToDictionary(atoms => atoms[0]);
        bool IsInSecond(int position) =>
            secondByFirstAtom.TryGetValue(first[position][0], out int[]? atoms) && atoms.SequenceEqual(first[position]);

        var pairs = Pairs(scope, selection, FirstAtoms(first), FirstAtoms(second), IsInSecond, separation);
        return new AtomPairs(firstAtoms, secondAtoms, pairs);
    }

    protected override IFeatureGroup Build(AtomPairs atoms, FeatureScope scope)
    {
        int[][] first = ByResidue(atoms.First, scope.Topology);
        int[][] second = ByResidue(atoms.Second, scope.Topology);
        var geometry = scope.Geometry([.. atoms.First, .. atoms.Second]);
        var distances = new ClosestDistances(first, second, atoms.Pairs, scope.Labels, geometry);
        return ContactFeatures.IfAsked(distances, scope.Request);
    }

    protected override int MemberCount(int[] atoms, Topology topology) => ByResidue(atoms, topology).Length;

    private static int[][] ByResidue(int[] atoms, Topology topology) =>
        [.. atoms.GroupBy(atom => topology.Atoms[atom].ResidueIndex).Select(residue => residue.ToArray())];

    private static int[] FirstAtoms(int[][] residues) => [.. residues.Select(atoms => atoms[0])];

    private static int[] HeavyAtoms(string selection, FeatureScope scope)
    {
        int[] atoms = Array.FindAll(scope.Select(selection), atom => scope.Topology.Atoms[atom].IsHeavy());
        if (atoms.Length == 0)
        {
            throw EmmaException.Argument(
                "EmptySelection",
                $"'{selection}' picks no heavy atom of '{scope.Topology}', and -ResidueDistance uses no others."
            );
        }

        return atoms;
    }

    private sealed class ClosestDistances : IFeatureGroup
    {
        private readonly int[][] first;
        private readonly MoleculeGeometry geometry;
        private readonly MoleculeRuns runs;

        /// <summary>The atoms of the second list in a row.</summary>
        private readonly int[] targets;

        /// <summary>Where each residue of the second list starts among the targets.</summary>
        private readonly int[] starts;

        public ClosestDistances(
            int[][] first,
            int[][] second,
            PairRuns pairs,
            AtomLabels labels,
            MoleculeGeometry geometry
        )
        {
            this.first = first;
            this.geometry = geometry;
            runs = new MoleculeRuns(pairs, FirstAtoms(first), FirstAtoms(second), geometry);
            targets = [.. second.SelectMany(atoms => atoms)];
            starts = new int[second.Length + 1];
            for (int i = 0; i < second.Length; i++)
                starts[i + 1] = starts[i] + second[i].Length;
            Columns = new ColumnSet(pairs.Count, NameOf, _ => ColumnSet.Nanometres);

            string NameOf(int column)
            {
                var (i, j) = pairs[column];
                return $"mindist {labels.OfResidue(first[i][0])} {labels.OfResidue(second[j][0])}";
            }
        }

        public ColumnSet Columns { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
        {
            using var placed = geometry.Place(frame, image, runs.HasCohesion);
            using var kernel = new PairDistanceKernel(placed.Values, targets, placed.Image, Simd.Widest);
            foreach (var alike in runs.For(placed))
                Compute(kernel, alike.Runs, placed.Cohesion(alike.FirstAtom, alike.SecondAtom), values);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Compute(in PairDistanceKernel kernel, PairRun[] alike, float cohesion, Span<float> values)
        {
            float[] closest = ArrayPool<float>.Shared.Rent(targets.Length + PairDistanceKernel.Padding);
            foreach (var run in alike)
            {
                // First the distance from each target atom to the closest atom of the run's own residue.
                int start = starts[run.Start];
                int count = starts[run.Start + run.Count] - start;
                kernel.Closest(first[run.First], start, count, closest, cohesion);

                // Then the least of those within each target residue.
                for (int i = 0; i < run.Count; i++)
                {
                    float least = float.PositiveInfinity;
                    for (int target = starts[run.Start + i]; target < starts[run.Start + i + 1]; target++)
                        least = float.MinNative(least, closest[target - start]);
                    values[run.Column + i] = least;
                }
            }

            ArrayPool<float>.Shared.Return(closest);
        }
    }
}
