namespace EmmaPS.Calibration;

/// <summary>A potential, how it is simulated, and what a trajectory shows of it.</summary>
/// <param name="Energy">U(x, y) in kT.</param>
/// <param name="Wells">Roughly where the minima are. Passage times lead from the first to the last.</param>
internal sealed record LatticeSystem(
    string Name,
    Func<double, double, double> Energy,
    Extent X,
    Extent Y,
    (double X, double Y)[] Wells
)
{
    /// <summary>Roughly t₂ in frames; it sets the number of steps per frame.</summary>
    public double FramesPerTimescale { get; init; } = 200;

    /// <summary>A factor on the length of every data set, for a system whose t₂ is no measure of it.</summary>
    public double LengthFactor { get; init; } = 1;

    /// <summary>Further columns that hold only noise, each with a memory of a few frames.</summary>
    public int NoiseColumns { get; init; }

    /// <summary>Whether the trajectories lack y.</summary>
    public bool HidesY { get; init; }

    /// <summary>For many short runs, their length in frames. Otherwise the data are a few long runs.</summary>
    public int? SwarmLength { get; init; }

    /// <summary>Whether any threshold of the product was chosen by the results on this system.</summary>
    public bool WasTunedOn { get; init; }

    public string Label => WasTunedOn ? $"{Name} *" : Name;

    public int NearestWell(double x, double y) =>
        Wells.Index().MinBy(well => Math.Pow(well.Item.X - x, 2) + Math.Pow(well.Item.Y - y, 2)).Index;
}
