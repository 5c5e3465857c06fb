using System.Buffers;

namespace EmmaPS;

/// <summary>
/// Consecutive frames of one trajectory of a set. <paramref name="Offset"/> counts the frames before it in the whole
/// set.
/// </summary>
internal readonly record struct FrameBlock(int Index, int Trajectory, FrameRange Range, long Offset);

internal delegate void BlockAction(FrameBlock block, ReadOnlySpan<float> values);

internal delegate T BlockFunction<out T>(FrameBlock block, ReadOnlySpan<float> values);

/// <summary>
/// The trajectories that one model is fitted on: equal in columns and time step, and cut into blocks.
/// The blocks depend only on the data, never on the thread count or on what is in memory.
/// </summary>
internal sealed class TrajectorySet
{
    /// <summary>
    /// 2 MB at the widest step. Blocks are short where a frame is costly, so that one long file keeps all threads busy.
    /// </summary>
    private const int ValuesPerBlock = 1 << 19;

    /// <summary>In frames. A shorter block costs more to start and to merge than to compute.</summary>
    private const int ShortestBlock = 64;

    /// <summary>In frames, so that narrow data still give each thread some blocks.</summary>
    private const int LongestBlock = 16_384;

    /// <summary>32 MB. Each thread holds a block, so this limit overrides <see cref="ShortestBlock"/>.</summary>
    private const int MostValuesPerBlock = 16 * ValuesPerBlock;

    private TrajectorySet(IReadOnlyList<Trajectory> trajectories, int? blockLength)
    {
        var first = trajectories[0];
        foreach (var other in trajectories.DistinctBy(trajectory => trajectory.Columns))
            first.Columns.RequireCorresponding($"'{first.Name}'", other.Columns, $"'{other.Name}'");
        Trajectories = trajectories;
        Timing = Timing.Shared([.. trajectories.Select(trajectory => (trajectory.Name, trajectory.Timing))]);
        List<FrameBlock> blocks = [];
        foreach (var (index, trajectory) in trajectories.Index())
        {
            int length = blockLength ?? BlockLength(trajectory);
            foreach (var (offset, range) in new FrameRange(0, trajectory.FrameCount).Split(length))
                blocks.Add(new FrameBlock(blocks.Count, index, range, FrameCount + offset));
            FrameCount += trajectory.FrameCount;
        }

        Blocks = blocks;
    }

    public IReadOnlyList<Trajectory> Trajectories { get; }

    public IReadOnlyList<FrameBlock> Blocks { get; }

    public long FrameCount { get; }

    public Timing Timing { get; }

    public int Dimension => Trajectories[0].Dimension;

    public ColumnSet Columns => Trajectories[0].Columns;

    public static TrajectorySet Of(IReadOnlyList<Trajectory> trajectories, int? blockLength = null) =>
        trajectories.Count > 0
            ? new TrajectorySet(trajectories, blockLength)
            : throw EmmaException.Input(
                "NoInput",
                "No trajectories came in. Check the earlier stages and filters of the pipeline."
            );

    /// <summary>Tells of mutants and protonation states among the trajectories.</summary>
    public void WarnOfVariants(RunContext run) =>
        ResidueVariants.Warn(Trajectories.Select(trajectory => trajectory.Columns), run);

    /// <summary>
    /// Computes once, and holds in memory, the trajectories that fit in the budget. The rest stream at every pass.
    /// </summary>
    public void Keep(RunContext run)
    {
        WarnOfVariants(run);
        var arrays = new float[]?[Trajectories.Count];
        bool collected = false;
        foreach (var (index, trajectory) in Trajectories.Index())
        {
            if (trajectory.KeptValues is not null)
                continue;
            long length = (long)trajectory.FrameCount * Dimension;
            arrays[index] = MemoryBudget.TryAllocate(length, run.MemoryLimit);
            if (arrays[index] is not null || collected || length * sizeof(float) > run.MemoryLimit)
                continue;

            // Frames that nothing refers to any longer still count until they are collected.
            GC.Collect();
            collected = true;
            arrays[index] = MemoryBudget.TryAllocate(length, run.MemoryLimit);
        }

        var blocks = Blocks.Where(block => arrays[block.Trajectory] is not null).ToList();
        run.For("Reading frames", blocks.Count, i =>
        {
            var (_, index, range, _) = blocks[i];
            var values = arrays[index].AsSpan(range.Start * Dimension, range.Count * Dimension);
            Trajectories[index].Read(range, values, [], run);
        });
        foreach (var (index, array) in arrays.Index())
        {
            if (array is not null)
                Trajectories[index].Keep(array);
        }

        int streamed = Trajectories.Count(trajectory => trajectory.KeptValues is null);
        if (streamed > 0)
        {
            run.Note(
                $"{streamed} of {Trajectories.Count} trajectories do not fit in "
                    + $"{Phrase.Bytes(run.MemoryLimit)} and are read again at every pass."
            );
        }
    }

    /// <summary>
    /// Lets go of as many kept frames of earlier stages as a fit needs to hold <paramref name="bytes"/> within the
    /// limit.
    /// </summary>
    public void MakeRoom(long bytes, RunContext run)
    {
        long excess = MemoryBudget.Excess(bytes, run.MemoryLimit);
        long freed = 0;
        foreach (var trajectory in Trajectories)
        {
            for (var stage = trajectory.Source; stage is not null && freed < excess; stage = stage.Source)
                freed += stage.Release();
        }

        if (freed > 0)
        {
            run.Note(
                $"{Phrase.Bytes(freed)} of frames that earlier stages kept make room for the fit, "
                    + "and are computed again when needed."
            );
        }
    }

    /// <summary>Visits every block, on all threads and in no fixed order.</summary>
    public void ForEachBlock(string activity, RunContext run, BlockAction visit) =>
        run.For(activity, Blocks.Count, i => Compute(Blocks[i], run, (block, values) =>
            {
                visit(block, values);
                return true;
            }));

    /// <summary>Computes a part for every block on all threads, and merges the parts in block order.</summary>
    public void Reduce<T>(string activity, RunContext run, BlockFunction<T> compute, Action<T> merge) =>
        run.MapInOrder(activity, Blocks.Count, i => Compute(Blocks[i], run, compute), merge);

    private static int BlockLength(Trajectory trajectory)
    {
        int usual = Math.Clamp(ValuesPerBlock / trajectory.Frames.Width, ShortestBlock, LongestBlock);
        int fitting = Math.Max(1, MostValuesPerBlock / trajectory.Dimension);
        return Math.Min(usual, fitting);
    }

    private T Compute<T>(FrameBlock block, RunContext run, BlockFunction<T> compute)
    {
        float[] buffer = ArrayPool<float>.Shared.Rent(block.Range.Count * Dimension);
        var result = compute(block, Trajectories[block.Trajectory].View(block.Range, buffer, [], run));
        ArrayPool<float>.Shared.Return(buffer);
        return result;
    }
}
