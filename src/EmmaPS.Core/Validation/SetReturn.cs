namespace EmmaPS;

/// <summary>How often the pairs of frames at one lag that start in a set also end in it.</summary>
/// <param name="Pairs">
/// The number of equally weighted pairs that would give the same error; 0 if there are none.
/// </param>
/// <param name="Start">Where these pairs start, over the states of the chain that predicts them.</param>
/// <param name="Inside">For each state of that chain, the probability that it is seen in the set.</param>
internal sealed record SetReturn(double Probability, double Pairs, double[] Start, double[] Inside)
{
    /// <summary>Limits the fit of a hidden mixture, which slows down where a share tends to zero.</summary>
    private const int MixtureIterations = 2000;

    /// <summary>The fit stops when no share changes by more, which is far below any statistical error.</summary>
    private const double MixtureTolerance = 1e-9;

    /// <param name="chain">Of the observed states.</param>
    public static SetReturn[] Observe(MarkovChain chain, SparseMatrix counts, IEnumerable<int[]> sets)
    {
        double[] started = counts.RowSums();
        return [.. sets.Select(states => Observe(chain, counts, started, states))];
    }

    /// <summary>The same returns, for a prediction by the hidden states behind the observed ones.</summary>
    /// <param name="started">The number of pairs that start in each observed state.</param>
    public static SetReturn[] Behind(DenseMatrix emissions, SetReturn[] returns, double[] started)
    {
        var origins = Origins(emissions, Mixture(emissions, started));
        return
        [
            .. returns.Select(observed =>
                observed with
                {
                    Start = Product(origins, observed.Start),
                    Inside = Product(emissions, observed.Inside),
                }
            ),
        ];
    }

    /// <summary>The states of the set in which a pair starts are weighted by the stationary distribution.</summary>
    private static SetReturn Observe(MarkovChain chain, SparseMatrix counts, double[] started, int[] states)
    {
        double[] inside = chain.Indicator(states);
        double[] stayed = counts.Multiply(inside);
        int[] seen = [.. states.Where(state => started[state] > 0)];
        double population = chain.Population(seen);
        var start = new double[chain.Size];
        foreach (int state in seen)
            start[state] = chain.Stationary[state] / population;
        double probability = seen.Sum(state => chain.Stationary[state] * (stayed[state] / started[state])) / population;

        // Kish's effective size, 1 / Σ wᵢ² / nᵢ. For data in equilibrium it is the number of pairs.
        double inversePairs = seen.Sum(state => start[state] * start[state] / started[state]);
        return new SetReturn(probability, seen.Length == 0 ? 0 : 1 / inversePairs, start, inside);
    }

    /// <summary>
    /// The shares of the hidden states under which the first frames of the pairs are most likely, by expectation and
    /// maximization. Short runs that start out of equilibrium are far from the stationary shares.
    /// </summary>
    private static double[] Mixture(DenseMatrix emissions, double[] started)
    {
        double[] shares = [.. Enumerable.Repeat(1.0 / emissions.RowCount, emissions.RowCount)];
        if (started.Sum() == 0)
            return shares;
        double[] frequencies = VectorMath.ToDistribution(started);
        for (int iteration = 0; iteration < MixtureIterations; iteration++)
        {
            // Share a is multiplied by Σₒ B(a, o) × (the frequency of o over its probability in the mixture).
            double[] before = shares;
            double[] ratios = Totals(emissions, before);
            for (int observed = 0; observed < ratios.Length; observed++)
                ratios[observed] = ratios[observed] == 0 ? 0 : frequencies[observed] / ratios[observed];
            shares = [.. Product(emissions, ratios).Zip(before, (factor, share) => factor * share)];
            double change = shares.Zip(before, (now, then) => Math.Abs(now - then)).Max();
            if (change <= MixtureTolerance)
                break;
        }

        return shares;
    }

    /// <summary>
    /// Bayes' rule: in each column, the probabilities of the hidden states behind one observed state.
    /// </summary>
    private static DenseMatrix Origins(DenseMatrix emissions, double[] shares)
    {
        double[] totals = Totals(emissions, shares);
        return DenseMatrix.Create(shares.Length, totals.Length, (hidden, observed) =>
            totals[observed] == 0 ? 0 : shares[hidden] * emissions[hidden, observed] / totals[observed]
        );
    }

    /// <summary>The probability of each observed state in a mixture of the hidden ones.</summary>
    private static double[] Totals(DenseMatrix emissions, double[] shares)
    {
        var totals = new double[emissions.ColumnCount];
        for (int hidden = 0; hidden < shares.Length; hidden++)
            VectorMath.AddScaled(totals, shares[hidden], emissions.Row(hidden));
        return totals;
    }

    private static double[] Product(DenseMatrix matrix, double[] vector) =>
        [.. Enumerable.Range(0, matrix.RowCount).Select(row => VectorMath.Dot(matrix.Row(row), vector))];
}
