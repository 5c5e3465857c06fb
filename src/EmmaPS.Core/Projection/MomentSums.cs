using System.Buffers;

namespace EmmaPS;

/// <summary>
/// Frames Start to Start + Count of a stretch of a trajectory. Pairs of frames stay within the stretch.
/// </summary>
internal readonly record struct FrameWindow(Trajectory Trajectory, FrameRange Stretch, int Start, int Count)
{
    /// <summary>The position of the trajectory in its set.</summary>
    public int Number { get; init; }
}

/// <summary>Sums over batches of frames that end in a <see cref="Covariance"/>.</summary>
internal interface IMomentSums<TSelf>
{
    void Add(IReadOnlyList<FrameWindow> windows, RunContext run);

    /// <summary>Adds the sums of <paramref name="other"/> and empties it for its next use.</summary>
    void Take(TSelf other);

    /// <summary>The result takes over the matrices, so nothing may be added afterwards.</summary>
    Covariance Finish(ColumnSet columns, Timing timing, RunContext run);
}

/// <summary>
/// The running sums behind a <see cref="Covariance"/>. Each frame enters one sum, chosen by whether it starts a pair
/// and whether it ends one, so the moments of x(t), of x(t + lag) and of all frames cost one symmetric product
/// together. The symmetric part of the lagged moments costs one more, that of x(t) − x(t + lag), most of
/// which <see cref="ChainSums"/> saves. The whole of them costs two.
/// </summary>
internal sealed class MomentSums(int dimension, int lag, bool symmetrized, SimdWidth width) : IMomentSums<MomentSums>
{
    // The roles of a frame: two flags, which together index byRole.
    private const int Unpaired = 0;
    private const int StartsPair = 1;
    private const int EndsPair = 2;
    private const int StartsAndEnds = StartsPair | EndsPair;

    /// <summary>One thread reads about 2 MB of float32 values at a time.</summary>
    private const int ValuesPerRead = 1 << 19;

    private readonly Moments[] byRole = [new(dimension), new(dimension), new(dimension), new(dimension)];
    private readonly Moments pairs = new(dimension);
    private readonly StripReader reader = new(dimension, width);
    private readonly StripReader laterReader = new(dimension, width);
    private readonly List<float[]> rented = [];
    private readonly ChainSums? chains =
        symmetrized && lag > 0 && ChainSums.Pays(dimension) ? new(dimension, lag, width) : null;

    public void Add(IReadOnlyList<FrameWindow> windows, RunContext run)
    {
        List<FrameRows>[] frames =
        [
            [],
            [],
            [],
            [],
        ];
        List<FrameRows> earlier = [];
        List<FrameRows> later = [];
        foreach (var (trajectory, stretch, start, count) in windows)
        {
            // Within the window, frames before pairCount start a pair and frames from firstEnd on end one.
            int pairCount = lag == 0 ? 0 : Math.Clamp(stretch.Count - start - lag, 0, count);
            int firstEnd = lag == 0 ? count : Math.Clamp(lag - start, 0, count);
            bool overlaps = pairCount > 0 && lag <= count;
            int readCount = overlaps ? Math.Max(count, lag + pairCount) : count;
            var values = Read(trajectory, stretch.Slice(start, readCount), run);
            ReadOnlyMemory<float> ends = default;
            if (pairCount > 0)
            {
                ends = overlaps
                    ? values.Slice(lag * dimension, pairCount * dimension)
                    : Read(trajectory, stretch.Slice(start + lag, pairCount), run);
            }

            int[] cuts = [0, Math.Min(pairCount, firstEnd), Math.Max(pairCount, firstEnd), count];
            for (int part = 0; part + 1 < cuts.Length; part++)
            {
                int from = cuts[part];
                int to = cuts[part + 1];
                int role = Unpaired;
                if (from < pairCount)
                    role |= StartsPair;
                if (from >= firstEnd)
                    role |= EndsPair;
                if (role == StartsAndEnds && chains is not null)
                    from += chains.Take(Rows(values, from, to), Rows(ends, from, to), earlier);
                if (from == to)
                    continue;
                frames[role].Add(new FrameRows(Rows(values, from, to)));
                if (from >= pairCount)
                    continue;
                earlier.Add(new FrameRows(Rows(values, from, to), symmetrized ? Rows(ends, from, to) : default));
                later.Add(new FrameRows(Rows(ends, from, to)));
            }
        }

        chains?.AddTo(byRole[StartsAndEnds], pairs, reader.StripMatrix, run);
        foreach (var (moments, rows) in byRole.Zip(frames))
            moments.Add(reader.Open(rows), reader, run, width);
        pairs.Add(reader.Open(earlier), symmetrized ? reader : laterReader.Open(later), run, width);
        foreach (float[] buffer in rented)
            ArrayPool<float>.Shared.Return(buffer);
        rented.Clear();
    }

    public void Take(MomentSums other)
    {
        foreach (var (own, taken) in byRole.Append(pairs).Zip(other.byRole.Append(other.pairs)))
        {
            own.Add(taken);
            taken.Clear();
        }
    }

    public Covariance Finish(ColumnSet columns, Timing timing, RunContext run)
    {
        // Each sum goes into a matrix that is no longer needed alone, so that no further one is allocated.
        var starts = byRole[StartsPair];
        starts.Add(byRole[StartsAndEnds], run);
        var ends = byRole[StartsAndEnds];
        ends.Add(byRole[EndsPair], run);
        var all = byRole[Unpaired];
        if (all.Count == 0)
            all = byRole[EndsPair];
        else
            all.Add(byRole[EndsPair], run);
        all.Add(starts, run);
        starts.Mirror(run);
        ends.Mirror(run);
        all.Mirror(run);
        var lagged = symmetrized && lag > 0 ? FromDifferences(starts, ends, run) : pairs;
        return new Covariance(columns, timing, lag, all, starts, ends, lagged, symmetrized);
    }

    /// <summary>(x yᵀ + y xᵀ) / 2 = (x xᵀ + y yᵀ − (x − y)(x − y)ᵀ) / 2.</summary>
    private Moments FromDifferences(Moments starts, Moments ends, RunContext run)
    {
        var products = pairs.ProductsOn(run);
        var first = starts.Products;
        var second = ends.Products;
        products.ForEachRow(run, index =>
        {
            var row = products.Row(index)[..(index + 1)];
            VectorMath.Scale(row, -0.5);
            VectorMath.AddScaled(row, 0.5, first.Row(index)[..row.Length]);
            VectorMath.AddScaled(row, 0.5, second.Row(index)[..row.Length]);
        });
        products.Mirror(run);
        return new Moments(pairs.Count, starts.Mean, ends.Mean, products);
    }

    private ReadOnlyMemory<float> Rows(ReadOnlyMemory<float> values, int from, int to) =>
        values[(from * dimension)..(to * dimension)];

    private ReadOnlyMemory<float> Read(Trajectory trajectory, FrameRange range, RunContext run)
    {
        if (trajectory.KeptValues is { } kept && range.Stride == 1)
            return kept.AsMemory(range.Start * dimension, range.Count * dimension);
        float[] buffer = ArrayPool<float>.Shared.Rent(range.Count * dimension);
        rented.Add(buffer);
        int framesPerRead = Math.Max(64, ValuesPerRead / trajectory.Frames.Width);
        var pieces = range.Split(framesPerRead).ToList();
        run.For(pieces.Count, i =>
        {
            var (offset, piece) = pieces[i];
            trajectory.Read(piece, buffer.AsSpan(offset * dimension, piece.Count * dimension), [], run);
        });
        return buffer.AsMemory(0, range.Count * dimension);
    }
}
