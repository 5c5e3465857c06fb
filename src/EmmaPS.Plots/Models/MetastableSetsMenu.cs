namespace EmmaPS.Plots;

internal sealed class MetastableSetsMenu : ModelMenu<MetastableSets>
{
    public override FigureMenu Of(MetastableSets model, FigureOptions options)
    {
        MetastableSet[] Rows() => [.. model.Rows(Interval.DefaultConfidence, options.Run)];

        var menu = MarkovModelMenu.Of(model.Model, model, options);
        menu.Usual = PlotKind.Network;
        menu.Replace(PlotKind.Network, () => NetworkFigures.Rates(model, options));
        menu.Replace(PlotKind.Population, () => StateFigures.Populations(Rows()));
        menu.Add(PlotKind.Membership, () => StateFigures.Memberships([.. model.MembershipRows()]));
        if (StateSurface.IsOffered(model.Model, options))
        {
            menu.Add(PlotKind.Signature, () => InterpretationFigures.Signatures(model, options));
            menu.Usual = PlotKind.Set;
            menu.UsualOverFrames = PlotKind.Set;
            menu.Add(PlotKind.Set, () => StateSurface.Of(model.Model, options).Sets(model));
        }

        if (options.AsksForFrames || SetStructures.AreOffered(model.Model))
            menu.Add(PlotKind.Structure, () => StructureFigures.Of(model, options));
        return menu;
    }
}
