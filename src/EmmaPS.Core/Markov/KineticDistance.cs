namespace EmmaPS;

/// <summary>
/// How differently two states evolve over one lag: D² = Σ (p(z|From) − p(z|To))² / π(z) (Noé and Clementi 2015).
/// </summary>
public sealed record KineticDistance(int From, int To, double Distance, double? Lower, double? Upper)
{
    /// <summary>All states stand in for an end that is not given. With neither, each pair comes once.</summary>
    internal static IEnumerable<KineticDistance> Of(
        MarkovModel model,
        IReadOnlyList<int>? from,
        IReadOnlyList<int>? to,
        double confidence,
        RunContext run
    )
    {
        int[] starts = model.PositionsOf(from ?? model.States, "-From");
        int[] ends = model.PositionsOf(to ?? model.States, "-To");
        bool once = from is null && to is null;
        double count = (double)starts.Length * ends.Length / (once ? 2 : 1);
        MemoryBudget.Require(
            count * (200 + 8.0 * model.SampleCount),
            $"The distances of {count:N0} pairs of states",
            "Choose some with -From and -To, or use Get-KineticMap."
        );
        (int From, int To)[] pairs =
        [
            .. starts.SelectMany(start => ends.Where(end => !once || end > start).Select(end => (start, end))),
        ];
        double[] Distances(MarkovChain chain, RunContext context) =>
            context.Map("Comparing states", pairs.Length, k => Between(chain, pairs[k].From, pairs[k].To));
        var intervalOf = model.Intervals(confidence, run, Distances);
        foreach (var (k, distance) in Distances(model.Chain, run).Index())
        {
            run.ThrowIfCancelled();
            var (lower, upper) = intervalOf(k);
            yield return new KineticDistance(
                model.Index[pairs[k].From],
                model.Index[pairs[k].To],
                distance,
                lower,
                upper
            );
        }
    }

    /// <summary>Walks both sparse rows in step.</summary>
    private static double Between(MarkovChain chain, int first, int second)
    {
        ReadOnlySpan<int> left = chain.Matrix.ColumnsOf(first);
        ReadOnlySpan<int> right = chain.Matrix.ColumnsOf(second);
        ReadOnlySpan<double> leftValues = chain.Matrix.ValuesOf(first);
        ReadOnlySpan<double> rightValues = chain.Matrix.ValuesOf(second);
        double sum = 0;
        int a = 0;
        int b = 0;
        while (a < left.Length || b < right.Length)
        {
            int inLeft = a < left.Length ? left[a] : int.MaxValue;
            int inRight = b < right.Length ? right[b] : int.MaxValue;
            int state = Math.Min(inLeft, inRight);
            double difference = 0;
            if (inLeft == state)
            {
                difference = leftValues[a];
                a++;
            }

            if (inRight == state)
            {
                difference -= rightValues[b];
                b++;
            }

            sum += difference * difference / chain.Stationary[state];
        }

        return Math.Sqrt(sum);
    }
}
