namespace EmmaPS;

/// <summary>
/// The part of the transitions in a <see cref="TramStep"/>: L = diag(Degrees) − Weights, and
/// Q + stiffness = diag(Diagonal) − L.
/// </summary>
internal sealed class TramLinks
{
    public TramLinks(TramEquations equations)
    {
        double[] f = equations.Energies;
        double[] v = equations.V.Values;

        // pᵢⱼ = vᵢ e^fᵢ / (vᵢ e^fᵢ + vⱼ e^fⱼ), the share of node i in its transitions with node j.
        double Share(int i, int j) => 1 / (1 + Math.Exp(f[j] - f[i]) * (v[j] / v[i]));
        var shared = equations.Pairs.Map((i, j, pair) => pair * Share(i, j));
        Weights = shared.Map((i, j, count) => i == j ? 0 : count * Share(j, i));
        Expected = shared.RowSums();
        Degrees = Weights.RowSums();

        Errors = new double[v.Length];
        Diagonal = new double[v.Length];
        Pivots = new double[v.Length];
        for (int node = 0; node < v.Length; node++)
        {
            double stiffness = equations.V.Stiffness(node);
            Errors[node] = Expected[node] - v[node] + equations.Barrier;
            Diagonal[node] = Expected[node] + stiffness;
            Pivots[node] = Math.Max(Diagonal[node] - Degrees[node], stiffness);
        }

        Curvatures = Weights.Map((_, j, weight) => weight * weight / Pivots[j]).RowSums();
        for (int node = 0; node < v.Length; node++)
            Curvatures[node] += Degrees[node] * (1 + Degrees[node] / Pivots[node]);
    }

    /// <summary>(cᵢⱼ + cⱼᵢ) pᵢⱼ pⱼᵢ between different nodes.</summary>
    public SparseMatrix Weights { get; }

    /// <summary>The row sums of <see cref="Weights"/>.</summary>
    public double[] Degrees { get; }

    /// <summary>ŵ + stiffness.</summary>
    public double[] Diagonal { get; }

    /// <summary>ŵᵢ = Σⱼ (cᵢⱼ + cⱼᵢ) pᵢⱼ.</summary>
    public double[] Expected { get; }

    /// <summary>ŵ − w + μ.</summary>
    public double[] Errors { get; }

    /// <summary>The diagonal D of Q + stiffness.</summary>
    public double[] Pivots { get; }

    /// <summary>The diagonal of L + L D⁻¹ L, which estimates the curvature along f.</summary>
    public double[] Curvatures { get; }
}
