using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Correlates real series by radix-2 FFT. The forward transform leaves the frequencies in bit-reversed order and the
/// inverse takes them so, which saves both permutations. MathNet's transform takes over twice as long, and picks its
/// own threads.
/// </summary>
internal sealed class FourierCorrelator
{
    /// <summary>Entry h + j is exp(−iπ j / h), for each power of two h.</summary>
    private readonly Complex[] twiddles;

    /// <summary>For calls whose own values and lags add up to at most <paramref name="longest"/> + 1.</summary>
    public FourierCorrelator(int longest)
    {
        twiddles = new Complex[BitOperations.RoundUpToPowerOf2((uint)longest)];
        for (int half = 1; half < twiddles.Length; half *= 2)
        {
            for (int j = 0; j < half; j++)
                twiddles[half + j] = new Complex(double.CosPi((double)j / half), -double.SinPi((double)j / half));
        }
    }

    /// <summary>
    /// Σ a(t) b(t + k) for k below <paramref name="lagCount"/>, where b is the centred series and a its first
    /// <paramref name="ownCount"/> values. One transform Z of a + i b holds both spectra:
    /// A(f) = (Z(f) + Z*(−f)) / 2 and B(f) = (Z(f) − Z*(−f)) / 2i.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Correlate(float[] series, double mean, int ownCount, int lagCount, RunContext run)
    {
        var values = new Complex[BitOperations.RoundUpToPowerOf2((uint)(ownCount + lagCount - 1))];
        for (int t = 0; t < series.Length; t++)
        {
            double centred = series[t] - mean;
            values[t] = new Complex(t < ownCount ? centred : 0, centred);
        }
        Forward(values, run);

        // In bit-reversed order, f and −f mirror each other within the positions from one power of two to the next.
        values[0] = values[0].Real * values[0].Imaginary;
        for (int octave = 1; octave < values.Length; octave *= 2)
        {
            for (int low = octave, high = 2 * octave - 1; low <= high; low++, high--)
            {
                Complex z = values[low];
                Complex mirrored = Complex.Conjugate(values[high]);

                // A*(f) B(f)
                values[low] = Complex.Conjugate(z + mirrored) * (z - mirrored) * new Complex(0, -0.25);
                values[high] = Complex.Conjugate(values[low]);
            }
        }

        Inverse(values, run);
        var sums = new double[lagCount];
        for (int lag = 0; lag < lagCount; lag++)
            sums[lag] = values[lag].Real / values.Length;
        return sums;
    }

    /// <summary>Decimation in frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Complex[] values, RunContext run)
    {
        for (int half = values.Length / 2; half > 0; half /= 2)
        {
            run.ThrowIfCancelled();
            for (int start = 0; start < values.Length; start += 2 * half)
            {
                for (int j = 0; j < half; j++)
                {
                    Complex first = values[start + j];
                    Complex second = values[start + half + j];
                    values[start + j] = first + second;
                    values[start + half + j] = (first - second) * twiddles[half + j];
                }
            }
        }
    }

    /// <summary>Decimation in time, without the division by the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inverse(Complex[] values, RunContext run)
    {
        for (int half = 1; half < values.Length; half *= 2)
        {
            run.ThrowIfCancelled();
            for (int start = 0; start < values.Length; start += 2 * half)
            {
                for (int j = 0; j < half; j++)
                {
                    Complex first = values[start + j];
                    Complex second = values[start + half + j] * Complex.Conjugate(twiddles[half + j]);
                    values[start + j] = first + second;
                    values[start + half + j] = first - second;
                }
            }
        }
    }
}
