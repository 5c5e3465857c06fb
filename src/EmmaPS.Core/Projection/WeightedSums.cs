using System.Buffers;

namespace EmmaPS;

/// <summary>
/// The running sums behind a weighted <see cref="Covariance"/>. A pair has the weight of its first frame. All sums
/// are taken about one <paramref name="origin"/>, since with negative weights a batch need not have a mean.
/// </summary>
/// <param name="origin">A frame of great weight, which lies near enough to the mean to cost few digits.</param>
internal sealed class WeightedSums(float[] origin, int lag, FrameWeights weights, SimdWidth width)
    : IMomentSums<WeightedSums>
{
    private const int Depth = StripMatrix.CachedRows;

    private readonly ProductSum unpaired = new(origin.Length);
    private readonly ProductSum starts = new(origin.Length);
    private readonly ProductSum ends = new(origin.Length);
    private readonly ProductSum pairs = new(origin.Length);
    private readonly DenseMatrix rows = new(Depth, origin.Length);
    private readonly StripMatrix left = new(Depth, origin.Length);
    private readonly StripMatrix right = new(Depth, origin.Length);

    private ProductSum[] All => [unpaired, starts, ends, pairs];

    public void Add(IReadOnlyList<FrameWindow> windows, RunContext run)
    {
        int dimension = origin.Length;
        foreach (var window in windows)
        {
            var (trajectory, stretch, start, count) = window;
            int pairCount = lag == 0 ? 0 : Math.Clamp(stretch.Count - start - lag, 0, count);
            var range = stretch.Slice(start, count);
            double[] own = [.. Enumerable.Range(0, count).Select(i => weights.Values[window.Number][range[i]])];
            float[] buffer = ArrayPool<float>.Shared.Rent((count + pairCount) * dimension);
            var frames = trajectory.View(range, buffer, [], run);
            var last = frames[(pairCount * dimension)..];
            AddProducts(unpaired, last, last, own.AsSpan(pairCount), run);
            if (pairCount > 0)
            {
                var later = trajectory.View(
                    stretch.Slice(start + lag, pairCount),
                    buffer.AsSpan(count * dimension),
                    [],
                    run
                );
                var pairWeights = own.AsSpan(0, pairCount);
                AddProducts(starts, frames, frames, pairWeights, run);
                AddProducts(ends, later, later, pairWeights, run);
                AddProducts(pairs, frames, later, pairWeights, run);
            }

            ArrayPool<float>.Shared.Return(buffer);
        }
    }

    public void Take(WeightedSums other)
    {
        foreach (var (own, taken) in All.Zip(other.All))
        {
            own.Add(taken);
            taken.Clear();
        }
    }

    public Covariance Finish(ColumnSet columns, Timing timing, RunContext run)
    {
        unpaired.Add(starts);
        Moments[] moments = [.. All.Select(sum => sum.Centred(origin))];

        // The two triangles of a symmetric sum differ by rounding.
        foreach (var symmetric in moments[..3])
            symmetric.Mirror(run);
        return new Covariance(
            columns,
            timing,
            lag,
            moments[0],
            moments[1],
            moments[2],
            moments[3],
            isSymmetrized: false
        )
        {
            Weighting = weights.Kind,
            LogScale = weights.LogScale,
        };
    }

    private void AddProducts(
        ProductSum sum,
        ReadOnlySpan<float> first,
        ReadOnlySpan<float> second,
        ReadOnlySpan<double> rowWeights,
        RunContext run
    )
    {
        for (int done = 0; done < rowWeights.Length; done += Depth)
        {
            int depth = Math.Min(Depth, rowWeights.Length - done);
            Shift(second[(done * origin.Length)..], depth);
            right.Fill(rows, 0, depth);
            for (int row = 0; row < depth; row++)
                VectorMath.AddScaled(sum.Right, rowWeights[done + row], rows.Row(row));

            Shift(first[(done * origin.Length)..], depth);
            for (int row = 0; row < depth; row++)
            {
                double weight = rowWeights[done + row];
                VectorMath.Scale(rows.Row(row), weight);
                VectorMath.AddScaled(sum.Left, 1, rows.Row(row));
                sum.Weight += weight;
                sum.SquaredWeight += weight * weight;
            }

            left.Fill(rows, 0, depth);
            TileProduct.AddTransposed(left, right, depth, sum.Products, run, width);
            sum.Count += depth;
        }
    }

    /// <summary>Fills the first rows with frames less the origin.</summary>
    private void Shift(ReadOnlySpan<float> frames, int count)
    {
        for (int row = 0; row < count; row++)
        {
            var target = rows.Row(row);
            var frame = frames.Slice(row * origin.Length, origin.Length);
            for (int column = 0; column < target.Length; column++)
                target[column] = (double)frame[column] - origin[column];
        }
    }

    /// <summary>Σ w, Σ w², Σ w a, Σ w b and Σ w a bᵀ.</summary>
    private sealed class ProductSum(int dimension)
    {
        public long Count { get; set; }

        public double Weight { get; set; }

        public double SquaredWeight { get; set; }

        public double[] Left { get; } = new double[dimension];

        public double[] Right { get; } = new double[dimension];

        public DenseMatrix Products => field ??= new DenseMatrix(dimension, dimension);

        public void Add(ProductSum other)
        {
            if (other.Count == 0)
                return;
            Count += other.Count;
            Weight += other.Weight;
            SquaredWeight += other.SquaredWeight;
            VectorMath.AddScaled(Left, 1, other.Left);
            VectorMath.AddScaled(Right, 1, other.Right);
            VectorMath.AddScaled(Products.Values, 1, other.Products.Values);
        }

        public void Clear()
        {
            if (Count > 0)
                Array.Clear(Products.Values);
            Array.Clear(Left);
            Array.Clear(Right);
            Count = 0;
            Weight = 0;
            SquaredWeight = 0;
        }

        /// <summary>The result takes over the matrix.</summary>
        public Moments Centred(float[] origin)
        {
            if (Count == 0)
                return new Moments(dimension);
            double inverse = Weight == 0 ? 0 : 1 / Weight;
            for (int row = 0; row < dimension; row++)
                VectorMath.AddScaled(Products.Row(row), -Left[row] * inverse, Right);
            double[] MeanOf(double[] sums) => [.. origin.Zip(sums, (shift, sum) => shift + sum * inverse)];
            return new Moments(Count, MeanOf(Left), MeanOf(Right), Products)
            {
                Weight = Weight,
                SquaredWeight = SquaredWeight,
            };
        }
    }
}
