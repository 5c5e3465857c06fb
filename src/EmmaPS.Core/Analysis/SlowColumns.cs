namespace EmmaPS;

/// <summary>Ranks columns of one kind by how much of their motion within runs lasts from frame to frame.</summary>
internal sealed class SlowColumns
{
    private readonly MemorySums[] sums;

    public SlowColumns(TrajectorySet sample, RunContext run)
    {
        sums = new MemorySums[sample.Dimension];
        MemorySums[] SumsOfRun(int index)
        {
            float[][] columns = RunSeries.Read(sample.Trajectories[index], stride: 1, run);
            return Array.ConvertAll(columns, series => MemorySums.Of(series, RunSeries.Mean(series)));
        }

        run.MapInOrder("Ranking features", sample.Trajectories.Count, SumsOfRun, part =>
        {
            for (int column = 0; column < sums.Length; column++)
                sums[column] += part[column];
        });
    }

    /// <summary>
    /// At most so many columns, ascending. Those that look slow by chance are never preferred: chosen from many, they
    /// would add up to a process that even held-out frames confirm.
    /// </summary>
    public int[] Best(int count)
    {
        int[] all = [.. Enumerable.Range(0, sums.Length)];
        int[] slow = Array.FindAll(all, column => sums[column].IsAboveChance);
        if (slow.Length == 0)
            return FeatureCandidates.Spread(all, count);
        return [.. slow.OrderByDescending(column => sums[column].Products).Take(count).Order()];
    }
}
