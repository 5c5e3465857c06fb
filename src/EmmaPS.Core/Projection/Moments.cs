using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The sum of <paramref name="Count"/> rows, each less <paramref name="Shift"/>.</summary>
internal sealed record ShiftedSum(int Count, double[] Shift, double[] Sum)
{
    public double[] Mean()
    {
        var mean = new double[Sum.Length];
        VectorMath.Divide(Sum, Count, mean);
        VectorMath.AddScaled(mean, 1, Shift);
        return mean;
    }
}

/// <summary>
/// The count, means and centred products Σ (a − ā)(b − b̄)ᵀ of pairs of vectors; for plain frames, a and b are the
/// same. Sums join by the formulas of Chan, Golub and LeVeque (1979), which never subtract large numbers.
/// </summary>
internal sealed class Moments(long count, double[] mean, double[] rightMean, DenseMatrix? products)
{
    public Moments(int dimension)
        : this(0, new double[dimension], new double[dimension], null) { }

    public long Count { get; private set; } = count;

    /// <summary>Σ w, which without weights is the count.</summary>
    public double Weight { get; set; } = count;

    /// <summary>Σ w².</summary>
    public double SquaredWeight { get; set; } = count;

    /// <summary>Kish's (Σ w)² / Σ w².</summary>
    public double EffectiveCount => SquaredWeight > 0 ? Weight * (Weight / SquaredWeight) : 0;

    /// <summary>ā.</summary>
    public double[] Mean => mean;

    /// <summary>b̄.</summary>
    public double[] RightMean => rightMean;

    /// <summary>Allocated at first use, since many sums stay empty.</summary>
    public DenseMatrix Products => products ??= new DenseMatrix(mean.Length, mean.Length);

    /// <summary>The joint moments of several sets, as a new object.</summary>
    public static Moments Sum(IReadOnlyList<Moments> parts, RunContext? run = null)
    {
        var sum = new Moments(parts[0].Mean.Length);
        foreach (var part in parts)
            sum.Add(part, run);
        return sum;
    }

    /// <summary><see cref="Products"/>, for which all threads clear the memory if this is their first use.</summary>
    public DenseMatrix ProductsOn(RunContext run) => products ??= DenseMatrix.Zeros(mean.Length, mean.Length, run);

    /// <summary>The products divided by the count, less <paramref name="lostDegrees"/> of freedom.</summary>
    public DenseMatrix Average(int lostDegrees = 0)
    {
        var average = new DenseMatrix(mean.Length, mean.Length);
        VectorMath.Divide(Products.Values, Divisor(lostDegrees), average.Values);
        return average;
    }

    /// <summary>The count less the lost degrees of freedom; with weights, each of those costs Σ w² / Σ w.</summary>
    public double Divisor(int lostDegrees)
    {
        double divisor = Weight - lostDegrees * (SquaredWeight / Weight);
        return divisor > 0 ? divisor : 1;
    }

    /// <summary>The moments after every weight is multiplied by a factor.</summary>
    public Moments Reweighted(double factor)
    {
        if (Count == 0 || factor == 1)
            return this;
        var scaled = Products.Copy();
        VectorMath.Scale(scaled.Values, factor);
        return new Moments(Count, mean, rightMean, scaled)
        {
            Weight = Weight * factor,
            SquaredWeight = SquaredWeight * factor * factor,
        };
    }

    /// <summary>The moments after each column is multiplied by its factor.</summary>
    public Moments Scaled(double[] factors) =>
        new(
            Count,
            [.. mean.Zip(factors, (value, factor) => value * factor)],
            [.. rightMean.Zip(factors, (value, factor) => value * factor)],
            Count == 0
                ? null
                : DenseMatrix.Create(mean.Length, mean.Length, (i, j) => Products[i, j] * (factors[i] * factors[j]))
        )
        {
            Weight = Weight,
            SquaredWeight = SquaredWeight,
        };

