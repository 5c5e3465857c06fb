using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// The chain between sets that keeps their populations and the time integral of every correlation function between them
/// (Hummer and Szabo 2015).
/// </summary>
internal static class HummerSzabo
{
    /// <summary>The equilibrium flows Πᵢ Tᵢⱼ between the sets. Some may be negative.</summary>
    public static DenseMatrix Flows(MarkovChain chain, int[][] sets, RunContext run)
    {
        // With u the equilibrium distribution within a set, L = Π (I − P), and set 0 as the ground, the inverse of the
        // sets' own L is (uᵢ − u₀)ᵀ L⁺ (uⱼ − u₀). Unlike the paper's form, this subtracts no numbers near 1, so it
        // keeps very small rates.
        int count = sets.Length;
        int anchor = sets[0].MaxBy(state => chain.Stationary[state]);
        int[] others = chain.Complement([anchor]);
        double[][] within = [.. sets.Select(set => EquilibriumWithin(chain, set))];
        double[][] sources =
        [
            .. within.Skip(1).Select(own => others.Select(state => own[state] - within[0][state]).ToArray()),
        ];
        var solver = ChainSolver.Absorbing(chain.Flows(), others, chain.IsReversible, run);
        double[][] potentials = [.. sources.Select(source => solver.Solve(source))];
        var groundedInverse = Matrix<double>.Build.Dense(count - 1, count - 1, (i, j) =>
            VectorMath.Dot(sources[i], potentials[j])
        );
        var grounded = groundedInverse.Inverse();

        // The flows are Π − L. Row and column 0 of L follow from the others, since each sums to zero.
        double NegativeLaplacian(int i, int j) =>
            (i, j) switch
            {
                (0, 0) => -grounded.RowSums().Sum(),
                (0, _) => grounded.Column(j - 1).Sum(),
                (_, 0) => grounded.Row(i - 1).Sum(),
                _ => -grounded[i - 1, j - 1],
            };
        var flows = DenseMatrix.Create(count, count, NegativeLaplacian);
        for (int set = 0; set < count; set++)
            flows[set, set] += chain.Population(sets[set]);
        return chain.IsReversible ? DenseMatrix.Create(count, count, (i, j) => (flows[i, j] + flows[j, i]) / 2) : flows;
    }

    /// <summary>
    /// The flows with each negative one raised to zero. The flow back rises by as much, and both come out of the
    /// diagonal, which keeps the populations and any detailed balance.
    /// </summary>
    public static DenseMatrix WithoutNegatives(DenseMatrix flows)
    {
        var raised = flows.Copy();
        for (int i = 0; i < flows.RowCount; i++)
        {
            for (int j = 0; j < flows.RowCount; j++)
            {
                double lift = i == j ? 0 : Math.Max(0, -Math.Min(flows[i, j], flows[j, i]));
                raised[i, j] += lift;
                raised[i, i] -= lift;
            }

            raised[i, i] = Math.Max(0, raised[i, i]);
        }

        return raised;
    }

    public static MarkovChain ChainOf(DenseMatrix flows, bool isReversible, RunContext run)
    {
        var matrix = SparseMatrix.FromDense(flows);
        return isReversible ? MarkovChain.FromFlows(matrix) : MarkovChain.FromMatrix(matrix.NormalizeRows(), run);
    }

    /// <summary>u: πᵢ / Σπ on the states of a set, and 0 elsewhere.</summary>
    private static double[] EquilibriumWithin(MarkovChain chain, int[] set)
    {
        var weights = chain.Indicator(set).Zip(chain.Stationary, (inside, weight) => inside * weight);
        return VectorMath.ToDistribution(weights);
    }
}
