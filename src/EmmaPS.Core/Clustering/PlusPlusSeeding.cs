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
    /// <summary>If too few of this many proposed frames are accepted, the weights are renewed.</summary>
    private const int ProposalCount = 64;

    /// <summary>The judges hold about this many numbers, 512 kB, within the two limits below.</summary>
    private const int JudgeValues = 1 << 17;

    private const int FewestJudges = 512;
    private const int MostJudges = 8192;

    private readonly MetricFrames frames;
    private readonly RandomStream random;
    private readonly RunContext run;
    private readonly List<int> chosen = [];
    private readonly float[] centers;
    private readonly float[] weights;
    private readonly double[] cumulative;

    /// <summary>
    /// The frames on which trial centres are compared, and their squared distances to the nearest centre.
    /// </summary>
    private readonly MetricFrames judges;
    private readonly float[] judgeSquares;

    /// <summary>What <see cref="judgeSquares"/> would become with each trial centre.</summary>
    private readonly List<float[]> trialSquares = [];

    /// <summary>The number of centres that <see cref="weights"/> accounts for.</summary>
    private int settled;

    private PlusPlusSeeding(MetricFrames frames, int count, RandomStream random, RunContext run)
    {
        this.frames = frames;
        this.random = random;
        this.run = run;
        centers = new float[count * frames.Dimension];
        weights = new float[frames.Count];
        cumulative = new double[frames.Count];
        int affordable = Math.Clamp(JudgeValues / frames.Dimension, FewestJudges, MostJudges);
        int judgeCount = Math.Min(frames.Count, affordable);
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
        int[] trials = [random.Next(frames.Count)];
        while (trials.Length > 0)
        {
            seeding.AddBest(trials);
            progress.Advance();
            if (seeding.chosen.Count == count)
                break;
            trials = seeding.Draw(trialCount);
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
            int low = 0;
            int high = cumulative.Length - 1;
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
        frames.ApproachAll(centers[(settled * frames.Dimension)..(chosen.Count * frames.Dimension)], weights, run);
        settled = chosen.Count;
        MetricFrames.Total(weights);
        double sum = 0;
        for (int frame = 0; frame < weights.Length; frame++)
        {
            sum += weights[frame];
            cumulative[frame] = sum;
        }
    }

    private void AddBest(int[] trials)
    {
        float[] rows = frames.Rows(trials);
        while (trialSquares.Count < trials.Length)
            trialSquares.Add(new float[judgeSquares.Length]);
        double[] totals = run.Map("Choosing first centres", trials.Length, trial =>
        {
            judgeSquares.CopyTo(trialSquares[trial], 0);
            judges.Approach(rows, [trial], 0, trialSquares[trial]);
            return MetricFrames.Total(trialSquares[trial]);
        });
        int best = Array.IndexOf(totals, totals.Min());
        trialSquares[best].CopyTo(judgeSquares, 0);
        frames.CopyFrame(trials[best], centers.AsSpan(chosen.Count * frames.Dimension));
        chosen.Add(trials[best]);
    }
}
