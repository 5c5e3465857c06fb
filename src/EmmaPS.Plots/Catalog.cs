namespace EmmaPS.Plots;

/// <summary>A figure that can be drawn. Nothing is computed until it is built.</summary>
internal sealed record Offer(PlotKind Kind, Func<Figure> Build);

/// <summary>The figures of each type of input, the default first.</summary>
internal static class Catalog
{
    public static Offer[] For(IReadOnlyList<object> inputs, FigureOptions options)
    {
        var type = inputs[0].GetType();
        if (inputs.FirstOrDefault(input => input.GetType() != type) is { } other)
        {
            throw EmmaException.Argument(
                "MixedInput",
                $"A figure is drawn from one type of object, but both {type.Name} and {other.GetType().Name} came in."
            );
        }

        if (inputs[0] is Trajectory)
            return [.. ModelCatalog.Frames([.. inputs.Cast<Trajectory>()], options)];
        if (inputs[0] is DiscreteTrajectory)
            return [.. ModelCatalog.Labels([.. inputs.Cast<DiscreteTrajectory>()])];
        if (ModelCatalog.For(inputs[0], options) is { } offers)
        {
            return inputs.Count == 1
                ? [.. offers]
                : throw EmmaException.Argument(
                    "SeveralModels",
                    $"A figure shows one {type.Name}, but {inputs.Count:N0} came in. "
                        + "Use ForEach-Object for one figure each, or pipe rows, "
                        + "such as those of Get-ImpliedTimescale."
                );
        }

        return ForRows(inputs, options)
            ?? throw EmmaException.Argument(
                "WrongInput",
                $"There is no figure of {type.Name}. Pipe a model, trajectories or the rows of a query, "
                    + "or name two properties of these objects with -X and -Y."
            );
    }

    private static Offer[]? ForRows(IReadOnlyList<object> rows, FigureOptions options)
    {
        Offer Of<T>(PlotKind kind, Func<T[], Figure> build) => new(kind, () => build([.. rows.Cast<T>()]));
        return rows[0] switch
        {
            ImpliedTimescale first => rows.Cast<ImpliedTimescale>().Any(row => row.LagTime != first.LagTime)
                ? [Of<ImpliedTimescale>(PlotKind.Timescale, TimescaleFigures.OverLags)]
                :
                [
                    Of<ImpliedTimescale>(PlotKind.Spectrum, TimescaleFigures.Spectrum),
                    Of<ImpliedTimescale>(PlotKind.Eigenvalue, TimescaleFigures.Eigenvalues),
                    Of<ImpliedTimescale>(PlotKind.Timescale, TimescaleFigures.OverLags),
                ],
            ChapmanKolmogorovPoint =>
            [
                Of<ChapmanKolmogorovPoint>(PlotKind.ChapmanKolmogorov, ValidationFigures.ChapmanKolmogorov),
            ],
            CrossValidatedScore => [Of<CrossValidatedScore>(PlotKind.Score, ValidationFigures.Scores)],
            BootstrapEstimate => [Of<BootstrapEstimate>(PlotKind.Estimate, ValidationFigures.Estimates)],
            FreeEnergyBin =>
            [
                Of<FreeEnergyBin>(PlotKind.FreeEnergy, bins => Landscape.Of(bins).FreeEnergy()),
                Of<FreeEnergyBin>(PlotKind.Set, bins => Landscape.Of(bins).Sets()),
            ],
            StatePopulation =>
            [
                Of<StatePopulation>(PlotKind.Population, states => StateFigures.Populations(states)),
                Of<StatePopulation>(PlotKind.FreeEnergy, StateFigures.FreeEnergies),
            ],
            MetastableSet => [Of<MetastableSet>(PlotKind.Population, StateFigures.Populations)],
            Cluster => [Of<Cluster>(PlotKind.Population, StateFigures.Populations)],
            SetMembership => [Of<SetMembership>(PlotKind.Membership, StateFigures.Memberships)],
            EmissionProbability => [Of<EmissionProbability>(PlotKind.Membership, StateFigures.Memberships)],
            EigenvectorEntry => [Of<EigenvectorEntry>(PlotKind.Eigenvector, StateFigures.Eigenvectors)],
            Committor => [Of<Committor>(PlotKind.Committor, states => StateFigures.Committors(states, "State"))],
            Transition =>
            [
                Of<Transition>(PlotKind.Network, edges => NetworkFigures.Rates(edges, options)),
                Of<Transition>(PlotKind.Matrix, MatrixFigures.Probabilities),
            ],
            CountedTransition => [Of<CountedTransition>(PlotKind.Matrix, MatrixFigures.Counts)],
            PassageTime => [Of<PassageTime>(PlotKind.Matrix, MatrixFigures.PassageTimes)],
            FluxTransition => [Of<FluxTransition>(PlotKind.Flux, edges => NetworkFigures.Flux(edges, options))],
            ReactivePathway =>
            [
                Of<ReactivePathway>(PlotKind.Pathway, pathways => StateFigures.Pathways(pathways, options)),
            ],
            ProjectionComponent =>
            [
                Of<ProjectionComponent>(PlotKind.Variance, components =>
                    ProjectionFigures.Variance(components, options)
                ),
            ],
            FeatureLoading =>
            [
                Of<FeatureLoading>(PlotKind.Loading, loadings => ProjectionFigures.Loadings(loadings, options)),
            ],
            Autocorrelation =>
            [
                Of<Autocorrelation>(PlotKind.Autocorrelation, points => CurveFigures.Autocorrelations(points, options)),
            ],
            DensityMerge => [Of<DensityMerge>(PlotKind.MergeTree, MergeTreeFigure.Of)],
            CurvePoint => [Of<CurvePoint>(PlotKind.Curve, ObservableFigures.Curves)],
            FingerprintPeak => [Of<FingerprintPeak>(PlotKind.Fingerprint, ObservableFigures.Fingerprints)],
            Expectation => [Of<Expectation>(PlotKind.Estimate, ObservableFigures.Expectations)],
            KineticVariance => [Of<KineticVariance>(PlotKind.Variance, ProjectionFigures.Variance)],
            KineticCoordinate => [Of<KineticCoordinate>(PlotKind.KineticMap, ProjectionFigures.KineticMap)],
            KineticDistance => [Of<KineticDistance>(PlotKind.Matrix, MatrixFigures.Distances)],
            MeanTimescale => [Of<MeanTimescale>(PlotKind.Score, ValidationFigures.MeanTimescales)],
            GradCell => [Of<GradCell>(PlotKind.Border, GradFigures.Borders)],
            GradStep => [Of<GradStep>(PlotKind.History, GradFigures.History)],
            EnsembleFreeEnergy => [Of<EnsembleFreeEnergy>(PlotKind.FreeEnergy, EnsembleFigures.FreeEnergies)],
            TableCurve => [Of<TableCurve>(PlotKind.Curve, curves => CurveFigures.Table(curves, options))],
            _ => null,
        };
    }
}
