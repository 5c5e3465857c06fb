using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>The first and the last of some successive lags, as positions in a <see cref="LagSeries"/>.</summary>
internal readonly record struct LagWindow(int First, int Last)
{
    public Range Range => First..(Last + 1);
}

/// <summary>T(t) = A exp(K t), which holds once the memory has decayed (Cao, Qiu, Kalin and Huang 2023).</summary>
/// <param name="Amplitude">A: what the fast processes within the states leave behind.</param>
/// <param name="Rates">K = ln T̂, per frame. Its rows sum to 0, but it can be negative off the diagonal.</param>
internal sealed record WindowFit(Matrix<double> Amplitude, Matrix<double> Rates)
{
    /// <summary>A probability below this, or such a share of the fastest rate, is rounding in the logarithms.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The eigenvalues of K without the stationary one, slowest first.</summary>
    public Complex[] Exponents => field ??= FindExponents();

    /// <summary>Whether every process decays, towards populations that are all positive.</summary>
    public bool IsPhysical => double.IsFinite(Timescale(0)) && Populations.All(population => population > Rounding);

    /// <summary>π K = 0, with Σ π = 1 in place of the first equation.</summary>
    public double[] Populations
    {
        get
        {
            var equations = Rates.Transpose();
            equations.SetRow(0, [.. Enumerable.Repeat(1.0, Rates.RowCount)]);
            return [.. equations.Inverse().Column(0)];
        }
    }

    /// <summary>
    /// The straight line of least squares through each entry of ln T(t). The rows of each logarithm sum to 0, and so
    /// do those of the slope.
    /// </summary>
    public static WindowFit Through(int[] lags, Matrix<double>[] logarithms)
    {
        double meanLag = lags.Average();
        double sumOfSquares = lags.Sum(lag => (lag - meanLag) * (lag - meanLag));
        var mean = logarithms.Aggregate((a, b) => a + b) / lags.Length;
        var slope = logarithms
            .Zip(lags, (logarithm, lag) => (logarithm - mean) * ((lag - meanLag) / sumOfSquares))
            .Aggregate((a, b) => a + b);
        return new WindowFit(MatrixFunctions.Exp(mean - slope * meanLag), slope);
    }

    /// <summary>In frames; infinite for a process that does not decay. The slowest is process 0.</summary>
    public double Timescale(int process)
    {
        double rate = -Exponents[process].Real;
        return rate > Rounding * Exponents[^1].Magnitude ? 1 / rate : double.PositiveInfinity;
    }

    /// <summary>T(t) at each of the lags, which must ascend.</summary>
    public IEnumerable<Matrix<double>> Predict(IEnumerable<int> lags)
    {
        Dictionary<int, Matrix<double>> propagators = [];
        var matrix = Amplitude;
        int reached = 0;
        foreach (int lag in lags)
        {
            int gap = lag - reached;
            if (!propagators.ContainsKey(gap))
                propagators[gap] = MatrixFunctions.Exp(Rates * gap);
            matrix *= propagators[gap];
            reached = lag;
            yield return matrix;
        }
    }

    /// <summary>
    /// The chain exp(K τ) of a physical fit. Negative flows are mended as in a Hummer-Szabo projection, which keeps the
    /// populations and the slowest timescales.
    /// </summary>
    public MarkovChain ToChain(int lag, RunContext run)
    {
        double[] populations = Populations;
        var matrix = MatrixFunctions.Exp(Rates * lag);
        matrix.CoerceZero(Rounding);
        int size = populations.Length;
        var flows = DenseMatrix.Create(size, size, (from, to) => populations[from] * matrix[from, to]);
        int toRestore = flows.Values.Any(flow => flow < 0) ? ImpliedTimescale.DefaultCount : 0;
        return MacrostateModel.Mend(flows, toRestore, isReversible: false, run).Chain;
    }

    private Complex[] FindExponents()
    {
        List<Complex> values = [.. MatrixFunctions.Eigenvalues(Rates)];
        values.Remove(values.MinBy(value => value.Magnitude));
        return [.. values];
    }
}
