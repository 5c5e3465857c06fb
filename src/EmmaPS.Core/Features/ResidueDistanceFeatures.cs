using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>The distance between the closest atoms of two residues, for the residues of two lists.</summary>
internal sealed class ResidueDistanceFeatures : IFeatureGroup
{
    private readonly int[][] first;
    private readonly PairRuns pairs;

    /// <summary>The atoms of the second list in a row, and where each of its residues starts among them.</summary>
    private readonly int[] targets,
        starts;

    public ResidueDistanceFeatures(int[][] first, int[][] second, PairRuns pairs, AtomLabels labels)
    {
        (this.first, this.pairs) = (first, pairs);
        (targets, starts) = ([.. second.SelectMany(atoms => atoms)], new int[second.Length + 1]);
        for (int i = 0; i < second.Length; i++)
            starts[i + 1] = starts[i] + second[i].Length;
        Columns = new ColumnSet(
            pairs.Count,
            column =>
                $"mindist {labels.OfResidue(first[pairs[column].First][0])} "
                + $"{labels.OfResidue(second[pairs[column].Second][0])}",
            _ => ColumnSet.Nanometres
        );
    }

    public ColumnSet Columns { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        using var kernel = new PairDistanceKernel(frame, targets, image, Simd.Widest);
        float[] buffer = ArrayPool<float>.Shared.Rent(2 * targets.Length);
        foreach (var run in pairs.Runs)
        {
            int start = starts[run.Start],
                count = starts[run.Start + run.Count] - start;
            Span<float> closest = buffer.AsSpan(0, count),
                row = buffer.AsSpan(count);
            closest.Fill(float.PositiveInfinity);
            for (int atom = 0; atom < first[run.First].Length; atom++)
            {
                kernel.Compute(first[run.First], [new PairRun(atom, start, count, 0)], row);

                // Floats that are not negative have the order of their bits, and integers compare faster.
                TensorPrimitives.Min(
                    MemoryMarshal.Cast<float, int>(closest),
                    MemoryMarshal.Cast<float, int>(row[..count]),
                    MemoryMarshal.Cast<float, int>(closest)
                );
            }

            for (int i = 0; i < run.Count; i++)
            {
                float least = float.PositiveInfinity;
                for (int target = starts[run.Start + i]; target < starts[run.Start + i + 1]; target++)
                    least = float.MinNative(least, closest[target - start]);
                values[run.Column + i] = least;
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }
}
