using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    /// <summary>One selection per group of atoms.</summary>
    public string[]? CenterDistance { get; init; }
}

/// <summary>The atoms of one selection, and what each weighs in its centre.</summary>
internal sealed record WeightedAtoms(string Name, int[] Atoms, double[] Weights);

/// <summary>Distances between the centres of mass of all pairs of groups.</summary>
internal sealed class CenterDistanceKind()
    : FeatureKind<WeightedAtoms[]>(
        nameof(FeatureRequest.CenterDistance),
        nameof(FeatureRequest.ContactCutoff),
        nameof(FeatureRequest.NearestImage)
    )
{
    /// <summary>Their pairs make 50 million columns, half of what any other kind allows.</summary>
    private const int MostGroups = 10_000;

    public override void Validate(FeatureRequest request)
    {
        int count = request.CenterDistance!.Length;
        if (count is < 2 or > MostGroups)
        {
            throw EmmaException.Argument(
                "InvalidAtoms",
                $"-CenterDistance takes 2 to {MostGroups:N0} selections, separated by commas, but it got {count:N0}."
            );
        }
    }

    protected override WeightedAtoms[] Resolve(FeatureScope scope) =>
        [.. scope.Request.CenterDistance!.Select(selection => Weigh(selection, scope))];

    protected override IFeatureGroup Build(WeightedAtoms[] atoms, FeatureScope scope)
    {
        var geometry = scope.Geometry(atoms.SelectMany(group => group.Atoms));
        return ContactFeatures.IfAsked(new Distances(atoms, geometry), scope.Request);
    }

    protected override JsonObject Write(WeightedAtoms[] atoms, IArrayWriter writer)
    {
        JsonObject WriteGroup(WeightedAtoms group) =>
            new()
            {
                ["name"] = group.Name,
                ["atoms"] = writer.Array(group.Atoms),
                ["weights"] = writer.Array(group.Weights),
            };
        return new JsonObject { ["groups"] = new JsonArray([.. atoms.Select(WriteGroup)]) };
    }

    protected override WeightedAtoms[] Read(IFeatureFields saved, Topology topology)
    {
        WeightedAtoms ReadGroup(IFeatureFields group)
        {
            int[] atoms = group.Ascending("atoms", topology.AtomCount - 1);
            double[] weights = group.Array<double>("weights", atoms.Length).Values;
            group.Require(weights.Min() >= 0 && weights.Max() > 0, "its weights are negative, or all 0");
            return new WeightedAtoms(group.Text("name"), atoms, weights);
        }

        WeightedAtoms[] groups = [.. saved.Groups("groups").Select(ReadGroup)];
        saved.Require(groups.Length is >= 2 and <= MostGroups, "it has too few or too many groups");
        return groups;
    }

    /// <summary>Where a mass is not known, as for beads, all atoms of the group weigh the same.</summary>
    private static WeightedAtoms Weigh(string selection, FeatureScope scope)
    {
        int[] indices = scope.Select(selection);
        Atom[] atoms = [.. indices.Select(index => scope.Topology.Atoms[index])];
        double[] weights = [.. atoms.Select(atom => atom.Mass)];

        // Virtual sites have no mass and need none.
        var unknown = Array.Find(atoms, atom => atom.Mass == 0 && atom.IsHeavy());
        if (unknown is null && weights.Max() > 0)
            return new WeightedAtoms(selection, indices, weights);
        if (atoms.Length > 1)
        {
            scope.Run.Warn(
                $"The mass of {unknown ?? atoms[0]} is not known, so all atoms of '{selection}' weigh the same."
            );
        }

        Array.Fill(weights, 1);
        return new WeightedAtoms(selection, indices, weights);
    }

    private sealed class Distances(WeightedAtoms[] groups, MoleculeGeometry geometry) : IFeatureGroup
    {
        public ColumnSet Columns { get; } =
            new(groups.Length * (groups.Length - 1) / 2, column => NameOf(column, groups), _ => ColumnSet.Nanometres);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
        {
            using var placed = geometry.Place(frame, image);
            var centres = ArrayPool<Vector3>.Shared.Rent(groups.Length);
            for (int i = 0; i < groups.Length; i++)
                centres[i] = placed.Centre(groups[i].Atoms, groups[i].Weights);
            int column = 0;
            for (int i = 0; i < groups.Length; i++)
            {
                for (int j = i + 1; j < groups.Length; j++)
                {
                    values[column] = placed.Distance(centres[i], groups[i].Atoms[0], centres[j], groups[j].Atoms[0]);
                    column++;
                }
            }

            ArrayPool<Vector3>.Shared.Return(centres);
        }

        private static string NameOf(int column, WeightedAtoms[] groups)
        {
            int first = 0;
            while (column >= groups.Length - 1 - first)
            {
                column -= groups.Length - 1 - first;
                first++;
            }

            return $"comdist ({groups[first].Name}) ({groups[first + 1 + column].Name})";
        }
    }
}
