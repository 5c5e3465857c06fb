using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

internal enum SpectrumOrder
{
    /// <summary>Slowest decay first.</summary>
    Magnitude,

    /// <summary>Most metastable first; oscillating processes come last.</summary>
    RealPart,
}

/// <summary>
/// The leading eigenvalues and vectors of a chain. Position 0 is the stationary process. Right vectors have
/// Σ πᵢ |ψᵢ|² = 1 and obey <see cref="SignRule"/>; left vectors have Σ φᵢ ψᵢ = 1.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>
    /// The largest Σ |φᵢ|² / πᵢ of a left vector that is trusted. In a reversible chain the sum is 1.
    /// </summary>
    private const double LargestLeftSquare = 1e14;

    /// <summary>The smallest 1 − |λ| that <see cref="RareModes"/> tells from zero.</summary>
    private const double SmallestDecay = 1e-19;

    private readonly MarkovChain chain;
    private readonly SpectrumOrder order;
    private readonly List<EigenMode> modes;

    /// <param name="count">
    /// With the stationary process. One more is found where the last would be half of a complex pair.
    /// </param>
    public Spectrum(MarkovChain chain, int count, RunContext run, SpectrumOrder order = SpectrumOrder.Magnitude)
    {
        this.chain = chain;
        this.order = order;
        modes = LeadingModes.Of(chain, Math.Min(count, chain.Size) - 1, order, transposed: false, run);
        Values =
        [
            1,
            .. modes.SelectMany(mode =>
                mode.Parts.Select((_, part) => part == 0 ? mode.Value : Complex.Conjugate(mode.Value))
            ),
        ];
    }

    public Complex[] Values { get; }

    /// <summary>
    /// −1 / ln |λ| for each of <see cref="Values"/>, in lags. They keep the digits that a λ near 1 cannot hold.
    /// </summary>
    public double[] Timescales =>
        field ??= [double.PositiveInfinity, .. modes.SelectMany(mode => mode.Parts.Select(_ => Timescale(mode)))];

    public Complex[][] Right => field ??= [.. RightInTurn()];

    /// <summary>−1 / ln |λ|, in lags. Infinite where rounding cannot tell |λ| from 1.</summary>
    public static double Timescale(Complex value) =>
        value.Magnitude >= 1 - 1e-15 ? double.PositiveInfinity : -1 / Math.Log(value.Magnitude);

    public Complex[][] Left(RunContext run)
    {
        Complex[][] weighted = Array.ConvertAll(Right, Weighted);
        if (chain.IsReversible || modes.Count == 0)
            return weighted;

        // The left vectors are the combinations of the modes of Sᵀ that are dual to the right ones. Two spare modes
        // cover a tie at the cut.
        double[] root = [.. chain.Stationary.Select(Math.Sqrt)];
        var candidates = Matrix<Complex>.Build.DenseOfRowArrays(
            LeadingModes
                .Of(chain, Math.Min(Values.Length + 1, chain.Size - 1), order, transposed: true, run)
                .SelectMany(mode => mode.Members())
                .Select(member => member.Vector.Select((value, i) => value * root[i]).ToArray())
        );
        var right = Matrix<Complex>.Build.DenseOfColumnArrays(Right[1..]);
        var left = (candidates * right).Solve(candidates).ToRowArrays();

        // Near a defective eigenvalue, left and right vectors are almost orthogonal and the dual ones grow without
        // bound.
        double Square(Complex[] vector) =>
            vector.Select((value, i) => value.Magnitude * value.Magnitude / chain.Stationary[i]).Sum();
        if (!left.All(vector => Square(vector) < LargestLeftSquare))
        {
            throw EmmaException.Input(
                "DefectiveMatrix",
                $"The transition matrix has no full set of eigenvectors for its first {Values.Length} "
                    + "eigenvalues. Ask for fewer, or use a reversible model."
            );
        }

        return [weighted[0], .. left];
    }

    /// <summary>Each right vector with its left one. A reversible chain holds only one pair at a time.</summary>
    public IEnumerable<(Complex[] Right, Complex[] Left)> Pairs(RunContext run) =>
        chain.IsReversible ? RightInTurn().Select(right => (right, Weighted(right))) : Right.Zip(Left(run));

    /// <summary>The vectors of <see cref="Right"/>, for a caller that need not hold all of them.</summary>
    public IEnumerable<Complex[]> RightInTurn()
    {
        yield return [.. chain.Stationary.Select(_ => Complex.One)];
        foreach (var member in modes.SelectMany(mode => mode.Members()))
            yield return ToRight(member.Vector);
    }

    /// <summary>
    /// Real vectors that span the first <paramref name="count"/> right eigenvectors, orthonormal under π; the first is
    /// constant.
    /// </summary>
    public List<double[]> RealBasis(int count)
    {
        double[] root = [.. chain.Stationary.Select(Math.Sqrt)];

        // A complex pair stands for two real vectors: the real part of one member and the imaginary part of the other.
        double[] WeightedPart(Complex[] right, int k)
        {
            bool isSecondOfPair = Values[k].Imaginary < 0;
            return [.. right.Select((value, i) => root[i] * (isSecondOfPair ? value.Imaginary : value.Real))];
        }

        var orthonormal = VectorMath.Orthonormalize(Right.Take(count).Select(WeightedPart));
        return orthonormal.ConvertAll(vector => vector.Select((value, i) => value / root[i]).ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Magnitudes(Complex[] vector)
    {
        var magnitudes = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++)
            magnitudes[i] = vector[i].Imaginary == 0 ? Math.Abs(vector[i].Real) : vector[i].Magnitude;
        return magnitudes;
    }

    private static double Timescale(EigenMode mode)
    {
        var gap = mode.Gap;
        if (gap.Magnitude >= RareModes.LargestGap)
            return Timescale(mode.Value);

        // With d = 1 − |λ|², the series of −ln |λ| is (d + d²/2 + d³/3 + …) / 2.
        double loss = 2 * gap.Real - gap.Magnitude * gap.Magnitude;
        double decay = (loss + loss * loss / 2 + loss * loss * loss / 3) / 2;
        return decay < SmallestDecay ? double.PositiveInfinity : 1 / decay;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Weighted(Complex[] right)
    {
        var weighted = new Complex[right.Length];
        for (int i = 0; i < right.Length; i++)
            weighted[i] = right[i] * chain.Stationary[i];
        return weighted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] ToRight(Complex[] vector)
    {
        var right = new Complex[vector.Length];
        for (int i = 0; i < vector.Length; i++)
            right[i] = vector[i] / Math.Sqrt(chain.Stationary[i]);
        int pivot = SignRule.Pivot(Magnitudes(right));
        var phase = Complex.Conjugate(right[pivot]) / right[pivot].Magnitude;
        var factor = phase / VectorMath.Norm(Magnitudes(vector));

        // Adding zero turns −0 into 0.
        for (int i = 0; i < right.Length; i++)
            right[i] = right[i] * factor + Complex.Zero;
        return right;
    }
}
