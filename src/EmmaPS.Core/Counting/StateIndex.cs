using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Translates between the labels that users see and positions in matrices. Labels ascend.</summary>
internal sealed class StateIndex(int[] labels)
{
    public int Count => labels.Length;

    public StateList Labels => field ??= new StateList(labels);

    public int this[int position] => labels[position];

    /// <summary>0 up to count − 1.</summary>
    public static StateIndex Consecutive(int count) => new([.. Enumerable.Range(0, count)]);

    /// <summary>Every label that occurs and is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static StateIndex Visited(IReadOnlyList<DiscreteTrajectory> trajectories)
    {
        // Labels can be sparse, so a lookup table covers no more of them than there are frames.
        long largest = trajectories.Max(trajectory => Largest(trajectory.Labels));
        long frames = trajectories.Sum(trajectory => (long)trajectory.FrameCount);
        var seen = new bool[Math.Clamp(largest + 1, 0, Math.Min(Array.MaxLength, frames))];
        HashSet<int> large = [];
        foreach (var trajectory in trajectories)
        {
            foreach (int label in trajectory.Labels)
            {
                if ((uint)label < seen.Length)
                    seen[label] = true;
                else if (label >= 0)
                    large.Add(label);
            }
        }

        return new StateIndex([.. Enumerable.Range(0, seen.Length).Where(label => seen[label]), .. large.Order()]);
    }

    /// <summary>−1 for a label that is not here.</summary>
    public int PositionOf(int label) => Math.Max(-1, Array.BinarySearch(labels, label));

    /// <summary>
    /// The position of each frame's label, or −1. Do not change the result: it may be the input itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Encode(int[] frames)
    {
        bool labelsArePositions = Count > 0 && labels[^1] == Count - 1;
        if (frames.Length == 0 || (labelsArePositions && Largest(frames) < Count))
            return frames;
        var table = new int[Count == 0 ? 0 : Math.Min(labels[^1] + 1L, frames.Length)];
        Array.Fill(table, -1);
        for (int position = 0; position < Count && labels[position] < table.Length; position++)
            table[labels[position]] = position;
        int[] positions = HugePages.Allocate<int>(frames.Length);
        for (int t = 0; t < frames.Length; t++)
            positions[t] = (uint)frames[t] < table.Length ? table[frames[t]] : PositionOf(frames[t]);
        return positions;
    }

    /// <summary>The labels at these ascending positions.</summary>
    public StateIndex Subset(int[] positions) => new([.. positions.Select(position => labels[position])]);

    public StateList LabelsAt(IEnumerable<int> positions) => new(positions.Select(position => labels[position]));

    /// <summary>
    /// A matrix over <paramref name="own"/> states, moved onto these; states that are not here are left out.
    /// </summary>
    public SparseMatrix Reindex(SparseMatrix matrix, StateIndex own)
    {
        int[] target = [.. own.Labels.Select(PositionOf)];
        return SparseMatrix.FromEntries(
            Count,
            matrix
                .Entries()
                .Where(entry => target[entry.Row] >= 0 && target[entry.Column] >= 0)
                .Select(entry => new MatrixEntry(target[entry.Row], target[entry.Column], entry.Value))
        );
    }

    /// <summary>
    /// At least 0. Enumerable.Max runs unoptimized at first, and then takes longer than the counting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Largest(ReadOnlySpan<int> frames)
    {
        var blocks = MemoryMarshal.Cast<int, Vector<int>>(frames);
        Vector<int> lanes = default;
        foreach (var block in blocks)
            lanes = Vector.Max(lanes, block);
        int largest = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            largest = Math.Max(largest, lanes[lane]);
        foreach (int label in frames[(blocks.Length * Vector<int>.Count)..])
            largest = Math.Max(largest, label);
        return largest;
    }
}
