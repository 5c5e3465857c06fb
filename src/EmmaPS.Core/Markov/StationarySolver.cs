using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The stationary distribution of an irreducible row-stochastic matrix.</summary>
internal static class StationarySolver
{
    /// <summary>Flows forth and back whose ratio is this near to 1 are equal but for rounding.</summary>
    private const double BalanceTolerance = 1e-10;

    /// <summary>Detailed balance alone gives the distribution where it holds as closely as this.</summary>
    private const double StrictBalanceTolerance = 1e-12;

    /// <summary>Steps of the chain that gather a uniform distribution in the basins, as a first guess.</summary>
    private const int SmoothingSteps = 200;

    /// <summary>A guess that is right within this factor shows the same basins as the solution.</summary>
    private const double CloseGuess = 10;

    private const int MostGuesses = 10;

    public static (double[] Stationary, bool IsReversible) Solve(SparseMatrix matrix, RunContext run)
    {
        double[]? balanced = ByDetailedBalance(matrix);
        if (balanced is not null && IsBalanced(matrix, balanced, StrictBalanceTolerance))
            return (balanced, true);

        // A much-visited state conditions the equations best.
        var visits = new Visits(matrix, Largest(matrix.Transpose().RowSums()), run);
        double[] stationary = visits.Solver.IsDirect
            ? VectorMath.ToDistribution(visits.Count(directly: true))
            : ByIteration(matrix, run);
        return (stationary, IsBalanced(matrix, stationary, BalanceTolerance));
    }

    /// <summary>πⱼ = πᵢ pᵢⱼ / pⱼᵢ along a spanning tree. Null if one of its steps has no way back.</summary>
    private static double[]? ByDetailedBalance(SparseMatrix matrix)
    {
        var weights = new double[matrix.Size];
        weights[0] = 1;
        Queue<int> reached = new([0]);
        while (reached.TryDequeue(out int from))
        {
            for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1]; k++)
            {
                int to = matrix.Columns[k];
                if (weights[to] != 0 || matrix.Values[k] == 0)
                    continue;
                weights[to] = weights[from] * (matrix.Values[k] / matrix[to, from]);
                if (!double.IsNormal(weights[to]))
                    return null;
                reached.Enqueue(to);
            }
        }

        return VectorMath.ToDistribution(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsBalanced(SparseMatrix matrix, double[] stationary, double tolerance)
    {
        for (int from = 0; from < matrix.Size; from++)
        {
            for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1]; k++)
            {
                int to = matrix.Columns[k];
                double forth = stationary[from] * matrix.Values[k];
                double back = stationary[to] * matrix[to, from];
                bool isEqual = Math.Abs(back - forth) <= tolerance * forth;
                if (!isEqual)
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Iteration must know the basins, and only the flows πᵢ pᵢⱼ show them. So it solves for the factors that correct
    /// a guess of π, until the guess was close.
    /// </summary>
    private static double[] ByIteration(SparseMatrix matrix, RunContext run)
    {
        double[] guess = [.. Enumerable.Repeat(1.0, matrix.Size)];
        for (int step = 0; step < SmoothingSteps; step++)
        {
            // Half of the weight stays, so that a periodic chain settles too.
            run.ThrowIfCancelled();
            VectorMath.AddScaled(guess, 1, matrix.LeftMultiply(guess));
            VectorMath.Scale(guess, 0.5);
        }

        for (int attempt = 0; attempt < MostGuesses; attempt++)
        {
            var visits = new Visits(matrix.ScaleBothSides(guess, null), Largest(guess), run);
            double[] factors = visits.Count(directly: false);
            guess = VectorMath.ToDistribution(guess.Zip(factors, (weight, factor) => weight * factor));
            bool hasUnderflow = !guess.All(double.IsNormal);
            if (hasUnderflow || factors.Max() <= CloseGuess * factors.Min())
                return guess;
        }

        throw EmmaException.Limit(
            "NotConverged",
            $"The stationary distribution of {matrix.Size:N0} states did not converge. "
                + "Use fewer states or a reversible model."
        );
    }

    private static int Largest(double[] values) => Array.IndexOf(values, values.Max());

    /// <summary>πⱼ / πᵣ is the number of visits to j between two visits to a reference state r.</summary>
    private sealed class Visits
    {
        private readonly int reference;
        private readonly double[] firstSteps;

        public Visits(SparseMatrix weights, int reference, RunContext run)
        {
            this.reference = reference;
            int[] others = [.. Enumerable.Range(0, weights.Size).Where(state => state != reference)];
            firstSteps = [.. others.Select(state => weights[reference, state])];
            Solver = ChainSolver.Absorbing(weights, others, symmetric: false, run);
        }

        public ChainSolver Solver { get; }

        public double[] Count(bool directly)
        {
            double[] visits = directly
                ? Solver.Solve(firstSteps, transposed: true)
                : Solver.SolveLarge(firstSteps, transposed: true);
            return [.. visits[..reference], 1, .. visits[reference..]];
        }
    }
}
