namespace EmmaPS;

/// <summary>Weighted sums of points (x, y) and of their squared lengths.</summary>
internal readonly record struct PointMoments(double Weight, double X, double Y, double Square)
{
    /// <summary>
    /// The separation of two groups that each have a single value, which would otherwise be infinite.
    /// </summary>
    private const double LargestSeparation = 100;

    /// <summary>Relative. Means of float32 values that differ by less are the same.</summary>
    private const double Rounding = 1e-6;

    public double MeanX => X / Weight;

    public double MeanY => Y / Weight;

    /// <summary>The length of the mean: for an angle, 1 if it is fixed and 0 if it turns freely.</summary>
    public double MeanLength => double.Hypot(MeanX, MeanY);

    public double Variance => Math.Max(0, Square / Weight - MeanX * MeanX - MeanY * MeanY);

    public static PointMoments Sum(IEnumerable<PointMoments> parts) =>
        parts.Aggregate(default(PointMoments), (sum, part) => sum.Plus(part));

    public PointMoments With((double X, double Y) point, double weight)
    {
        var (x, y) = point;
        return new(Weight + weight, X + weight * x, Y + weight * y, Square + weight * (x * x + y * y));
    }

    public PointMoments Plus(PointMoments other) =>
        new(Weight + other.Weight, X + other.X, Y + other.Y, Square + other.Square);

    /// <summary>The same distribution with another total weight.</summary>
    public PointMoments Weighing(double weight)
    {
        double factor = Weight > 0 ? weight / Weight : 0;
        return new(factor * Weight, factor * X, factor * Y, factor * Square);
    }

    /// <summary>Cohen's d without its sign: the distance of the means over the root of the mean variance.</summary>
    public double SeparationFrom(PointMoments other)
    {
        double distance = double.Hypot(MeanX - other.MeanX, MeanY - other.MeanY);
        if (!(distance > Rounding * MeanLength))
            return 0;
        double spread = Math.Sqrt((Variance + other.Variance) / 2);
        return Math.Min(LargestSeparation, distance / spread);
    }
}
