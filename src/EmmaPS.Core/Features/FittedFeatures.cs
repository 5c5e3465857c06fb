using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>x, y, z of some atoms, made whole and aligned.</summary>
internal sealed class PositionFeatures(int[] atoms, Alignment alignment, AtomLabels labels) : IFeatureGroup
{
    public ColumnSet Columns { get; } =
        new(
            3 * atoms.Length,
            column => $"{"xyz"[column % 3]} {labels.OfAtom(atoms[column / 3])}",
            _ => ColumnSet.Nanometres
        );

    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values) =>
        alignment.Extract(frame, image, atoms, values);
}

/// <summary>The root-mean-square deviation of aligned positions from those of a reference.</summary>
internal sealed class RmsdFeature(PositionFeatures positions, float[] reference) : IFeatureGroup
{
    public ColumnSet Columns { get; } = ColumnSet.Of(["rmsd"], [ColumnSet.Nanometres]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        float[] aligned = ArrayPool<float>.Shared.Rent(reference.Length);
        positions.Compute(frame, image, aligned.AsSpan(0, reference.Length));
        double squares = 0;
        for (int i = 0; i < reference.Length; i++)
        {
            double deviation = aligned[i] - reference[i];
            squares += deviation * deviation;
        }

        values[0] = (float)Math.Sqrt(3 * squares / reference.Length);
        ArrayPool<float>.Shared.Return(aligned);
    }
}
