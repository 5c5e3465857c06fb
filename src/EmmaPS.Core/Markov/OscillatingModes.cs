using System.Numerics;

namespace EmmaPS;

/// <summary>
/// Finds the slow processes of a non-reversible chain that oscillate. Their eigenvalues crowd near the unit circle,
/// away from ±1, where neither a search on the matrix nor one on its shifted inverse sees them. A high power of the
/// matrix spreads all eigenvalues by their magnitude alone.
/// </summary>
internal static class OscillatingModes
{
    /// <summary>
    /// The power is about this share of the timescale of the last wanted process, which spreads them well.
    /// </summary>
    private const double ShareOfTimescale = 0.5;

    /// <summary>The power is at least 2³, since a lower one is no better than the matrix.</summary>
    private const int FewestSquarings = 3;

    /// <summary>Beyond a power of 2³⁰, rounding would blur the eigenvalues.</summary>
    private const int MostSquarings = 30;

    /// <summary>For a small h, |1 − h + hλ| ranks eigenvalues nearly as their real parts do.</summary>
    private const double LazyStep = 1.0 / 16;

    /// <summary>About how many products with the power a search takes.</summary>
    private const double ProductsPerSearch = 100;

    /// <summary>A multiplication in a dense product costs this share of one in a sparse product.</summary>
    private const double DenseCost = 0.04;

    /// <summary>Multiplications in sparse products: about ten seconds.</summary>
    private const double Budget = 1e10;

    /// <summary>Entries of a power below this are dropped, since their products would be subnormal, and slow.</summary>
    private const double Negligible = 1e-100;

    /// <summary>A vector is in a span if no more than this is left of it outside.</summary>
    private const double OutsideSpan = 1e-6;

    /// <summary>No oscillation can be told to be slower than an eigenvalue of this magnitude.</summary>
    private const double Undamped = 1 - 1e-13;

    private const int Restarts = 20;

    /// <summary>
    /// The basis of the search, extended by any slower modes that it has missed. Null if that is too costly to find
    /// out.
    /// </summary>
    /// <param name="found">The modes within the search's basis.</param>
    /// <param name="floor">The magnitude or the real part of the last wanted one.</param>
    public static IReadOnlyList<double[]>? Complete(
        KrylovSchur search,
        SparseMatrix matrix,
        List<EigenMode> found,
        double floor,
        int count,
        SpectrumOrder order,
        RunContext run
    )
    {
        if (floor >= Undamped)
            return search.Basis;
        double step = order == SpectrumOrder.Magnitude ? 1 : LazyStep;
        double timescale = 1 / (step * (1 - floor));
        int squarings = Math.Clamp(Math.ILogB(ShareOfTimescale * timescale), FewestSquarings, MostSquarings);
        var stays = SparseMatrix.Diagonal([.. Enumerable.Repeat(1 - step, matrix.Size)]);
        var lazy = matrix.Map((_, _, value) => step * value).Add(stays);
        var power = Power(lazy, squarings, run);
        if (power is null)
            return null;

        double PowerOf(Complex value) => Math.Pow((1 - step + step * value).Magnitude, Math.Pow(2, squarings));
        search.Rescore(found.SelectMany(mode => mode.Parts.Select(_ => PowerOf(mode.Value))));
        int known = search.Basis.Count;
        if (!search.Search(power, value => value.Magnitude, count, Restarts))
            return null;
        return Closure([.. search.Basis], known, search.Known, matrix);
    }

    /// <summary>The product with a power of the matrix, by repeating it or by squaring, whichever is cheaper.</summary>
    private static MatrixAction? Power(SparseMatrix matrix, int squarings, RunContext run)
    {
        int power = 1 << squarings;
        double repeating = ProductsPerSearch * power * matrix.Values.Length;
        double squaring = DenseCost * squarings * Math.Pow(matrix.Size, 3);
        if (Math.Min(repeating, squaring) > Budget)
            return null;
        return repeating < squaring ? Repeated(matrix, power, run) : Squared(matrix, squarings, run);
    }

    /// <param name="power">Even.</param>
    private static MatrixAction Repeated(SparseMatrix matrix, int power, RunContext run) =>
        (x, result) =>
        {
            var between = new double[x.Length];
            x.CopyTo(result, 0);
            for (int taken = 0; taken < power; taken += 2)
            {
                matrix.Multiply(result, between, run);
                matrix.Multiply(between, result, run);
            }
        };

    private static MatrixAction Squared(SparseMatrix matrix, int squarings, RunContext run)
    {
        var power = matrix.ToDense();
        for (int done = 0; done < squarings; done++)
        {
            power = power.Multiply(power, run);
            foreach (ref double value in power.Values.AsSpan())
                value = value < Negligible ? 0 : value;
        }

        return (x, result) =>
        {
            for (int row = 0; row < result.Length; row++)
                result[row] = VectorMath.Dot(power.Row(row), x);
        };
    }

    /// <summary>
    /// Different eigenvalues can have the same power, and the search then returns mixtures of their vectors. Adding
    /// what the matrix makes of each new vector brings in the rest. Null if there is no end to that.
    /// </summary>
    private static List<double[]>? Closure(List<double[]> basis, int firstNew, double[] stationary, SparseMatrix matrix)
    {
        int limit = KrylovSchur.MinimumSize(basis.Count);
        for (int next = firstNew; next < basis.Count; next++)
        {
            double[] image = matrix.Multiply(basis[next]);
            for (int pass = 0; pass < 2; pass++)
            {
                foreach (double[] vector in basis.Prepend(stationary))
                    VectorMath.AddScaled(image, -VectorMath.Dot(vector, image), vector);
            }

            double outside = VectorMath.Norm(image);
            if (outside <= OutsideSpan)
                continue;
            if (basis.Count == limit)
                return null;
            VectorMath.Scale(image, 1 / outside);
            basis.Add(image);
        }

        return basis;
    }
}
