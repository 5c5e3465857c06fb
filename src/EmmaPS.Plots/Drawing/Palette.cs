using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>Colours that stay apart under the common colour-vision deficiencies.</summary>
internal static class Palette
{
    /// <summary>Lettering, frames and lines.</summary>
    public static readonly Color Ink = new("#222222");

    /// <summary>The notes under a figure.</summary>
    public static readonly Color Muted = new("#666666");

    /// <summary>Guides, and what was dropped or unassigned.</summary>
    public static readonly Color Faint = new("#AAAAAA");

    /// <summary>A region behind the data.</summary>
    public static readonly Color Shade = new("#E3E3E3");

    /// <summary>
    /// What must stand out from the colours of all sets: a ligand, or the arrows of the slowest process.
    /// </summary>
    public static readonly Color Accent = new("#D81B3C");

    /// <summary>A node that belongs to no set.</summary>
    public static readonly Color Neutral = new("#9DB4C6");

    /// <summary>
    /// The hues of Okabe and Ito and five of Tol's muted scheme. Yellow is last, since thin marks of it fade on white.
    /// </summary>
    private static readonly Color[] Hues = Color.FromHex([
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#56B4E9",
        "#D55E00",
        "#332288",
        "#882255",
        "#999933",
        "#44AA99",
        "#117733",
        "#F0E442",
    ]);

    /// <summary>ColorBrewer's RdBu, from blue to red.</summary>
    private static readonly Color[] BlueToRed = Color.FromHex([
        "#2166AC",
        "#67A9CF",
        "#D1E5F0",
        "#EFEFEF",
        "#FDDBC7",
        "#EF8A62",
        "#B2182B",
    ]);

    private static readonly ScottPlot.Colormaps.Viridis Viridis = new();

    public static int Count => Hues.Length;

    /// <summary>The colour of a set or series. Past the last hue they repeat, lighter each round.</summary>
    public static Color Of(int index) =>
        index < 0 ? Faint : Hues[index % Count].MixedWith(Colors.White, index / Count % 3 * 0.3);

    public static Color Sequential(double fraction) => Viridis.GetColor(Math.Clamp(fraction, 0, 1));

    public static Color Grey(double fraction) => Muted.MixedWith(Shade, fraction);

    public static Color Diverging(double fraction)
    {
        double position = Math.Clamp(fraction, 0, 1) * (BlueToRed.Length - 1);
        int below = Math.Min((int)position, BlueToRed.Length - 2);
        return BlueToRed[below].MixedWith(BlueToRed[below + 1], position - below);
    }

    /// <summary>Dark or white lettering, whichever reads better on the fill.</summary>
    public static Color On(Color fill) => 0.299 * fill.R + 0.587 * fill.G + 0.114 * fill.B > 135 ? Ink : Colors.White;
}

/// <summary>
/// Steps of colour over a range of values. With <paramref name="IsLogarithmic"/> the range and the values are powers of
/// ten.
/// </summary>
internal sealed record ColorScale(
    string Title,
    double Minimum,
    double Maximum,
    Func<double, Color> Map,
    int StepCount = 20,
    bool IsLogarithmic = false
)
{
    public Color OfStep(int step) => Map(step / (StepCount - 1.0));

    public double StartOf(int step) => Minimum + (Maximum - Minimum) * step / StepCount;

    public Color Of(double value) =>
        OfStep((int)Math.Clamp((value - Minimum) / (Maximum - Minimum) * StepCount, 0, StepCount - 1));
}
