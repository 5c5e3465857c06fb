namespace EmmaPS;

/// <summary>The frames that a clustering is fitted on, in memory and in the order of the data.</summary>
/// <param name="Rows">Padded for <see cref="MetricFrames.Of"/>.</param>
internal sealed record FrameSample(float[] Rows, int Count, int Dimension, int Stride, int Seed, bool IsSubsampled)
{
    /// <summary>The random stream of the subsample; the methods use stream 0.</summary>
    private const int SubsampleStream = 1;

    /// <summary>
    /// Every <paramref name="stride"/>-th frame or, if those do not fit in memory at the method's
    /// <paramref name="frameBytes"/> each, a random subsample of them.
    /// </summary>
    public static FrameSample Take(TrajectorySet data, int stride, int? seed, long frameBytes, RunContext run)
    {
        int dimension = data.Dimension;
        int usedSeed = RandomStream.SeedOrNew(seed);
        long available = Strided(data, stride).FrameCount;
        long longest = Array.MaxLength / 2 / dimension;
        bool fits = available * frameBytes <= run.MemoryLimit && available <= longest;

        // Where memory is short, the labels of all frames take much of it, so a subsample takes only half the limit.
        int count = (int)(fits ? available : Math.Min(longest, run.MemoryLimit / 2 / frameBytes));
        if (count == 0)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"The memory limit of {Phrase.Bytes(run.MemoryLimit)} has no room for frames of "
                    + $"{Phrase.Bytes(frameBytes)}. Raise -MemoryLimit, or use fewer columns."
            );
        }

        data.MakeRoom(count * frameBytes + sizeof(int) * data.FrameCount, run);
        if (!fits)
        {
            run.Warn(
                $"Fitting on {Phrase.Count(available, "frame")} needs "
                    + $"{Phrase.Bytes((double)available * frameBytes)}, and the memory limit is "
                    + $"{Phrase.Bytes(run.MemoryLimit)}. The clusters are fitted on a random subsample of "
                    + $"{count:N0} (seed {usedSeed}), and then every frame is assigned. "
                    + "Use -Stride or -MemoryLimit to choose otherwise."
            );
        }
        else if (available * frameBytes + 4 * data.FrameCount * dimension <= run.MemoryLimit)
        {
            data.Keep(run);
        }

        long[]? chosen = fits ? null : Choose(count, available, new RandomStream(usedSeed, SubsampleStream));
        return new FrameSample(Read(Strided(data, stride), chosen, run), count, dimension, stride, usedSeed, !fits);
    }

    /// <summary>The record of a fit on this sample.</summary>
    public ClusteringFit Describe(
        ClusteringMethod method,
        Dictionary<string, double> parameters,
        bool drawsRandomNumbers = true
    ) =>
        new(method, parameters)
        {
            Stride = Stride,
            Seed = drawsRandomNumbers || IsSubsampled ? Seed : null,
            FittedFrameCount = Count,
            IsSubsampled = IsSubsampled,
        };

    /// <summary>Every <paramref name="stride"/>-th frame of each trajectory, from its first.</summary>
    public static TrajectorySet Strided(TrajectorySet data, int stride) =>
        stride == 1
            ? data
            : TrajectorySet.Of([
                .. data.Trajectories.Select(trajectory =>
                    trajectory.Thin(FrameRange.Thinned(trajectory.FrameCount, 0, stride))
                ),
            ]);

    /// <summary>
    /// The <paramref name="chosen"/> frames of the set, in rising order, or all of them; padded for
    /// <see cref="MetricFrames.Of"/>.
    /// </summary>
    public static float[] Read(TrajectorySet data, long[]? chosen, RunContext run)
    {
        int dimension = data.Dimension;
        float[] rows = MetricFrames.Allocate(chosen?.Length ?? (int)data.FrameCount, dimension);
        data.ForEachBlock("Reading frames", run, (block, values) =>
        {
            if (chosen is null)
            {
                values.CopyTo(rows.AsSpan((int)block.Offset * dimension));
                return;
            }

            int found = Array.BinarySearch(chosen, block.Offset);
            int firstInBlock = found < 0 ? ~found : found;
            long blockEnd = block.Offset + block.Range.Count;
            for (int i = firstInBlock; i < chosen.Length && chosen[i] < blockEnd; i++)
            {
                int frame = (int)(chosen[i] - block.Offset);
                values.Slice(frame * dimension, dimension).CopyTo(rows.AsSpan(i * dimension));
            }
        });
        return rows;
    }

    /// <summary>
    /// One number from each of <paramref name="count"/> equal stretches of 0..total, so that every part of the data has
    /// its share.
    /// </summary>
    public static long[] Choose(int count, long total, RandomStream random)
    {
        var chosen = new long[count];
        long start = 0;
        for (int i = 0; i < count; i++)
        {
            long end = (long)((Int128)total * (i + 1) / count);
            chosen[i] = start + random.Next(end - start);
            start = end;
        }

        return chosen;
    }
}
