namespace EmmaPS;

/// <summary>The columns of one run as series in time.</summary>
internal static class RunSeries
{
    /// <summary>1 MB, so that wide frames are never held twice.</summary>
    private const int ValuesPerPiece = 1 << 18;

    /// <summary>One array per column, of every <paramref name="stride"/>-th frame.</summary>
    public static float[][] Read(Trajectory trajectory, int stride, RunContext run)
    {
        var range = FrameRange.Thinned(trajectory.FrameCount, 0, stride);
        int width = trajectory.Dimension;
        int length = Math.Clamp(ValuesPerPiece / width, 1, Math.Max(1, range.Count));
        float[][] columns = [.. Enumerable.Range(0, width).Select(_ => new float[range.Count])];
        var buffer = new float[length * width];
        foreach (var (offset, piece) in range.Split(length))
        {
            run.ThrowIfCancelled();
            var frames = trajectory.View(piece, buffer, [], run);
            for (int column = 0; column < width; column++)
            {
                for (int i = 0; i < piece.Count; i++)
                    columns[column][offset + i] = frames[i * width + column];
            }
        }

        return columns;
    }

    public static double Mean(ReadOnlySpan<float> series)
    {
        double sum = 0;
        foreach (float value in series)
            sum += value;
        return sum / Math.Max(1, series.Length);
    }
}

/// <summary>
/// Over pairs of successive frames, about a given mean: Σ x(t) x(t + 1), and Σ (x(t)² + x(t + 1)²) / 2.
/// </summary>
internal readonly record struct MemorySums(double Products, double Squares, long PairCount)
{
    /// <summary>Without memory, an autocorrelation over n pairs has the standard deviation 1/√n.</summary>
    private const double DeviationsAboveChance = 4.5;

    public bool IsAboveChance => Correlation * Math.Sqrt(PairCount) > DeviationsAboveChance;

    /// <summary>Whether it stands out from chance, with a timescale that the frames resolve.</summary>
    public bool IsSlow => IsAboveChance && SpectralGap.Timescale(Correlation) >= SpectralGap.Resolved;

    public double Correlation => Squares > 0 ? Products / Squares : 0;

    public double Variance => Squares / Math.Max(1, PairCount);

    public static MemorySums operator +(MemorySums first, MemorySums second) =>
        new(first.Products + second.Products, first.Squares + second.Squares, first.PairCount + second.PairCount);

    public static MemorySums Of(ReadOnlySpan<float> series, double mean)
    {
        double products = 0;
        double squares = 0;
        for (int t = 1; t < series.Length; t++)
        {
            double before = series[t - 1] - mean;
            double after = series[t] - mean;
            products += before * after;
            squares += (before * before + after * after) / 2;
        }

        return new MemorySums(products, squares, Math.Max(0, series.Length - 1));
    }

    public static MemorySums Total(IEnumerable<MemorySums> parts) =>
        parts.Aggregate(default(MemorySums), (sum, part) => sum + part);
}
