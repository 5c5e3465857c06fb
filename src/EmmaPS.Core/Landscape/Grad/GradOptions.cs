namespace EmmaPS;

internal sealed record GradOptions
{
    public const int DefaultBinCount = 100;

    public SurfaceGrid Grid { get; init; } = new() { BinCount = [DefaultBinCount] };

    /// <summary>In cells; by default a tenth of the shorter axis.</summary>
    public int? SmoothingWindow { get; init; }

    public int SmoothingOrder { get; init; } = 3;

    /// <summary>Shares of a set's shortest axis, used in turn.</summary>
    public double[] Padding { get; init; } = [0.1, 0.03, 0.01];

    /// <summary>The relative gain in metastability below which an iteration counts as having none.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>For each padding.</summary>
    public int MaximumIteration { get; init; } = 1000;

    public int? Seed { get; init; }
}
