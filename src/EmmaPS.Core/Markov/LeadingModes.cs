using System.Numerics;

namespace EmmaPS;

/// <summary>
/// The leading modes of S = Π^½ P Π^-½ after the stationary one. S has the eigenvalues of P; it is symmetric for a
/// reversible chain and nearly so for most others, which conditions the problem well.
/// </summary>
internal static class LeadingModes
{
    /// <summary>The distance of the pole from ±1 in shift-and-invert.</summary>
    private const double Shift = 1e-8;

    /// <summary>Up to this size a dense solver is the fallback: it takes seconds and misses nothing.</summary>
    private const int DenseFallback = 600;

    /// <summary>A Krylov search that has not converged after this many restarts gives way to another method.</summary>
    private const int FirstRestarts = 100;

    /// <summary>The limit of the last search, after which no other method is left.</summary>
    private const int LastRestarts = 20_000;

    /// <summary>Shift-and-invert is given up if eliminating the states takes more multiplications than this.</summary>
    private const double EliminationBudget = 2e11;

    /// <param name="transposed">Gives the modes of Sᵀ.</param>
    public static List<EigenMode> Of(MarkovChain chain, int count, SpectrumOrder order, bool transposed, RunContext run)
    {
        if (count == 0)
            return [];
        double[] root = [.. chain.Stationary.Select(Math.Sqrt)];
        var matrix = chain.Matrix.ScaleBothSides(root, [.. root.Select(value => 1 / value)]);
        if (transposed)
            matrix = matrix.Transpose();
        Func<Complex, double> merit = order == SpectrumOrder.Magnitude ? value => value.Magnitude : value => value.Real;
        if (chain.Size >= KrylovSchur.MinimumSize(count))
        {
            void Apply(double[] x, double[] result) => matrix.Multiply(x, result, run);
            IReadOnlyList<double[]>? Direct(int restarts)
            {
                var search = new KrylovSchur(root, chain.IsReversible, run);
                return search.Search(Apply, merit, count, restarts) ? search.Basis : null;
            }

            var basis = Direct(FirstRestarts);
            if (basis is null && chain.Size > DenseFallback)
            {
                basis = ShiftAndInvert(chain, root, count, order, transposed, run)
                    ?? Direct(LastRestarts)
                    ?? throw EmmaException.Limit(
                        "NotConverged",
                        $"The {count} slowest processes of {chain.Size:N0} states did not converge. "
                            + "Ask for fewer, or use a longer lag."
                    );
            }

            if (basis is not null)
                return EigenMode.Within(basis, Apply, chain.IsReversible, merit, count);
        }

        return ByDenseSolver(chain, matrix, root, merit, count, run);
    }

    private static List<EigenMode> ByDenseSolver(
        MarkovChain chain,
        SparseMatrix matrix,
        double[] root,
        Func<Complex, double> merit,
        int count,
        RunContext run
    )
    {
        // Subtracting 3 √π √πᵀ moves the stationary eigenvalue to −2, clear of all others however slow they are.
        MemoryBudget.Require(
            40.0 * chain.Size * chain.Size,
            $"{count:N0} processes of {chain.Size:N0} states",
            "Ask for fewer processes."
        );
        var dense = matrix.ToDense();
        for (int row = 0; row < chain.Size; row++)
            VectorMath.AddScaled(dense.Row(row), -3 * root[row], root);
        var withoutStationary = EigenMode.Of(dense, chain.IsReversible, run).Where(mode => mode.Value.Real > -1.5);
        return EigenMode.Best(withoutStationary, merit, count);
    }

    /// <summary>
    /// For eigenvalues crowded near ±1: searches the inverse of (1 + shift) I ∓ P, which spreads them far apart.
    /// </summary>
    private static IReadOnlyList<double[]>? ShiftAndInvert(
        MarkovChain chain,
        double[] root,
        int count,
        SpectrumOrder order,
        bool transposed,
        RunContext run
    )
    {
        var search = new KrylovSchur(root, chain.IsReversible, run);
        int[] signs = order == SpectrumOrder.Magnitude ? [1, -1] : [1];
        foreach (int sign in signs)
        {
            double[] leak = [.. root.Select(_ => 1 - sign + Shift)];
            var signed = chain.Matrix.Map((_, _, value) => sign * value);
            var factors = StateElimination.TryCreate(signed, leak, EliminationBudget, run);
            if (factors is null)
                return null;

            double[] scale = transposed ? root : [.. root.Select(value => 1 / value)];
            void Invert(double[] x, double[] result)
            {
                for (int i = 0; i < x.Length; i++)
                    result[i] = x[i] * scale[i];
                double[] solved = factors.Solve(result, transposed);
                for (int i = 0; i < x.Length; i++)
                    result[i] = solved[i] / scale[i];
            }

            if (!search.Search(Invert, value => value.Magnitude, count, FirstRestarts))
                return null;
        }

        return search.Basis;
    }
}
