using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Distances between the atoms of two lists.</summary>
internal sealed class DistanceFeatures(int[] first, int[] second, PairRuns pairs, AtomLabels labels, SimdWidth width)
    : IFeatureGroup
{
    public ColumnSet Columns { get; } =
        new(
            pairs.Count,
            column => $"dist {labels.OfAtom(first[pairs[column].First])} {labels.OfAtom(second[pairs[column].Second])}",
            _ => ColumnSet.Nanometres
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        using var kernel = new PairDistanceKernel(frame, second, image, width);
        kernel.Compute(first, pairs.Runs, values);
    }
}
