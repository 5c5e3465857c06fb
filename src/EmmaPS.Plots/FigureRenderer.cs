namespace EmmaPS.Plots;

/// <summary>
/// The entry point: a model, trajectories or rows to the bytes of an image. Call it in the invariant culture.
/// </summary>
internal static class FigureRenderer
{
    /// <summary>The figures that the input has, the default first.</summary>
    public static PlotKind[] KindsOf(IReadOnlyList<object> inputs)
    {
        var options = new FigureOptions(new FigureRequest(), new RunContext());
        return FigureCatalog.MenuFor(inputs, options).Kinds;
    }

    /// <summary>Whether -X and -Y name columns of the frames behind the input, and not its properties.</summary>
    public static bool HasColumns(object input) => FigureCatalog.SourceOf(input.GetType()) is { HasColumns: true };

    /// <summary>The colour of a set in every figure, as #RRGGBB.</summary>
    public static string SetColor(int set) => Palette.Of(set).ToStringRGB();

    public static byte[] Render(IReadOnlyList<object> inputs, FigureRequest request, RunContext run)
    {
        var options = new FigureOptions(request, run);
        var menu = FigureCatalog.MenuFor(inputs, options);
        bool isOverFrames = request.X is not null || request.Trajectories is not null;
        var usual = isOverFrames ? menu.UsualOverFrames ?? menu.Usual : menu.Usual;
        var kind = request.Kind ?? usual;
        var draw = menu.Find(kind) ?? throw NotAvailable(kind, inputs[0], menu);

        Figure DrawAsAsked()
        {
            var figure = draw();
            options.RefuseUnread(kind);
            return figure;
        }

        return Render(DrawAsAsked, request, run);
    }

    public static byte[] Render(Func<Figure> draw, FigureRequest request, RunContext run)
    {
        try
        {
            Lettering.Load();
            var figure = draw();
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

    private static EmmaException NotAvailable(PlotKind kind, object input, FigureMenu menu)
    {
        string kinds = string.Join(", ", menu.Kinds);
        return EmmaException.Argument(
            "KindNotAvailable",
            $"There is no {kind} figure of {input.GetType().Name}. For this input -Kind can be {kinds}."
        );
    }
}
