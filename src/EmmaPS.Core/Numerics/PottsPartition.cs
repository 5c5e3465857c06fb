namespace EmmaPS;

/// <summary>
/// Divides items into groups so that the gains of the pairs within groups have the largest sum: the constant Potts
/// model. The search follows the Leiden method (Traag, Waltman and van Eck 2019): move single items, split each group
/// into well-joined parts, and go on to move those parts whole.
/// </summary>
internal static class PottsPartition
{
    /// <summary>The search ends in a local maximum, so it starts again from other groups and orders.</summary>
    private const int Starts = 16;

    /// <summary>A smaller gain is rounding, and could move an item back and forth for ever.</summary>
    private const double SmallestGain = 1e-9;

    /// <summary>A label for each item. The orders are fixed, so the same gains always give the same groups.</summary>
    /// <param name="gains">Symmetric, with zeros on the diagonal.</param>
    public static int[] Best(DenseMatrix gains, RunContext run)
    {
        int[][] results = run.Map("Grouping", Starts, start => Search(gains, start, run));
        return results.MaxBy(labels => Sum(gains, labels))!;
    }

    public static double Sum(DenseMatrix gains, int[] labels)
    {
        double sum = 0;
        for (int i = 0; i < labels.Length; i++)
        {
            for (int j = 0; j < i; j++)
                sum += labels[i] == labels[j] ? gains[i, j] : 0;
        }

        return sum;
    }

    private static int[] Search(DenseMatrix gains, int start, RunContext run)
    {
        // Single items always pair up with their best partners first, so most starts are from random groups.
        var random = new RandomStream(0, start);
        int groupCount = Math.Min(start + 1, gains.RowCount);
        int[] labels = [.. Enumerable.Range(0, gains.RowCount)];
        if (start % 4 != 0)
            labels = Array.ConvertAll(labels, _ => random.Next(groupCount));
        double before;
        double after = double.NegativeInfinity;
        do
        {
            before = after;
            Improve(gains, labels, random, run);
            after = Sum(gains, labels);
        } while (after > before + SmallestGain);
        return labels;
    }

    /// <param name="labels">Each below the number of items. They are changed in place.</param>
    private static void Improve(DenseMatrix gains, int[] labels, RandomStream random, RunContext run)
    {
        int[] order = [.. Enumerable.Range(0, labels.Length)];
        random.Shuffle(order.AsSpan());
        MoveItems(gains, labels, order, run);
        int[] parts = Renumbered(Refine(gains, labels, order));
        int partCount = parts.Max() + 1;
        if (partCount == labels.Length)
            return;

        var partGains = new DenseMatrix(partCount, partCount);
        var groupOfPart = new int[partCount];
        for (int i = 0; i < labels.Length; i++)
        {
            groupOfPart[parts[i]] = labels[i];
            for (int j = 0; j < labels.Length; j++)
                partGains[parts[i], parts[j]] += parts[i] == parts[j] ? 0 : gains[i, j];
        }

        int[] partLabels = Renumbered(groupOfPart);
        Improve(partGains, partLabels, random, run);
        for (int i = 0; i < labels.Length; i++)
            labels[i] = partLabels[parts[i]];
    }

    /// <summary>
    /// Moves each item to the group that gains most from it, which may be an empty one, until none moves.
    /// </summary>
    private static void MoveItems(DenseMatrix gains, int[] labels, int[] order, RunContext run)
    {
        var pulls = new double[labels.Length];
        bool hasMoved = true;
        while (hasMoved)
        {
            run.ThrowIfCancelled();
            hasMoved = false;
            foreach (int item in order)
            {
                Array.Clear(pulls);
                for (int other = 0; other < labels.Length; other++)
                    pulls[labels[other]] += gains[item, other];
                int best = Array.IndexOf(pulls, pulls.Max());
                if (pulls[best] > pulls[labels[item]] + SmallestGain)
                {
                    labels[item] = best;
                    hasMoved = true;
                }
            }
        }
    }

    /// <summary>
    /// Starts from single items, and lets each that is still alone join the best part of its own group.
    /// </summary>
    private static int[] Refine(DenseMatrix gains, int[] labels, int[] order)
    {
        int[] parts = [.. Enumerable.Range(0, labels.Length)];
        var isJoined = new bool[labels.Length];
        var pulls = new double[labels.Length];
        foreach (int item in order)
        {
            if (isJoined[item])
                continue;
            Array.Clear(pulls);
            for (int other = 0; other < labels.Length; other++)
                pulls[parts[other]] += labels[other] == labels[item] ? gains[item, other] : 0;
            int best = Array.IndexOf(pulls, pulls.Max());
            if (pulls[best] > SmallestGain)
            {
                parts[item] = best;
                isJoined[best] = true;
            }
        }

        return parts;
    }

    /// <summary>The same groups, numbered from 0 without gaps.</summary>
    private static int[] Renumbered(int[] labels)
    {
        var numbers = labels.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return Array.ConvertAll(labels, label => numbers[label]);
    }
}
