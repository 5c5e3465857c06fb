using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

/// <summary>
/// <see cref="HiddenInference"/> with one lane for each hidden state; spare lanes hold zeros. T is the transition
/// matrix, B the emissions and oₜ the observation. The forward values α are rescaled by exact powers of two, and the
/// backward values β by the same ones, so that αₜ(i) βₜ(i) is the probability of state i with no further division.
/// Each step waits for the one before it, so two sequences take turns, which keeps the processor twice as busy.
/// </summary>
internal sealed unsafe class HiddenKernel<TVector, TShape> : HiddenInference
    where TVector : struct, ISimd<TVector, double>
    where TShape : struct, HiddenInference.IShape
{
    /// <summary>Frames between two checks for cancellation.</summary>
    private const int FramesPerCheck = 1 << 14;

    private const int MantissaBits = 52;
    private const int ExponentBias = 1023;

    private readonly HiddenParameters model;
    private readonly TShape shape;
    private readonly RunContext run;
    private readonly double[] start;
    private readonly double[] transitions;
    private readonly double[] transposed;

    /// <summary>Row 0 holds ones, for a frame with no observation; position o has the row o + 1.</summary>
    private readonly double[] emissions;

    public HiddenKernel(HiddenParameters model, TShape shape, RunContext run)
    {
        this.model = model;
        this.shape = shape;
        this.run = run;
        start = Padded(new DenseMatrix(1, model.HiddenCount, model.Start), firstRow: 0, rowCount: 1);
        transitions = Padded(model.Transitions, firstRow: 0, shape.Rows);
        transposed = Padded(model.Transitions.Transpose(), firstRow: 0, shape.Rows);
        emissions = Padded(model.Emissions, firstRow: 1, model.Emissions.RowCount + 1);
        emissions.AsSpan(0, model.HiddenCount).Fill(1);
    }

    public override (HiddenParameters Counts, double LogLikelihood) ExpectedCounts(
        LaggedSequence[] sequences,
        TimeWeights weights
    )
    {
        using var first = new HiddenWalk(sequences, shape.Stride, emissions.Length);
        using var second = new HiddenWalk(sequences[1..], shape.Stride, emissions.Length);
        double logLikelihood = 0;
        for (int k = 0; k < sequences.Length; k += 2)
        {
            first.Begin(sequences[k]);
            second.Begin(k + 1 < sequences.Length ? sequences[k + 1] : null);
            Forward(first, second, isViterbi: false);
            logLikelihood += LogLikelihood(first) + LogLikelihood(second);
            Backward(first, second, weights);
        }

        var counts = model.Zeros();
        Collect(first, counts);
        Collect(second, counts);
        return (counts, logLikelihood);
    }

    public override List<int[]> Viterbi(LaggedSequence[] sequences)
    {
        using var first = new HiddenWalk(sequences, shape.Stride, emissions.Length);
        using var second = new HiddenWalk(sequences[1..], shape.Stride, emissions.Length);
        List<int[]> paths = [];
        for (int k = 0; k < sequences.Length; k += 2)
        {
            first.Begin(sequences[k]);
            second.Begin(k + 1 < sequences.Length ? sequences[k + 1] : null);
            Forward(first, second, isViterbi: true);
            paths.Add(TraceBack(first));
            if (second.States.Length > 0)
                paths.Add(TraceBack(second));
        }

        return paths;
    }

    [MethodImpl(AggressiveInlining)]
    private static TVector Load(double* source) => TVector.Load(in *source, 0);

    [MethodImpl(AggressiveInlining)]
    private static void Store(TVector value, double* destination) => value.Store(ref *destination, 0);

    /// <summary>destination += left × right.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void AddProduct(TVector left, TVector right, double* destination) =>
        Store(TVector.MultiplyAdd(left, right, Load(destination)), destination);

    /// <summary>Σᵢ row[i] × (row i of the matrix), for one vector of columns. Two sums halve the wait.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TVector SumOverRows(double* row, double* columns, int rows, int stride)
    {
        var even = TVector.Broadcast(row[0]) * Load(columns);
        var odd = TVector.Broadcast(row[1]) * Load(columns + stride);
        for (nint i = 2; i < rows; i += 2)
        {
            even = TVector.MultiplyAdd(TVector.Broadcast(row[i]), Load(columns + i * stride), even);
            odd = TVector.MultiplyAdd(TVector.Broadcast(row[i + 1]), Load(columns + (i + 1) * stride), odd);
        }

        return even + odd;
    }

    /// <summary>The same, with the largest term in place of the sum.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TVector LargestOverRows(double* row, double* columns, int rows, int stride)
    {
        var largest = TVector.Broadcast(row[0]) * Load(columns);
        for (nint i = 1; i < rows; i++)
            largest = TVector.Max(largest, TVector.Broadcast(row[i]) * Load(columns + i * stride));
        return largest;
    }

    [MethodImpl(AggressiveInlining)]
    private static double Sum(double* row, int count)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
            sum += row[i];
        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static nint RowOf(int observed, int stride) => (nint)(Math.Max(observed, -1) + 1) * stride;

    /// <param name="isViterbi">Follows the likeliest way into each state instead of summing over all.</param>
    [MethodImpl(AggressiveOptimization)]
    private void Forward(HiddenWalk first, HiddenWalk second, bool isViterbi)
    {
        FirstStep(first);
        FirstStep(second);
        int longer = Math.Max(first.States.Length, second.States.Length);
        fixed (double* matrix = transitions)
        fixed (double* shown = emissions)
        {
            for (int t = 1; t < longer; t++)
            {
                if (t % FramesPerCheck == 0)
                    run.ThrowIfCancelled();
                if (t < first.States.Length)
                    StepForward(first, t, matrix, shown, isViterbi);
                if (t < second.States.Length)
                    StepForward(second, t, matrix, shown, isViterbi);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void FirstStep(HiddenWalk walk)
    {
        if (walk.States.Length == 0)
            return;
        for (int j = 0; j < shape.Stride; j++)
            walk.Forward[j] = start[j] * emissions[RowOf(walk.States[0], shape.Stride) + j];
    }

    /// <summary>αₜ(j) = Bⱼ(oₜ) Σᵢ αₜ₋₁(i) Tᵢⱼ.</summary>
    [MethodImpl(AggressiveInlining)]
    private void StepForward(HiddenWalk walk, int t, double* matrix, double* shown, bool isViterbi)
    {
        int rows = shape.Rows;
        int stride = shape.Stride;
        double* here = walk.Forward + (nint)t * stride;
        double* before = here - stride;
        double* emission = shown + RowOf(walk.States[t], stride);
        double scale = 1;
        if ((uint)t % HiddenWalk.FramesPerScale == 0)
        {
            long exponent = (BitConverter.DoubleToInt64Bits(Sum(before, rows)) >> MantissaBits) - ExponentBias;
            scale = BitConverter.Int64BitsToDouble((ExponentBias - exponent) << MantissaBits);
            walk.Scales[(uint)t / HiddenWalk.FramesPerScale] = scale;
            walk.Exponents += exponent;
        }

        for (nint j = 0; j < stride; j += TVector.Count)
        {
            var reached = isViterbi
                ? LargestOverRows(before, matrix + j, rows, stride)
                : SumOverRows(before, matrix + j, rows, stride);
            Store(reached * (Load(emission + j) * TVector.Broadcast(scale)), here + j);
        }
    }

    /// <summary>ln Σⱼ α(j) at the end, as it would be with no scaling.</summary>
    private double LogLikelihood(HiddenWalk walk) =>
        walk.States.Length == 0 ? 0 : Math.Log(LastSum(walk)) + walk.Exponents * Math.Log(2);

    private double LastSum(HiddenWalk walk) =>
        Sum(walk.Forward + (nint)(walk.States.Length - 1) * shape.Stride, shape.Rows);

    [MethodImpl(AggressiveOptimization)]
    private void Backward(HiddenWalk first, HiddenWalk second, TimeWeights weights)
    {
        BeyondTheEnd(first);
        BeyondTheEnd(second);
        fixed (double* matrix = transposed)
        fixed (double* shown = emissions)
        {
            int t = Math.Max(first.States.Length, second.States.Length) - 1;
            while (t >= 0)
            {
                // A stretch of steps in which neither weight changes.
                run.ThrowIfCancelled();
                var (firstWeight, firstStop) = weights.BlockOf(first.Sequence, t);
                var (secondWeight, secondStop) = weights.BlockOf(second.Sequence, t);
                int stop = Math.Max(Math.Max(firstStop, secondStop), t - FramesPerCheck);
                for (; t >= stop; t--)
                {
                    if (t < first.States.Length)
                        StepBack(first, t, matrix, shown, TVector.Broadcast(firstWeight));
                    if (t < second.States.Length)
                        StepBack(second, t, matrix, shown, TVector.Broadcast(secondWeight));
                }
            }
        }
    }

    /// <summary>The rows of T sum to 1, so a constant beyond the end gives the same constant for the last β.</summary>
    private void BeyondTheEnd(HiddenWalk walk)
    {
        if (walk.States.Length > 0)
            new Span<double>(walk.Ahead(walk.States.Length), shape.Stride).Fill(1 / LastSum(walk));
    }

    /// <summary>
    /// βₜ(i) = Σⱼ Tᵢⱼ Bⱼ(oₜ₊₁) βₜ₊₁(j). The step into t went from i to j with the probability αₜ₋₁(i) Tᵢⱼ Bⱼ(oₜ) βₜ(j),
    /// whose constant factor Tᵢⱼ is left to <see cref="Collect"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void StepBack(HiddenWalk walk, int t, double* matrix, double* shown, TVector weight)
    {
        int rows = shape.Rows;
        int stride = shape.Stride;
        double* here = walk.Forward + (nint)t * stride;
        double* before = here - stride;
        double* pairs = walk.Pairs;
        nint row = RowOf(walk.States[t], stride);
        bool wasScaled = (uint)t % HiddenWalk.FramesPerScale == 0;
        var scale = TVector.Broadcast(wasScaled ? walk.Scales[(uint)t / HiddenWalk.FramesPerScale] : 1);
        for (nint j = 0; j < stride; j += TVector.Count)
        {
            var beta = SumOverRows(walk.Ahead(t + 1), matrix + j, rows, stride);
            AddProduct(Load(here + j), beta * weight, walk.Emitted + row + j);
            if (t == 0)
            {
                AddProduct(Load(here + j), beta * weight, walk.Started + j);
                continue;
            }

            var onward = beta * (Load(shown + row + j) * scale);
            Store(onward, walk.Ahead(t) + j);
            var weighted = onward * weight;
            for (nint i = 0; i < rows; i += 2)
            {
                AddProduct(TVector.Broadcast(before[i]), weighted, pairs + i * stride + j);
                AddProduct(TVector.Broadcast(before[i + 1]), weighted, pairs + (i + 1) * stride + j);
            }
        }
    }

    /// <summary>From the likeliest last state, each step goes to the state from which it was best reached.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int[] TraceBack(HiddenWalk walk)
    {
        int stride = shape.Stride;
        var path = new int[walk.States.Length];
        for (int t = path.Length - 1; t >= 0; t--)
        {
            // The first row of the emissions is all ones.
            ReadOnlySpan<double> onward = t == path.Length - 1 ? emissions : transposed.AsSpan(path[t + 1] * stride);
            double* here = walk.Forward + (nint)t * stride;
            double best = 0;
            for (int i = 0; i < shape.Rows; i++)
            {
                double reach = here[i] * onward[i];
                if (reach > best)
                {
                    best = reach;
                    path[t] = i;
                }
            }
        }

        return path;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Collect(HiddenWalk walk, HiddenParameters counts)
    {
        int stride = shape.Stride;
        for (int i = 0; i < model.HiddenCount; i++)
        {
            counts.Start[i] += walk.Started[i];
            for (int j = 0; j < model.HiddenCount; j++)
                counts.Transitions[i, j] += walk.Pairs[i * stride + j] * model.Transitions[i, j];
            for (int observed = 0; observed < model.Emissions.RowCount; observed++)
                counts.Emissions[observed, i] += walk.Emitted[RowOf(observed, stride) + i];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private double[] Padded(DenseMatrix matrix, int firstRow, int rowCount)
    {
        var padded = new double[rowCount * shape.Stride];
        for (int row = 0; row < matrix.RowCount; row++)
            matrix.Row(row).CopyTo(padded.AsSpan((firstRow + row) * shape.Stride));
        return padded;
    }
}
