using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? Rmsd { get; init; }
}

/// <summary>The root-mean-square deviation of aligned positions from those of a reference.</summary>
internal sealed class RmsdKind() : FittedKind(nameof(FeatureRequest.Rmsd))
{
    protected override FittedAtoms Resolve(FeatureScope scope)
    {
        string selection = scope.Request.Rmsd!;
        var atoms = Fitted(selection, scope);
        var reference = scope.Request.Reference;
        float[] positions = ReferenceStructure.PositionsOf(
            reference,
            scope.Topology,
            selection,
            scope.FrameImage,
            scope.Run
        );
        return atoms with { Reference = positions };
    }

    protected override IFeatureGroup Build(FittedAtoms atoms, FeatureScope scope) =>
        new Deviation(atoms.Atoms, AlignmentOf(atoms, scope), atoms.Reference!);

    protected override FittedAtoms Read(IFeatureFields saved, Topology topology)
    {
        var atoms = base.Read(saved, topology);
        return atoms with { Reference = saved.Rows("positions", 3, atoms.Atoms.Length) };
    }

    private sealed class Deviation(int[] atoms, Alignment alignment, float[] reference) : IFeatureGroup
    {
        public ColumnSet Columns { get; } = ColumnSet.Of(["rmsd"], [ColumnSet.Nanometres]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
        {
            float[] aligned = ArrayPool<float>.Shared.Rent(reference.Length);
            alignment.Extract(frame, image, atoms, aligned.AsSpan(0, reference.Length));
            double squares = 0;
            for (int i = 0; i < reference.Length; i++)
            {
                double deviation = aligned[i] - reference[i];
                squares += deviation * deviation;
            }

            // RMSD² = Σ|Δr|² / N, and the reference holds 3N numbers.
            values[0] = (float)Math.Sqrt(3 * squares / reference.Length);
            ArrayPool<float>.Shared.Return(aligned);
        }
    }
}