    public void Add(Moments other, RunContext? run = null)
    {
        if (other.Count == 0)
            return;
        run ??= new RunContext(1);
        var between = Join(other.Weight, other.Mean, other.RightMean);
        ProductsOn(run)
            .ForEachRow(run, row =>
            {
                VectorMath.AddScaled(Products.Row(row), 1, other.Products.Row(row));
                between?.AddTo(Products, row, mean.Length);
            });
        Count += other.Count;
        SquaredWeight += other.SquaredWeight;
    }

    /// <summary>
    /// Adds the pairs that two readers deliver. With one reader for both sides only the lower triangle is summed,
    /// and <see cref="Mirror"/> completes it.
    /// </summary>
    public void Add(StripReader left, StripReader right, RunContext run, SimdWidth width)
    {
        for (int depth = left.Next(run); depth > 0; depth = left.Next(run))
        {
            if (right != left)
                right.Next(run);
            TileProduct.AddTransposed(left.StripMatrix, right.StripMatrix, depth, ProductsOn(run), run, width);
        }

        Centre(left.Delivered, run, right == left ? null : right.Delivered);
    }

    /// <summary>
    /// Takes in rows whose products about their shift have just been added to <see cref="Products"/>. Without a
    /// <paramref name="right"/> side of their own, only the lower triangle is kept up.
    /// </summary>
    public void Centre(ShiftedSum left, RunContext run, ShiftedSum? right = null)
    {
        if (left.Count == 0)
            return;
        bool isSymmetric = right is null;
        right ??= left;
        var centring = new OuterProduct(-1, left.Sum, right.Sum, 1.0 / left.Count);
        var between = Join(left.Count, left.Mean(), right.Mean());
        Products.ForEachRow(run, row =>
        {
            int length = isSymmetric ? row + 1 : mean.Length;
            centring.AddTo(Products, row, length);
            between?.AddTo(Products, row, length);
        });
        Count += left.Count;
        SquaredWeight += left.Count;
    }

    /// <summary>Copies the lower triangle to the upper.</summary>
    public void Mirror(RunContext run)
    {
        if (Count > 0)
            Products.Mirror(run);
    }

    public void Clear()
    {
        if (Count > 0)
            Array.Clear(Products.Values);
        Array.Clear(mean);
        Array.Clear(rightMean);
        Count = 0;
        Weight = 0;
        SquaredWeight = 0;
    }

    /// <summary>
    /// Moves the means to those of the union with another set. Returns what the distance between the two sets' means
    /// adds to the products, if both have any weight.
    /// </summary>
    private OuterProduct? Join(double otherWeight, double[] otherMean, double[] otherRightMean)
    {
        if (otherWeight == 0)
            return null;
        double share = otherWeight / (Weight + otherWeight);
        double[] step = [.. otherMean];
        double[] rightStep = [.. otherRightMean];
        VectorMath.AddScaled(step, -1, mean);
        VectorMath.AddScaled(rightStep, -1, rightMean);
        var between = Weight > 0 ? new OuterProduct(1, step, rightStep, Weight * share) : null;
        VectorMath.AddScaled(mean, share, step);
        VectorMath.AddScaled(rightMean, share, rightStep);
        Weight += otherWeight;
        return between;
    }

    /// <summary>
    /// sign × weight × left rightᵀ. Each side takes the root of the weight, so that symmetry stays exact.
    /// </summary>
    private sealed class OuterProduct
    {
        private readonly double[] column;
        private readonly double[] row;

        public OuterProduct(int sign, double[] left, double[] right, double weight)
        {
            column = [.. left];
            row = [.. right];
            VectorMath.Scale(column, sign * Math.Sqrt(weight));
            VectorMath.Scale(row, Math.Sqrt(weight));
        }

        /// <summary>Adds the first entries of one row.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(DenseMatrix sum, int index, int length) =>
            VectorMath.AddScaled(sum.Row(index), column[index], row.AsSpan(0, length));
    }
}
