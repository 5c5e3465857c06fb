namespace EmmaPS;

/// <summary>The sets between which a slow process moves population, each side with its main set first.</summary>
/// <param name="Process">The slowest is 2.</param>
/// <param name="To">Empty for a process within the one set of <paramref name="From"/>.</param>
internal sealed record SetExchange(int Process, int[] From, int[] To)
{
    /// <summary>A set is named if it has this share of its side's population change, or of the variance.</summary>
    private const double LeastShare = 0.1;

    /// <summary>Of the processes 2 to <paramref name="count"/> + 1, as far as the model has them.</summary>
    public static SetExchange[] Slowest(MetastableSets sets, int count, RunContext run)
    {
        int total = Math.Min(count + 1, sets.Model.StateCount);
        var spectrum = new Spectrum(sets.Model.Chain, total, run);

        // A complex pair stands for two real vectors.
        double[] RealPart(int process)
        {
            bool isSecondOfPair = spectrum.Values[process - 1].Imaginary < 0;
            return Array.ConvertAll(spectrum.Right[process - 1], value =>
                isSecondOfPair ? value.Imaginary : value.Real
            );
        }

        return [.. Enumerable.Range(2, total - 1).Select(process => Of(sets, process, RealPart(process)))];
    }

    /// <summary>Such as "0, 2 ↔ 1" or "within unfolded".</summary>
    public string Describe(SetNames names)
    {
        string Side(int[] side) => Phrase.List(side.Select(names.Label), 4);
        return To.Length == 0 ? $"within {Side(From)}" : $"{Side(From)} ↔ {Side(To)}";
    }

    /// <param name="vector">The right eigenvector ψ. The process changes the population of a set by Σ πᵢ ψᵢ.</param>
    private static SetExchange Of(MetastableSets sets, int process, double[] vector)
    {
        var chain = sets.Model.Chain;
        int[] all = [.. Enumerable.Range(0, sets.SetCount)];
        double[] means = [.. sets.Positions.Select(states => chain.Average(vector, states))];
        double Change(int set) => chain.Population(sets.Positions[set]) * Math.Abs(means[set]);
        double Between(int set) => Change(set) * Math.Abs(means[set]);
        double Within(int set) =>
            sets.Positions[set].Sum(state => chain.Stationary[state] * Math.Pow(vector[state] - means[set], 2));
        double variance = all.Sum(Between);
        bool hasTwoSides = means.Min() < 0 && means.Max() > 0;
        if (!hasTwoSides || variance <= all.Sum(Within))
            return new SetExchange(process, [all.MaxBy(Within)], []);

        int[] Side(int sign)
        {
            int[] side = [.. all.Where(set => Math.Sign(means[set]) == sign).OrderByDescending(Change)];
            double moved = side.Sum(Change);
            bool Matters(int set) => Change(set) >= LeastShare * moved || Between(set) >= LeastShare * variance;
            return [.. side.Where((set, rank) => rank == 0 || Matters(set))];
        }

        int[] negative = Side(-1);
        int[] positive = Side(1);
        return negative[0] < positive[0] ? new(process, negative, positive) : new(process, positive, negative);
    }
}
