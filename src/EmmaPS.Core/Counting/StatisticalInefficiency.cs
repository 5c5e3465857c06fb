using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The share of a state's sliding counts that are independent (Noé 2015, "Statistical inefficiency of Markov model
/// count matrices").
/// </summary>
internal static class StatisticalInefficiency
{
    /// <summary>
    /// For each target j, the series "the successor is j" has the inefficiency I = 1 / (1 + 2 Σₖ ρ(k)), summed until
    /// its autocorrelation ρ first fails to be positive. The row's value is their mean, weighted by the counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double OfRow(ReadOnlySpan<int> successors, RunContext run)
    {
        int length = successors.Length;
        if (length == 0)
            return 1;
        var byTarget = new long[length];
        for (int t = 0; t < length; t++)
            byTarget[t] = ((long)successors[t] << 32) | (uint)t;
        Array.Sort(byTarget);

        // The series is a bit set with room to be read at any shift.
        var bits = new ulong[length / 32 + 3];
        List<int> usedWords = [];
        double independent = 0;
        for (int first = 0, end = 0; first < length; first = end)
        {
            for (; end < length && byTarget[end] >> 32 == byTarget[first] >> 32; end++)
            {
                int t = (int)byTarget[end];
                if (bits[t / 64] == 0)
                    usedWords.Add(t / 64);
                bits[t / 64] |= 1UL << t;
            }

            independent += (end - first) / CorrelationTime(bits, usedWords, end - first, length, run);
            foreach (int word in usedWords)
                bits[word] = 0;
            usedWords.Clear();
        }

        return independent / length;
    }

    /// <summary>
    /// 1 + 2 Σₖ ρ(k) of a series of <paramref name="length"/> bits, <paramref name="ones"/> of them set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CorrelationTime(ulong[] bits, List<int> usedWords, int ones, int length, RunContext run)
    {
        double mean = (double)ones / length;
        double variation = ones * (1 - mean);
        double sum = 0;
        long onesInOverlap = 2L * ones;
        for (int shift = 1; shift < length && variation > 0; shift++)
        {
            if (shift % 64 == 0)
                run.ThrowIfCancelled();
            onesInOverlap -= Bit(bits, shift - 1) + Bit(bits, length - shift);
            int coincidences = 0;
            var (words, offset) = Math.DivRem(shift, 64);
            foreach (int word in usedWords)
            {
                ulong low = bits[word + words] >> offset;

                // In two steps, since a shift by 64 would shift by nothing.
                ulong high = bits[word + words + 1] << 1 << (63 - offset);
                coincidences += BitOperations.PopCount(bits[word] & (low | high));
            }

            double covariation = coincidences - mean * onesInOverlap + mean * mean * (length - shift);
            if (covariation <= 0)
                break;
            sum += covariation / variation;
        }

        return 1 + 2 * sum;
    }

    private static int Bit(ulong[] bits, int position) => (int)(bits[position / 64] >> position) & 1;
}
