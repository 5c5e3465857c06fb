using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// Rescales the flows between sets, as little as it can, until the slowest eigenvalues take given values. Populations,
/// detailed balance and flows of zero stay as they are.
/// </summary>
/// <remarks>
/// Each flow Fᵢⱼ is multiplied by exp(xᵢⱼ), and the diagonal takes up the difference. A Newton step takes the x of
/// least Σ Fᵢⱼ xᵢⱼ² that meets the linearized conditions, with ∂λ/∂Fᵢⱼ = φᵢ (ψⱼ − ψᵢ) / Πᵢ for eigenvectors with φ·ψ =
/// 1.
/// </remarks>
internal static class TimescaleRestoration
{
    /// <summary>Newton's method needs about six where it works at all.</summary>
    private const int MostSteps = 30;

    /// <summary>Relative, of each rate 1 − λ and of each set's balance of flows.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The largest change of a flow's logarithm in one step, within which the linearization holds.</summary>
    private const double LongestStep = 1;

    /// <summary>The rates 1 − λ, slowest first, as far as they are real and their λ is positive.</summary>
    public static double[] SlowRates(DenseMatrix flows, int most)
    {
        var values = Generator(flows).Evd(Symmetricity.Asymmetric).EigenValues.OrderBy(value => value.Real);
        var slow = values.Skip(1).Take(most).TakeWhile(value => value is { Imaginary: 0, Real: > 0 and < 1 });
        return [.. slow.Select(value => value.Real)];
    }

    /// <param name="start">Equilibrium flows, none negative.</param>
    /// <param name="rates">What <see cref="SlowRates"/> is to give.</param>
    /// <returns>Null if no such flows were found.</returns>
    public static DenseMatrix? Fit(DenseMatrix start, double[] rates, bool isReversible, RunContext run)
    {
        var flows = start.Copy();
        for (int step = 0; step < MostSteps; step++)
        {
            run.ThrowIfCancelled();
            if (RateConditions(flows, rates, isReversible) is not { } conditions)
                return null;
            if (!isReversible)
                conditions.AddRange(BalanceConditions(flows));
            if (conditions.All(condition => Math.Abs(condition.Shortfall) < Tolerance))
                return flows;
            if (!TakeStep(flows, conditions))
                return null;
        }

        return null;
    }

    private static double[] Populations(DenseMatrix flows) => [.. flows.ToRows().Select(row => row.Sum())];

    /// <summary>I − T, from the flows between different sets alone, so that small rates keep their digits.</summary>
    private static Matrix<double> Generator(DenseMatrix flows)
    {
        double[] populations = Populations(flows);
        int size = populations.Length;
        var generator = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 0 : -flows[i, j] / populations[i]);
        generator.SetDiagonal(-generator.RowSums());
        return generator;
    }

    /// <summary>Null if one of the slow eigenvalues has become complex.</summary>
    private static List<Condition>? RateConditions(DenseMatrix flows, double[] rates, bool isReversible)
    {
        double[] populations = Populations(flows);
        int size = populations.Length;
        var decomposition = Generator(flows).Evd(Symmetricity.Asymmetric);
        var right = decomposition.EigenVectors;
        var left = right.Inverse();
        int[] slowestFirst = [.. Enumerable.Range(0, size).OrderBy(k => decomposition.EigenValues[k].Real).Skip(1)];
        List<Condition> conditions = [];
        foreach (var (wanted, k) in rates.Zip(slowestFirst))
        {
            var rate = decomposition.EigenValues[k];
            if (rate.Imaginary != 0)
                return null;
            double Slope(int i, int j) => left[k, i] * (right[i, k] - right[j, k]) / populations[i] / wanted;
            var slopes = DenseMatrix.Create(size, size, (i, j) =>
                isReversible ? (Slope(i, j) + Slope(j, i)) / 2 : Slope(i, j)
            );
            conditions.Add(new Condition(slopes, 1 - rate.Real / wanted));
        }

        return conditions;
    }

    /// <summary>As much leaves each set as enters it. For set 0 that follows from the others.</summary>
    private static IEnumerable<Condition> BalanceConditions(DenseMatrix flows)
    {
        int size = flows.RowCount;
        for (int set = 1; set < size; set++)
        {
            double leaving = Enumerable.Range(0, size).Where(other => other != set).Sum(other => flows[set, other]);
            var slopes = new DenseMatrix(size, size);
            for (int other = 0; other < size; other++)
            {
                slopes[set, other] += 1 / leaving;
                slopes[other, set] -= 1 / leaving;
            }

            yield return new Condition(slopes, -VectorMath.Dot(slopes.Values, flows.Values));
        }
    }

    /// <returns>False if the conditions cannot be met, or a set is left no probability of staying.</returns>
    private static bool TakeStep(DenseMatrix flows, List<Condition> conditions)
    {
        double[][] slopes = [.. conditions.Select(condition => condition.Slopes.Values)];
        double[][] weighted = [.. slopes.Select(row => row.Zip(flows.Values, (slope, flow) => slope * flow).ToArray())];
        var overlaps = Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (a, b) =>
            VectorMath.Dot(weighted[a], slopes[b])
        );
        var shortfalls = Vector<double>.Build.DenseOfEnumerable(conditions.Select(condition => condition.Shortfall));
        double[] exponents = VectorMath.Combine(slopes, overlaps.Solve(shortfalls).ToArray());
        if (!exponents.All(double.IsFinite))
            return false;

        double longest = exponents.Where((_, entry) => flows.Values[entry] > 0).Max(Math.Abs);
        double damping = Math.Min(1, LongestStep / longest);
        int size = flows.RowCount;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                if (i == j || flows[i, j] == 0)
                    continue;
                double rescaled = flows[i, j] * Math.Exp(damping * exponents[i * size + j]);
                flows[i, i] += flows[i, j] - rescaled;
                flows[i, j] = rescaled;
            }
        }

        return flows.Diagonal().All(staying => staying > 0);
    }

    /// <summary>Σ Slopesᵢⱼ ΔFᵢⱼ is to equal Shortfall.</summary>
    private sealed record Condition(DenseMatrix Slopes, double Shortfall);
}
