namespace EmmaPS.Plots;

internal sealed class HiddenMarkovModelMenu : ModelMenu<HiddenMarkovModel>
{
    public override FigureMenu Of(HiddenMarkovModel model, FigureOptions options)
    {
        var menu = new MetastableSetsMenu().Of(((ISetsSource)model).MetastableSets, options);
        menu.Usual = PlotKind.Network;
        menu.Replace(PlotKind.Membership, () => StateFigures.Memberships([.. model.EmissionRows()]));
        menu.Replace(PlotKind.ChapmanKolmogorov, () => Test(model, options.Run));
        return menu;
    }

    /// <summary>A hidden model is tested on what was observed, not on the paths that it inferred.</summary>
    private static Figure Test(HiddenMarkovModel model, RunContext run)
    {
        var points = ChapmanKolmogorov.Test(
            model.ObservedModel,
            [.. model.ObservedSets()],
            null,
            null,
            Interval.DefaultConfidence,
            run,
            model
        );
        return ValidationFigures.ChapmanKolmogorov([.. points]);
    }
}
