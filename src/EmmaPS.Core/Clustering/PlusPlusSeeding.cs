using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Greedy k-means++ (Arthur and Vassilvitskii 2007): each new centre is the best of a few frames, drawn with a weight
/// of their squared distance to the nearest centre so far.
/// </summary>
/// <remarks>
/// The weights of all frames are renewed only now and then. In between, a frame drawn by its old weight is accepted
/// with probability new weight / old weight, which gives the same distribution. The whole seeding thus costs about
/// one assignment, where a pass over the frames for each centre would be bound by memory.
/// </remarks>
internal sealed class PlusPlusSeeding
{
    private const int ProposalCount = 64;

    private readonly MetricFrames frames;
    private readonly RandomStream random;
    private readonly RunContext run;
    private readonly List<int> chosen = [];
    private readonly float[] centers,
        weights;
    private readonly double[] cumulative;

    /// <summary>
    /// The frames on which trial centres are compared, and their squared distances to the nearest centre.
    /// </summary>
    private readonly MetricFrames judges;
    private float[] judgeSquares;

    /// <summary>The number of centres that <see cref="weights"/> accounts for.</summary>
    private int settled;

    private PlusPlusSeeding(MetricFrames frames, int count, RandomStream random, RunContext run)
    {
        (this.frames, this.random, this.run) = (frames, random, run);
        (centers, weights, cumulative) = (
            new float[count * frames.Dimension],
            new float[frames.Count],
            new double[frames.Count]
        );
        int judgeCount = Math.Min(frames.Count, Math.Clamp((1 << 17) / frames.Dimension, 512, 8192));
        judges = frames.Subset([.. FrameSample.Choose(judgeCount, frames.Count, random).Select(frame => (int)frame)]);
        judgeSquares = new float[judgeCount];
        Array.Fill(weights, float.PositiveInfinity);
        Array.Fill(judgeSquares, float.PositiveInfinity);
    }

    /// <summary>The numbers of <paramref name="count"/> distinct frames, or of fewer if there are no more.</summary>
    public static int[] Choose(MetricFrames frames, int count, RandomStream random, RunContext run)
    {
        count = Math.Min(count, frames.Count);
        using var progress = run.Begin("Choosing first centres", count);
        var seeding = new PlusPlusSeeding(frames, count, random, run);
        int trialCount = 2 + (int)Math.Log(count);
        for (int[] trials = [random.Next(frames.Count)]; trials.Length > 0; trials = seeding.Draw(trialCount))
        {
            seeding.AddBest(trials);
            progress.Advance();
            if (seeding.chosen.Count == count)
                break;
        }

        return [.. seeding.chosen];
    }

    private int[] Pending() => [.. Enumerable.Range(settled, chosen.Count - settled)];

    /// <summary>Frames drawn by their present weights; none if all weights are zero.</summary>
    private int[] Draw(int count)
    {
        if (settled > 0)
        {
            int[] proposals = Propose(ProposalCount);
            var squares = new float[ProposalCount];
            frames.Subset(proposals).FindNearest(centers, Pending(), 0, new int[ProposalCount], squares);
            int[] accepted =
            [
                .. proposals.Where((frame, i) => random.NextDouble() * weights[frame] < squares[i]).Take(count),
            ];
            if (accepted.Length == count)
                return accepted;
        }

        RenewWeights();
        return cumulative[^1] > 0 ? Propose(count) : [];
    }

    private int[] Propose(int count)
    {
        var proposals = new int[count];
        for (int i = 0; i < count; i++)
        {
            // The first frame whose running sum reaches the target; it cannot be one of weight zero.
            double target = random.NextDouble() * cumulative[^1];
            int low = 0,
                high = cumulative.Length - 1;
            while (low < high)
            {
                int middle = low + (high - low) / 2;
                if (cumulative[middle] < target)
                    low = middle + 1;
                else
                    high = middle;
            }

            proposals[i] = low;
        }

        return proposals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RenewWeights()
    {
        int[] pending = Pending();
        frames.ForEachPiece(pending.Length, run, (first, length) =>
            frames.Approach(centers, pending, first, weights.AsSpan(first, length))
        );
        settled = chosen.Count;
        MetricFrames.Total(weights);
        double sum = 0;
        for (int frame = 0; frame < weights.Length; frame++)
            cumulative[frame] = sum += weights[frame];
    }

    private void AddBest(int[] trials)
    {
        float[] rows = frames.Rows(trials);
        var outcomes = run.Map("Choosing first centres", trials.Length, trial =>
        {
            float[] squares = [.. judgeSquares];
            judges.Approach(rows, [trial], 0, squares);
            return (Frame: trials[trial], Squares: squares, Total: MetricFrames.Total(squares));
        });
        (int best, judgeSquares, _) = outcomes.MinBy(outcome => outcome.Total);
        frames.CopyFrame(best, centers.AsSpan(chosen.Count * frames.Dimension));
        chosen.Add(best);
    }
}
