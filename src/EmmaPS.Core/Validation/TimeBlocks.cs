namespace EmmaPS;

/// <summary>Cuts trajectories into stretches that can be resampled or held out.</summary>
internal static class TimeBlocks
{
    /// <summary>
    /// Stretches of at least <paramref name="length"/> frames that cover every trajectory; a shorter trajectory stays
    /// whole.
    /// </summary>
    public static List<(int Trajectory, FrameRange Range)> Cut(IEnumerable<int> frameCounts, int length) =>
        [
            .. frameCounts.SelectMany(
                (frames, trajectory) =>
                {
                    long count = Math.Max(1, frames / length);
                    int Edge(int block) => (int)((long)block * frames / count);
                    return Enumerable
                        .Range(0, (int)count)
                        .Select(block => (trajectory, new FrameRange(Edge(block), Edge(block + 1) - Edge(block))));
                }
            ),
        ];

    /// <summary>
    /// Deals blocks out to folds, in turn or shuffled by a seed. Pairs of frames are formed only within a block, so no
    /// two folds share a pair or even a frame.
    /// </summary>
    public static List<(int Trajectory, FrameRange Range)>[] Folds(
        IReadOnlyList<(string Name, int FrameCount)> inputs,
        int lag,
        int foldCount,
        int? seed,
        RunContext run
    )
    {
        // Several blocks per fold let each see all basins; long ones lose few pairs at their ends.
        const int blocksPerFold = 4;
        const int lagsPerBlock = 10;
        LagCheck.Require(lag, inputs, run);
        long frames = inputs.Sum(input => (long)input.FrameCount);
        long forFewLostPairs = Math.Min((long)lagsPerBlock * lag, frames / (2 * foldCount));
        long length = Math.Max(frames / (blocksPerFold * foldCount), forFewLostPairs);
        var blocks = Cut(inputs.Select(input => input.FrameCount), (int)Math.Clamp(length, lag + 1, int.MaxValue))
            .Where(block => block.Range.Count > lag)
            .ToArray();
        if (blocks.Length < foldCount)
        {
            throw EmmaException.Argument(
                "TooFewFrames",
                $"At a lag of {Phrase.Count(lag, "frame")}, the data give only "
                    + $"{Phrase.Count(blocks.Length, "block")} for {foldCount} folds. "
                    + "Use a shorter lag or a smaller -FoldCount."
            );
        }

        if (seed is { } given)
            new RandomStream(given).Shuffle(blocks.AsSpan());
        return
        [
            .. Enumerable
                .Range(0, foldCount)
                .Select(fold => blocks.Where((_, index) => index % foldCount == fold).ToList()),
        ];
    }
}
