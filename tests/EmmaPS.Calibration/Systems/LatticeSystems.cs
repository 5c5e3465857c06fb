namespace EmmaPS.Calibration;

/// <summary>The systems of the calibration. Energies are in kT.</summary>
internal static class LatticeSystems
{
    private static readonly Extent Line = new(-1.8, 1.8, 90);
    private static readonly Extent Side = new(-1.8, 1.8, 30);
    private static readonly (double, double)[] LeftAndRight = [(-1, 0), (1, 0)];
    private static readonly (double, double)[] Triangle = [(-1, -0.6), (0, 1), (1, -0.6)];
    private static readonly (double, double)[] Cross = [(-1.1, -1.1), (-1.1, 1.1), (0, 0), (1.1, -1.1), (1.1, 1.1)];

    public static LatticeSystem TwoWells { get; } =
        new("Two equal wells", (x, _) => DoubleWell(x, 4), Line, Extent.None, LeftAndRight) { WasTunedOn = true };

    public static LatticeSystem UnequalWells { get; } =
        new("Two unequal wells", (x, _) => DoubleWell(x, 4.5) + 1.2 * x, Line, Extent.None, LeftAndRight);

    public static LatticeSystem ThreeWells { get; } =
        Row("Three wells in a row", 4.5, 0, 0.5, -0.3) with
        {
            FramesPerTimescale = 560,
            WasTunedOn = true,
        };

    public static LatticeSystem MuellerBrown { get; } =
        new(
            "Müller-Brown",
            (x, y) => MuellerBrownEnergy(x, y) / 20,
            new(-1.6, 1.2, 32),
            new(-0.4, 2.1, 28),
            [(-0.56, 1.44), (0.4, 0.1)]
        )
        {
            WasTunedOn = true,
        };

    public static LatticeSystem TriangleWells { get; } =
        new("Three wells in a triangle", (x, y) => Basins(x, y, 0.3, Triangle, [0, 0.8, 0.3]), Side, Side, Triangle);

    /// <summary>Nine runs in ten start in the last well, which holds less than a tenth of the population.</summary>
    public static LatticeSystem Swarm { get; } =
        UnequalWells with
        {
            Name = "Swarm in two wells",
            SwarmLength = 80,
            WasTunedOn = true,
        };

    public static LatticeSystem FlatBox { get; } =
        new("Flat box", (_, _) => 0, Line, Extent.None, []) { FramesPerTimescale = 100, WasTunedOn = true };

    public static LatticeSystem OneWell { get; } =
        new("One well", (x, _) => 4 * x * x, Line, Extent.None, []) { FramesPerTimescale = 30, WasTunedOn = true };

    public static LatticeSystem[] Metastable { get; } =
    [
        TwoWells,
        ThreeWells,
        MuellerBrown,
        Row("Six wells in a row", 5, 0, 0.4, -0.2, 0.3, 0, 0.5) with
        {
            WasTunedOn = true,
        },
        TwoWells with
        {
            Name = "Two wells and noise",
            NoiseColumns = 5,
        },
        new(
            "Hidden slowest coordinate",
            (x, y) => DoubleWell(x, 3) + DoubleWell(y, 5) - 0.7 * x * y,
            Side,
            Side,
            LeftAndRight
        )
        {
            HidesY = true,
            WasTunedOn = true,
        },
        Swarm,
        UnequalWells,
        new("Low barrier", (x, _) => DoubleWell(x, 2.5) + 0.3 * x, Line, Extent.None, LeftAndRight)
        {
            FramesPerTimescale = 100,
        },
        Row("Four unequal wells", 5.5, 0, 1.2, -0.5, 0.8) with
        {
            FramesPerTimescale = 300,
        },
        new("Bent path", Horseshoe, Side, Side, [(-1.2, -0.3), (1.2, -0.3)]),
        TriangleWells,
        new("Five wells and noise", (x, y) => Basins(x, y, 0.24, Cross, [0, 0.6, 0.3, 0.9, 0.2]), Side, Side, Cross)
        {
            NoiseColumns = 3,
        },
        new("Hidden gate", (x, y) => DoubleWell(x, 4.6 + 0.5 * y) + DoubleWell(y, 2.5), Side, Side, LeftAndRight)
        {
            HidesY = true,
        },
        TriangleWells with
        {
            Name = "Swarm in a triangle",
            SwarmLength = 150,
        },
    ];

    public static LatticeSystem[] WithoutBarrier { get; } =
    [
        FlatBox,
        OneWell,
        new("Flat rectangle", (_, _) => 0, Side, new(-1, 1, 16), []) { FramesPerTimescale = 50 },
        new("Slope", (x, _) => 1.2 * x, Line, Extent.None, []) { FramesPerTimescale = 60, WasTunedOn = true },
        new("Drift, far from the walls", (_, _) => 0, Line, Extent.None, [])
        {
            FramesPerTimescale = 7000,
            LengthFactor = 0.003,
        },
        new("White noise", (x, _) => 4 * x * x, Line, Extent.None, []) { FramesPerTimescale = 0.1, LengthFactor = 300 },
        new("Wide well and noise", (x, y) => Math.Pow(x, 4) + 5 * y * y, Side, Side, []) { NoiseColumns = 3 },
    ];

    private static double DoubleWell(double x, double barrier) => barrier * Math.Pow(x * x - 1, 2);

    /// <summary>Wells at x = 0, 1, 2 and so on, with these energies at their bottoms.</summary>
    private static LatticeSystem Row(string name, double barrier, params double[] bottoms)
    {
        int last = bottoms.Length - 1;
        double Energy(double x, double _)
        {
            double inside = Math.Clamp(x, 0, last);
            int left = Math.Min((int)inside, last - 1);
            double bottom = bottoms[left] + (inside - left) * (bottoms[left + 1] - bottoms[left]);
            return bottom + barrier * Math.Pow(Math.Sin(Math.PI * x), 2);
        }

        var wells = bottoms.Select((_, well) => ((double)well, 0.0));
        return new(name, Energy, new(-0.5, last + 0.5, 30 * bottoms.Length), Extent.None, [.. wells]);
    }

    /// <summary>The potential whose Boltzmann distribution is a sum of Gaussians of one width.</summary>
    private static double Basins(double x, double y, double width, (double X, double Y)[] wells, double[] bottoms)
    {
        double Weight((double X, double Y) well, double bottom)
        {
            double square = Math.Pow(x - well.X, 2) + Math.Pow(y - well.Y, 2);
            return Math.Exp(-bottom - square / (2 * width * width));
        }

        return -Math.Log(wells.Zip(bottoms, Weight).Sum());
    }

    /// <summary>A valley along a circle. Its ends are the wells, and the barrier is at its top.</summary>
    private static double Horseshoe(double x, double y)
    {
        double angleFromTop = Math.Atan2(x, y);
        return 12 * Math.Pow(double.Hypot(x, y) - 1.25, 2) + DoubleWell(angleFromTop / 1.8, 4) + 0.2 * angleFromTop;
    }

    /// <summary>The sum of four Gaussians of Müller and Brown (1979).</summary>
    private static double MuellerBrownEnergy(double x, double y)
    {
        double Term(double height, double a, double b, double c, double x0, double y0) =>
            height * Math.Exp(a * (x - x0) * (x - x0) + b * (x - x0) * (y - y0) + c * (y - y0) * (y - y0));
        return Term(-200, -1, 0, -10, 1, 0)
            + Term(-100, -1, 0, -10, 0, 0.5)
            + Term(-170, -6.5, 11, -6.5, -0.5, 1.5)
            + Term(15, 0.7, 0.6, 0.7, -1, 1);
    }
}
