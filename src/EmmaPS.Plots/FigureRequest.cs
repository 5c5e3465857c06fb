namespace EmmaPS.Plots;

internal enum ImageFormat
{
    Png,
    Svg,
}

/// <summary>What the user asked of a figure. Null leaves a choice to the figure.</summary>
internal sealed record FigureRequest
{
    public ImageFormat Format { get; init; } = ImageFormat.Svg;

    public PlotKind? Kind { get; init; }

    /// <summary>In pixels. Lettering and lines grow with the image.</summary>
    public int? Width { get; init; }

    public int? Height { get; init; }

    public string? Title { get; init; }

    public string? X { get; init; }

    public string[]? Y { get; init; }

    public int[]? BinCount { get; init; }

    public double? Temperature { get; init; }

    /// <summary>How many processes, columns, nodes or pathways to show.</summary>
    public int? Count { get; init; }

    /// <summary>Stands in for the frames behind the states.</summary>
    public IReadOnlyList<Trajectory>? Trajectories { get; init; }

    public static ImageFormat FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => ImageFormat.Png,
            ".SVG" => ImageFormat.Svg,
            _ => throw EmmaException.Argument(
                "UnknownFormat",
                $"Cannot tell the format of '{path}'. End its name in .png or .svg."
            ),
        };
}

/// <summary>One property of any rows against another.</summary>
internal sealed record TableCurve(string XName, string YName, double[] X, double[] Y);
