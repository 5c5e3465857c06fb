namespace EmmaPS;

/// <summary>
/// The scales of a density clustering that follow from the data, measured at a thousand frames spread over them.
/// </summary>
internal static class DensityScales
{
    private const int ProbeCount = 1000;

    /// <summary>√N, which is 0.1% of a million frames.</summary>
    public static int MinimumPopulation(int frameCount) => (int)Math.Ceiling(Math.Sqrt(frameCount));

    /// <summary>
    /// The least radius at which half the frames have the typical population, and nine in ten a thirtieth of it or ten.
    /// The second condition resolves a wide basin beside a narrow one.
    /// </summary>
    public static double Radius(KdTree tree, RunContext run)
    {
        var search = new NeighborSearch(tree);
        int[] probes = Probes(tree.Frames.Count);
        float Quantile(int population, double share)
        {
            float[] squares = run.Map("Choosing the radius", probes.Length, probe =>
                search.SquareHolding(tree.Frames.Rows([probes[probe]]), population)
            );
            return squares.Order().ElementAt((int)(share * probes.Length));
        }

        // Noise and blur of a density estimate balance at a population that grows as N^(4 / (d + 4)).
        int balanced = (int)(Math.Pow(tree.Frames.Count, 4.0 / (tree.Frames.Dimension + 4)) / 4);
        int typical = Math.Max(MinimumPopulation(tree.Frames.Count), balanced);
        int sparse = Math.Min(typical, Math.Max(10, typical / 30));
        float radiusSquare = Math.Max(Quantile(typical, 0.5), Quantile(sparse, 0.9));
        return Math.Sqrt(radiusSquare);
    }

    /// <summary>
    /// The median number of consecutive frames for which the trajectory stays within the radius of one of them.
    /// Frames that come in such runs make the variance of a population that many times larger.
    /// </summary>
    public static int Stay(KdTree tree, float radiusSquare, RunContext run)
    {
        int count = tree.Frames.Count;
        int longest = MinimumPopulation(count);
        int[] probes = Probes(count);
        int StayAround(int probe)
        {
            float[] start = tree.Frames.Rows([tree.Places[probe]]);
            bool IsNear(int frame) =>
                frame >= 0
                && frame < count
                && NearestCenter.Square(start, tree.Frames.Rows([tree.Places[frame]])) <= radiusSquare;
            int Steps(int direction) =>
                Enumerable.Range(1, longest).TakeWhile(step => IsNear(probe + direction * step)).Count();
            return 1 + Steps(1) + Steps(-1);
        }

        int[] stays = run.Map("Measuring correlation", probes.Length, i => StayAround(probes[i]));
        return stays.Order().ElementAt(probes.Length / 2);
    }

    private static int[] Probes(int frameCount)
    {
        int count = Math.Min(frameCount, ProbeCount);
        return [.. Enumerable.Range(0, count).Select(probe => (int)((probe + 0.5) * frameCount / count))];
    }
}
