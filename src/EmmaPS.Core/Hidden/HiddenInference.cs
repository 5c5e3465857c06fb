using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The forward-backward and Viterbi algorithms (Rabiner 1989) on one sequence of observed positions. A negative one is
/// a frame with no observation: time passes, and nothing is learned.
/// </summary>
internal sealed class HiddenInference(HiddenParameters model, RunContext run)
{
    /// <summary>Frames between two checks for cancellation.</summary>
    private const int FramesPerCheck = 1 << 16;

    /// <summary>A product of scale factors goes into the logarithm here, about halfway to underflow.</summary>
    private const double SmallestProduct = 1e-150;

    private readonly int size = model.HiddenCount;
    private readonly double[] noObservation = [.. Enumerable.Repeat(1.0, model.HiddenCount)];
    private double[] forward = [];

    /// <summary>
    /// Adds the sequence's expected counts and returns its log-likelihood. Each step is rescaled, so nothing
    /// underflows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddExpectedCounts(int[] observed, HiddenParameters counts)
    {
        double logLikelihood = Forward(observed);
        ReadOnlySpan<double> transitions = model.Transitions.Values;
        Span<double> pairs = counts.Transitions.Values;
        Span<double> backward = stackalloc double[size];
        Span<double> ahead = stackalloc double[size];
        backward.Fill(1);
        for (int t = observed.Length - 1; ; t--)
        {
            if (t % FramesPerCheck == 0)
                run.ThrowIfCancelled();

            // The backward values are scaled so that forward × backward is the probability of each hidden state.
            var here = forward.AsSpan(t * size, size);
            if (observed[t] >= 0)
            {
                var emitted = counts.Emissions.Row(observed[t]);
                for (int i = 0; i < here.Length; i++)
                    emitted[i] += here[i] * backward[i];
            }

            if (t == 0)
                break;

            // βₜ₋₁(i) = Σⱼ Tᵢⱼ Bⱼ(oₜ) βₜ(j), with T the transitions and B the emissions.
            ReadOnlySpan<double> emission = EmissionOf(observed[t]);
            ReadOnlySpan<double> before = forward.AsSpan((t - 1) * size, size);
            double total = 0;
            for (int j = 0; j < ahead.Length; j++)
                ahead[j] = emission[j] * backward[j];
            for (int i = 0; i < before.Length; i++)
            {
                double sum = 0;
                for (int j = 0; j < ahead.Length; j++)
                    sum += transitions[i * size + j] * ahead[j];
                backward[i] = sum;
                total += before[i] * sum;
            }

            // The step went from i to j with probability ξᵢⱼ = αₜ₋₁(i) Tᵢⱼ Bⱼ(oₜ) βₜ(j) / total.
            double scale = 1 / total;
            for (int i = 0; i < before.Length; i++)
            {
                double weight = before[i] * scale;
                backward[i] *= scale;
                for (int j = 0; j < ahead.Length; j++)
                    pairs[i * size + j] += weight * transitions[i * size + j] * ahead[j];
            }
        }

        for (int i = 0; i < size; i++)
            counts.Start[i] += forward[i] * backward[i];
        return logLikelihood;
    }

    /// <summary>The most likely sequence of hidden states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Viterbi(int[] observed)
    {
        var cameFrom = new byte[observed.Length * size];
        var best = new double[size];
        double[] next = [.. model.Start];
        for (int t = 0; t < observed.Length; t++)
        {
            if (t % FramesPerCheck == 0)
                run.ThrowIfCancelled();
            var emission = EmissionOf(observed[t]);
            double largest = 0;
            for (int j = 0; j < size; j++)
            {
                for (int i = 0; i < size; i++)
                {
                    double reach = best[i] * model.Transitions[i, j];
                    if (reach > next[j])
                    {
                        next[j] = reach;
                        cameFrom[t * size + j] = (byte)i;
                    }
                }

                next[j] *= emission[j];
                largest = Math.Max(largest, next[j]);
            }

            for (int j = 0; j < size; j++)
            {
                best[j] = next[j] / largest;
                next[j] = 0;
            }
        }

        var path = new int[observed.Length];
        path[^1] = Array.IndexOf(best, best.Max());
        for (int t = path.Length - 1; t > 0; t--)
            path[t - 1] = cameFrom[t * size + path[t]];
        return path;
    }

    /// <summary>αₜ(j) = Bⱼ(oₜ) Σᵢ αₜ₋₁(i) Tᵢⱼ, scaled to sum to 1. The scales multiply to the likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward(int[] observed)
    {
        if (forward.Length < observed.Length * size)
            forward = GC.AllocateUninitializedArray<double>(observed.Length * size);
        ReadOnlySpan<double> transitions = model.Transitions.Values;
        double logLikelihood = 0;
        double product = 1;
        for (int t = 0; t < observed.Length; t++)
        {
            if (t % FramesPerCheck == 0)
                run.ThrowIfCancelled();
            ReadOnlySpan<double> emission = EmissionOf(observed[t]);
            ReadOnlySpan<double> before = t == 0 ? [] : forward.AsSpan((t - 1) * size, size);
            var here = forward.AsSpan(t * size, size);
            double total = 0;
            for (int j = 0; j < here.Length; j++)
            {
                double sum = t == 0 ? model.Start[j] : 0;
                for (int i = 0; i < before.Length; i++)
                    sum += before[i] * transitions[i * size + j];
                double joint = sum * emission[j];
                here[j] = joint;
                total += joint;
            }

            double scale = 1 / total;
            foreach (ref double value in here)
                value *= scale;

            // One logarithm for many frames.
            product *= total;
            if (product > SmallestProduct)
                continue;
            logLikelihood += Math.Log(product);
            product = 1;
        }

        return logLikelihood + Math.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> EmissionOf(int observed) =>
        observed < 0 ? noObservation : model.Emissions.Row(observed);
}
