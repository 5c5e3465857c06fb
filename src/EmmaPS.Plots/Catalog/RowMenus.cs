namespace EmmaPS.Plots;

/// <summary>The figures of the rows of each query.</summary>
internal static class RowMenus
{
    public static FigureSource[] All =>
        [
            One<Autocorrelation>(PlotKind.Autocorrelation, CurveFigures.Autocorrelations),
            One<BindingKinetics>(PlotKind.Estimate, InterpretationFigures.Binding),
            One<BootstrapEstimate>(PlotKind.Estimate, ValidationFigures.Estimates),
            One<ChapmanKolmogorovPoint>(PlotKind.ChapmanKolmogorov, ValidationFigures.ChapmanKolmogorov),
            One<Cluster>(PlotKind.Population, StateFigures.Populations),
            One<Committor>(PlotKind.Committor, rows => StateFigures.Committors(rows, "State")),
            One<CountedTransition>(PlotKind.Matrix, MatrixFigures.Counts),
            One<CrossValidatedScore>(PlotKind.Score, ValidationFigures.Scores),
            One<CurvePoint>(PlotKind.Curve, ObservableFigures.Curves),
            One<DensityMerge>(PlotKind.MergeTree, MergeTreeFigure.Of),
            One<EigenvectorEntry>(PlotKind.Eigenvector, StateFigures.Eigenvectors),
            One<EmissionProbability>(PlotKind.Membership, StateFigures.Memberships),
            One<EnsembleFreeEnergy>(PlotKind.FreeEnergy, EnsembleFigures.FreeEnergies),
            One<Expectation>(PlotKind.Estimate, ObservableFigures.Expectations),
            One<FeatureLoading>(PlotKind.Loading, ProjectionFigures.Loadings),
            One<FingerprintPeak>(PlotKind.Fingerprint, ObservableFigures.Fingerprints),
            One<FluxTransition>(PlotKind.Flux, NetworkFigures.Flux),
            One<GradCell>(PlotKind.Border, GradFigures.Borders),
            One<GradStep>(PlotKind.History, GradFigures.History),
            One<KineticCoordinate>(PlotKind.KineticMap, ProjectionFigures.KineticMap),
            One<KineticDistance>(PlotKind.Matrix, MatrixFigures.Distances),
            One<KineticVariance>(PlotKind.Variance, rows => ProjectionFigures.Variance(rows)),
            One<MeanTimescale>(PlotKind.Score, ValidationFigures.MeanTimescales),
            One<MetastableSet>(PlotKind.Population, StateFigures.Populations),
            One<ModelDifference>(PlotKind.Comparison, InterpretationFigures.Differences),
            One<MppMerge>(PlotKind.MergeTree, rows => Dendrogram.Of(rows)),
            One<PassageTime>(PlotKind.Matrix, MatrixFigures.PassageTimes),
            One<ProjectionComponent>(PlotKind.Variance, (rows, options) => ProjectionFigures.Variance(rows, options)),
            One<ReactivePathway>(PlotKind.Pathway, StateFigures.Pathways),
            One<SetMembership>(PlotKind.Membership, StateFigures.Memberships),
            One<SetSignature>(PlotKind.Signature, InterpretationFigures.Signatures),
            One<IWaitingTimeRow>(PlotKind.WaitingTime, WaitingTimeFigure.Of),
            One<TableCurve>(PlotKind.Curve, CurveFigures.Table),
            new ListMenu<FreeEnergyBin>((rows, _) => OfBins(rows)),
            new ListMenu<ImpliedTimescale>((rows, _) => OfTimescales(rows)),
            new ListMenu<StatePopulation>((rows, _) => OfPopulations(rows)),
            new ListMenu<Transition>(OfTransitions),
        ];

    private static ListMenu<TRow> One<TRow>(PlotKind kind, Func<TRow[], Figure> draw) =>
        new((rows, _) => FigureMenu.Of(kind, () => draw(rows)));

    private static ListMenu<TRow> One<TRow>(PlotKind kind, Func<TRow[], FigureOptions, Figure> draw) =>
        new((rows, options) => FigureMenu.Of(kind, () => draw(rows, options)));

    private static FigureMenu OfBins(FreeEnergyBin[] rows) =>
        new FigureMenu(PlotKind.FreeEnergy)
            .Add(PlotKind.FreeEnergy, () => Landscape.Of(rows).FreeEnergy())
            .Add(PlotKind.Set, () => Landscape.Of(rows).Sets());

    private static FigureMenu OfTimescales(ImpliedTimescale[] rows)
    {
        var menu = FigureMenu.Of(PlotKind.Timescale, () => TimescaleFigures.OverLags(rows));
        if (rows.All(row => row.LagTime == rows[0].LagTime))
        {
            menu.Usual = PlotKind.Spectrum;
            menu.Add(PlotKind.Spectrum, () => TimescaleFigures.Spectrum(rows));
            menu.Add(PlotKind.Eigenvalue, () => TimescaleFigures.Eigenvalues(rows));
        }

        return menu;
    }

    private static FigureMenu OfPopulations(StatePopulation[] rows) =>
        new FigureMenu(PlotKind.Population)
            .Add(PlotKind.Population, () => StateFigures.Populations(rows))
            .Add(PlotKind.FreeEnergy, () => StateFigures.FreeEnergies(rows));

    private static FigureMenu OfTransitions(Transition[] rows, FigureOptions options) =>
        new FigureMenu(PlotKind.Network)
            .Add(PlotKind.Network, () => NetworkFigures.Rates(rows, options))
            .Add(PlotKind.Matrix, () => MatrixFigures.Probabilities(rows));
}
