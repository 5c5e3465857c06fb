namespace EmmaPS;

/// <summary>
/// Resolves eigenvalues that lie so near to 1 that a solver on P, which is accurate to about 10⁻¹⁵, gives few digits
/// of 1 − λ and mixes their vectors. Together these vectors are accurate, so the problem is solved again within their
/// span, for P − I in a form that never reads the diagonal: ((P − I) ψ)ᵢ = Σⱼ pᵢⱼ (ψⱼ − ψᵢ).
/// </summary>
internal static class RareModes
{
    /// <summary>Modes with a smaller |1 − λ| are solved again together.</summary>
    public const double LargestGap = 1e-5;

    /// <summary>From this |1 − λ| on, a solver on P gives eight digits of it.</summary>
    private const double ResolvedGap = 1e-6;

    /// <summary>
    /// A residual r leaves an error of r² / d in an eigenvalue, where d is the distance to the modes that were not
    /// found. With r = 10⁻¹², this product of d and 1 − λ keeps seven digits.
    /// </summary>
    private const double SafeProduct = 1e-17;

    public static bool AreAmong(List<EigenMode> modes) => modes.Any(mode => mode.Gap.Magnitude < ResolvedGap);

    /// <summary>
    /// How far from 1 a Krylov search must find every mode, to have the span of the rare ones accurately.
    /// </summary>
    public static double Reach(List<EigenMode> modes) =>
        Math.Min(LargestGap, SafeProduct / modes.Min(mode => mode.Gap.Magnitude));

    /// <param name="modes">Of S = Π^½ P Π^-½, or of Sᵀ, which is the S of the time-reversed chain.</param>
    public static List<EigenMode> Resolve(List<EigenMode> modes, MarkovChain chain, bool transposed, RunContext run)
    {
        var isRare = modes.ToLookup(mode => mode.Gap.Magnitude < LargestGap);
        var parts = isRare[true].SelectMany(mode => mode.Parts).ToList();
        var basis = VectorMath.Orthonormalize(parts);
        if (basis.Count < parts.Count)
        {
            throw EmmaException.Input(
                "DefectiveMatrix",
                $"The {parts.Count} slowest processes of the transition matrix have no independent eigenvectors. "
                    + "Use a longer lag or a reversible model."
            );
        }

        var flows = transposed ? chain.Flows().Transpose() : chain.Flows();
        double[] RightVector(double[] vector) =>
            [.. vector.Select((value, i) => value / Math.Sqrt(chain.Stationary[i]))];
        var functions = basis.ConvertAll(RightVector);
        var changes = functions.ConvertAll(function => Change(flows, function, run));
        var projected = DenseMatrix.Create(basis.Count, basis.Count, (a, b) =>
            VectorMath.Dot(functions[a], changes[b])
        );

        // The dense solvers judge what is negligible on a scale of 1.
        double largest = projected.Values.Max(Math.Abs);
        double unit = double.IsNormal(largest) ? largest : 1;
        VectorMath.Scale(projected.Values, 1 / unit);
        EigenMode Restored(EigenMode mode) =>
            mode.Lift(basis) with
            {
                Value = 1 + unit * mode.Value,
                Gap = -unit * mode.Value,
            };
        return [.. EigenMode.Of(projected, chain.IsReversible, run).Select(Restored), .. isRare[false]];
    }

    /// <summary>Π (P − I) ψ.</summary>
    private static double[] Change(SparseMatrix flows, double[] function, RunContext run)
    {
        run.ThrowIfCancelled();
        var change = new double[flows.Size];
        for (int i = 0; i < change.Length; i++)
        {
            for (int k = flows.RowStarts[i]; k < flows.RowStarts[i + 1]; k++)
                change[i] += flows.Values[k] * (function[flows.Columns[k]] - function[i]);
        }

        return change;
    }
}
