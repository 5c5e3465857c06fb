using System.Numerics;

namespace EmmaPS;

/// <summary>
/// The leading modes of S = Π^½ P Π^-½ after the stationary one. S has the eigenvalues of P; it is symmetric for a
/// reversible chain and nearly so for most others, which conditions the problem well.
/// </summary>
internal sealed class LeadingModes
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

    /// <summary>A search on the matrix itself misses no oscillation if it has reached down to this magnitude.</summary>
    private const double ClearOfUnitCircle = 0.97;

    /// <summary>A search gets this near to 1 only if a wide gap parts the slow processes from the others.</summary>
    private const double AmongBasins = 1 - 1e-8;

    /// <summary>The larger search space for eigenvalues in a crowd.</summary>
    private const int SpareVectorsInCrowd = 90;

    /// <summary>Up to this many modes take little memory beside their chain, and are kept for the next query.</summary>
    private const int MostKept = 12;

    /// <summary>A Krylov search for more than one mode in this many is slower than solving for all of them.</summary>
    private const int StatesPerSearchedMode = 25;

    private readonly MarkovChain chain;
    private readonly SpectrumOrder order;
    private readonly bool transposed;
    private readonly RunContext run;

    /// <summary>√π, the stationary mode of S.</summary>
    private readonly double[] root;

    private readonly SparseMatrix matrix;

    private LeadingModes(MarkovChain chain, SpectrumOrder order, bool transposed, RunContext run)
    {
        this.chain = chain;
        this.order = order;
        this.transposed = transposed;
        this.run = run;
        root = [.. chain.Stationary.Select(Math.Sqrt)];
        var scaled = chain.Matrix.ScaleBothSides(root, [.. root.Select(value => 1 / value)]);
        matrix = transposed ? scaled.Transpose() : scaled;
    }

    /// <summary>Do not change the result: later calls may share it.</summary>
    /// <param name="transposed">Gives the modes of Sᵀ.</param>
    public static List<EigenMode> Of(MarkovChain chain, int count, SpectrumOrder order, bool transposed, RunContext run)
    {
        if (count == 0)
            return [];

        // Only the search in a non-reversible chain can warn, and every caller must hear that.
        if (!chain.IsReversible || transposed || count > MostKept)
            return Solve(chain, count, order, transposed, run);
        return chain.SolvedModes.GetOrAdd((count, order), _ => Solve(chain, count, order, transposed, run));
    }

    /// <summary>Whether so many modes are found by solving for all, so that more would cost no more.</summary>
    public static bool SolvesForAll(int size, int count, bool isReversible)
    {
        bool wantsMany = isReversible && count > Math.Max(MostKept, size / StatesPerSearchedMode);
        return size < KrylovSchur.MinimumSize(count) || (wantsMany && DenseBytes(size) < MemoryBudget.DefaultLimit);
    }

    /// <summary>The dense solver holds five square matrices.</summary>
    private static double DenseBytes(int size) => 40.0 * size * size;

    private static List<EigenMode> Solve(
        MarkovChain chain,
        int count,
        SpectrumOrder order,
        bool transposed,
        RunContext run
    )
    {
        var solver = new LeadingModes(chain, order, transposed, run);
        var modes = solver.Find(count);
        if (RareModes.AreAmong(modes))
            modes = RareModes.Resolve(modes, chain, transposed, run);
        return EigenMode.Best(modes, solver.Merit, count);
    }

    private double Merit(Complex value) => order == SpectrumOrder.Magnitude ? value.Magnitude : value.Real;

    /// <summary>At least the leading <paramref name="count"/> modes.</summary>
    private List<EigenMode> Find(int count)
    {
        if (SolvesForAll(chain.Size, count, chain.IsReversible))
            return ByDenseSolver(count);
        return ByDirectSearch(count, FirstRestarts) ?? ForCrowdedEigenvalues(count);
    }

    private List<EigenMode> ForCrowdedEigenvalues(int count)
    {
        if (chain.Size <= DenseFallback)
            return ByDenseSolver(count);
        return ByShiftAndInvert(count)
            ?? ByDirectSearch(count, LastRestarts)
            ?? throw EmmaException.Limit(
                "NotConverged",
                $"The {count} slowest processes of {chain.Size:N0} states did not converge. "
                    + "Ask for fewer, or use a longer lag."
            );
    }

    private List<EigenMode>? ByDirectSearch(int count, int restarts)
    {
        var search = new KrylovSchur(root, chain.IsReversible, run);
        if (!Converges(search, () => search.Search(Apply, Merit, count, restarts)))
            return null;
        var modes = Within(search.Basis);
        double floor = Floor(modes, count);
        if (RareModes.AreAmong(modes) && 1 - floor < RareModes.Reach(modes))
        {
            // The search cannot tell rare modes apart, so it goes on until it has all of them.
            double lowest = 1 - RareModes.Reach(modes);
            if (!Converges(search, () => search.SearchAbove(Apply, Merit, lowest, restarts)))
                return null;
            modes = Within(search.Basis);
        }

        bool isInDoubt = search.MayHaveMissedPair && floor > ClearOfUnitCircle;
        return isInDoubt ? WithOscillations(search, modes, count) : modes;
    }

    /// <summary>
    /// Tries again in a larger space where the shifted inverse is no remedy: it would not spread a crowd of fast
    /// processes, and is not needed for one of many basins.
    /// </summary>
    private bool Converges(KrylovSchur search, Func<bool> attempt)
    {
        if (attempt())
            return true;
        bool needsRoom = search.LastMerit is < ClearOfUnitCircle or > AmongBasins;
        if (!needsRoom || chain.Size <= DenseFallback || search.SpareVectors == SpareVectorsInCrowd)
            return false;
        search.SpareVectors = SpareVectorsInCrowd;
        return attempt();
    }

    private List<EigenMode> WithOscillations(KrylovSchur search, List<EigenMode> modes, int count)
    {
        var basis = OscillatingModes.Complete(search, matrix, modes, Floor(modes, count), count, order, run);
        if (basis is not null)
            return Within(basis);
        if (chain.Size <= DenseFallback)
            return ByDenseSolver(count);
        run.Warn(
            $"In this non-reversible model of {chain.Size:N0} states, a slow process that oscillates may have been "
                + "missed, since the search for one would take too long. "
                + "Use a longer lag, fewer states or a reversible model."
        );
        return modes;
    }

    /// <summary>The merit of the last of the leading modes.</summary>
    private double Floor(List<EigenMode> modes, int count) => Merit(EigenMode.Best(modes, Merit, count)[^1].Value);

    private List<EigenMode> Within(IReadOnlyList<double[]> basis) =>
        EigenMode.Within(basis, Apply, chain.IsReversible, Merit, basis.Count);

    private void Apply(double[] x, double[] result) => matrix.Multiply(x, result, run);

    private List<EigenMode> ByDenseSolver(int count)
    {
        // Subtracting 3 √π √πᵀ moves the stationary eigenvalue to −2, clear of all others however slow they are.
        MemoryBudget.Require(
            DenseBytes(chain.Size),
            $"{count:N0} processes of {chain.Size:N0} states",
            "Ask for fewer processes."
        );
        var dense = matrix.ToDense();
        for (int row = 0; row < chain.Size; row++)
            VectorMath.AddScaled(dense.Row(row), -3 * root[row], root);
        return [.. EigenMode.Of(dense, chain.IsReversible, run).Where(mode => mode.Value.Real > -1.5)];
    }

    /// <summary>
    /// For eigenvalues crowded near ±1: searches the inverse of (1 + shift) I ∓ P, which spreads them far apart.
    /// </summary>
    private List<EigenMode>? ByShiftAndInvert(int count)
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

        var modes = Within(search.Basis);
        return chain.IsReversible ? modes : WithOscillations(search, modes, count);
    }
}
