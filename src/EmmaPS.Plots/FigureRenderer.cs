namespace EmmaPS.Plots;

/// <summary>
/// The entry point: a model, trajectories or rows to the bytes of an image. Call it in the invariant culture.
/// </summary>
internal static class FigureRenderer
{
    /// <summary>With -X or -Trajectory, the first of these that the input has is its default.</summary>
    private static readonly PlotKind[] Surfaces =
    [
        PlotKind.Set,
        PlotKind.Center,
        PlotKind.FreeEnergy,
        PlotKind.Committor,
    ];

    /// <summary>The figures that the input has, the default first.</summary>
    public static PlotKind[] KindsOf(IReadOnlyList<object> inputs) =>
        [
            .. Catalog
                .For(inputs, new FigureOptions(new FigureRequest(), new RunContext()))
                .Select(offer => offer.Kind)
                .Distinct(),
        ];

    /// <summary>The colour of a set in every figure, as #RRGGBB.</summary>
    public static string SetColor(int set) => Palette.Of(set).ToStringRGB();

    public static byte[] Render(IReadOnlyList<object> inputs, FigureRequest request, RunContext run)
    {
        var options = new FigureOptions(request, run);
        var offers = Catalog.For(inputs, options);
        var surface =
            request.X is null && request.Trajectories is null
                ? null
                : Array.Find(offers, offer => Surfaces.Contains(offer.Kind));
        var kind = request.Kind ?? (surface ?? offers[0]).Kind;
        var offer = Array.Find(offers, offer => offer.Kind == kind)
            ?? throw EmmaException.Argument(
                "KindNotAvailable",
                $"There is no {request.Kind} figure of {inputs[0].GetType().Name}. "
                    + "For this input -Kind can be "
                    + $"{string.Join(", ", offers.Select(other => other.Kind).Distinct())}."
            );
        try
        {
            Lettering.Load();
            var figure = offer.Build();
            options.RefuseUnread(offer.Kind);
            run.ThrowIfCancelled();
            return ImageEncoder.Encode(new FigureLayout(figure, request.Title), request, run);
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException cause)
        {
            throw EmmaException.Input(
                "PlottingUnavailable",
                "Figures need the Skia library, which comes for Windows x64, macOS, "
                    + $"and Linux x64 and Arm64 with glibc. It did not load: {cause.Message}",
                failure
            );
        }
    }
}
