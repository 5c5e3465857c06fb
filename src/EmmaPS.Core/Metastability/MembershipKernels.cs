using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The loops of <see cref="CrispnessAscent"/> over all states. The matrices have one column for each state, and zeros
/// up to <see cref="Padded"/>.
/// </summary>
internal static class MembershipKernels
{
    /// <summary>Four of the widest vectors, since four sums at once hide the latency of the addition.</summary>
    private const int StatesAtOnce = 32;

    public static int Padded(int stateCount) => (stateCount + StatesAtOnce - 1) / StatesAtOnce * StatesAtOnce;

    /// <summary>
    /// Gives each set of a group its own combination of the coordinates' rows. The weights of the sets lie end to end.
    /// </summary>
    public static void Combine(
        DenseMatrix coordinates,
        double[] weights,
        int[] group,
        DenseMatrix sums,
        SimdWidth width
    )
    {
        if (width == SimdWidth.Bits512)
            Combine<Simd512<double>>(coordinates, weights, group, sums);
        else if (width == SimdWidth.Bits256)
            Combine<Simd256<double>>(coordinates, weights, group, sums);
        else
            Combine<Simd128<double>>(coordinates, weights, group, sums);
    }

    /// <summary>
    /// For each state, the first set with the largest of memberships + step × rates, and its lead over the next
    /// largest. Values below zero count as zero.
    /// </summary>
    public static (double[] Sets, double[] Leads) Leaders(
        DenseMatrix memberships,
        DenseMatrix rates,
        double step,
        SimdWidth width
    ) =>
        width switch
        {
            SimdWidth.Bits512 => Leaders<Simd512<double>>(memberships, rates, step),
            SimdWidth.Bits256 => Leaders<Simd256<double>>(memberships, rates, step),
            _ => Leaders<Simd128<double>>(memberships, rates, step),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<TV>(DenseMatrix coordinates, double[] weights, int[] group, DenseMatrix sums)
        where TV : struct, ISimd<TV, double>
    {
        int size = coordinates.RowCount;
        int stateCount = coordinates.ColumnCount;
        for (int state = 0; state < stateCount; state += 4 * TV.Count)
        {
            ref double column = ref coordinates[0, state];
            for (int member = 0; member < group.Length; member++)
            {
                TV first = default;
                TV second = default;
                TV third = default;
                TV fourth = default;
                nint at = 0;
                foreach (double weight in weights.AsSpan(member * size, size))
                {
                    TV factor = TV.Broadcast(weight);
                    first += TV.Load(in column, at) * factor;
                    second += TV.Load(in column, at + TV.Count) * factor;
                    third += TV.Load(in column, at + 2 * TV.Count) * factor;
                    fourth += TV.Load(in column, at + 3 * TV.Count) * factor;
                    at += stateCount;
                }

                ref double target = ref sums[group[member], state];
                first.Store(ref target, 0);
                second.Store(ref target, TV.Count);
                third.Store(ref target, 2 * TV.Count);
                fourth.Store(ref target, 3 * TV.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Sets, double[] Leads) Leaders<TV>(DenseMatrix memberships, DenseMatrix rates, double step)
        where TV : struct, ISimd<TV, double>
    {
        int stateCount = memberships.ColumnCount;
        var sets = new double[stateCount];
        var leads = new double[stateCount];
        TV length = TV.Broadcast(step);
        TV one = TV.Broadcast(1);
        for (int state = 0; state < stateCount; state += TV.Count)
        {
            ref double membership = ref memberships[0, state];
            ref double rate = ref rates[0, state];
            TV set = default;
            TV leader = default;
            TV largest = default;
            TV second = default;
            for (nint at = 0; at < memberships.Values.Length; at += stateCount)
            {
                TV value = TV.Load(in membership, at) + length * TV.Load(in rate, at);
                second = TV.Max(second, TV.Min(value, largest));
                leader = TV.SelectLess(largest, value, set, leader);
                largest = TV.Max(largest, value);
                set += one;
            }

            leader.Store(ref sets[state], 0);
            (largest - second).Store(ref leads[state], 0);
        }

        return (sets, leads);
    }
}
