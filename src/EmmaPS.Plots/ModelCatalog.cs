namespace EmmaPS.Plots;

/// <summary>The figures of trajectories and models. Where a kind is offered twice, the first counts.</summary>
internal static class ModelCatalog
{
    /// <summary>Up to this many states, a model is best seen as a network.</summary>
    private const int FewStates = 10;

    private const double Confidence = Interval.DefaultConfidence;

    public static IEnumerable<Offer>? For(object model, FigureOptions options) =>
        model switch
        {
            Projection projection => Of(projection, options),
            Clustering clustering => Of(clustering, options),
            CountMatrix counts => [new(PlotKind.Matrix, () => MatrixFigures.Counts([.. counts.Transitions()]))],
            ReactiveFlux flux => Of(flux, options),
            HiddenMarkovModel hidden => [.. Of(hidden, options), .. Of(((ISetsSource)hidden).MetastableSets, options)],
            GradSets refined =>
            [
                new(PlotKind.Border, () => GradFigures.Borders(refined.Lattice)),
                new(PlotKind.History, () => GradFigures.History([.. refined.History])),
                .. Of(refined, options),
            ],
            TramModel tram => [new(PlotKind.FreeEnergy, () => EnsembleFigures.Profiles(tram, options))],
            MarkovAnalysis analysis => Of(analysis, options),
            ISetsSource source => Of(source.MetastableSets, options),
            IModelSource source => Of(source.Model, null, options),
            IDiscreteSource source => Labels(source.DiscreteTrajectories),
            _ => null,
        };

    public static IEnumerable<Offer> Frames(IReadOnlyList<Trajectory> trajectories, FigureOptions options) =>
        [
            new(PlotKind.TimeSeries, () => TimeSeriesFigures.Columns(trajectories, options)),
            new(PlotKind.FreeEnergy, () => Landscape.Of(trajectories, options).FreeEnergy()),
            new(PlotKind.Autocorrelation, () => CurveFigures.Autocorrelations(trajectories, options)),
        ];

    public static IEnumerable<Offer> Labels(IReadOnlyList<DiscreteTrajectory> labels) =>
        [
            new(PlotKind.TimeSeries, () =>
                TimeSeriesFigures.States(labels, areSets: labels is [{ Producer: ISetsSource }, ..])
            ),
        ];

    private static IEnumerable<Offer> Of(Projection projection, FigureOptions options)
    {
        bool hasFrames = projection.Trajectories.Count > 0;
        if (hasFrames)
            yield return new(PlotKind.FreeEnergy, () => Landscape.Of(projection.Trajectories, options).FreeEnergy());
        yield return new(PlotKind.Variance, () =>
            ProjectionFigures.Variance([.. ProjectionComponent.Of(projection)], options)
        );
        yield return new(PlotKind.Loading, () => ProjectionFigures.Loadings(projection, options));
        foreach (var offer in hasFrames ? Frames(projection.Trajectories, options) : [])
            yield return offer;
    }

    private static IEnumerable<Offer> Of(Clustering clustering, FigureOptions options)
    {
        StateSurface Surface() =>
            new(new LabelledFrames(clustering.DiscreteTrajectories, null, options.Trajectories), options);
        yield return new(PlotKind.Center, () => Surface().Centers());
        yield return new(PlotKind.FreeEnergy, () => Surface().FreeEnergy());
        yield return new(PlotKind.Population, () => StateFigures.Populations([.. clustering.Rows()]));
        yield return Labels(clustering.DiscreteTrajectories).First();
        if (clustering.Method == ClusteringMethod.Density)
            yield return new(PlotKind.MergeTree, () => MergeTreeFigure.Of(clustering.MergeTree()));
    }

    private static IEnumerable<Offer> Of(MarkovModel model, MetastableSets? sets, FigureOptions options)
    {
        var run = options.Run;
        int ProcessCount() => Math.Min(options.CountOr(10), model.StateCount - 1);
        ImpliedTimescale[] Timescales() => [.. ImpliedTimescale.Of(model, ProcessCount(), Confidence, run)];
        StatePopulation[] States(EnergyScale energy) => [.. StatePopulation.Of(model, null, energy, Confidence, run)];
        EigenvectorEntry[] Eigenvectors()
        {
            int count = Math.Min(
                Math.Min(options.CountOr(Math.Clamp(sets?.SetCount - 1 ?? 3, 1, 4)), Figure.MostCharts),
                model.StateCount - 1
            );
            return [.. EigenvectorEntry.Of(model, count == 0 ? [1] : [.. Enumerable.Range(2, count)], run)];
        }

        Offer network = new(PlotKind.Network, () => NetworkFigures.Rates(model, options));
        if (model.StateCount <= FewStates)
            yield return network;
        if (model.StateCount > 1)
        {
            yield return new(PlotKind.Spectrum, () => TimescaleFigures.Spectrum(Timescales()));
            yield return new(PlotKind.Eigenvalue, () => TimescaleFigures.Eigenvalues(Timescales()));
            yield return new(PlotKind.Variance, () =>
                ProjectionFigures.Variance([
                    .. KineticMap.Variances(model, ProcessCount(), KineticMap.DefaultCutoff, Confidence, run),
                ])
            );
        }

        yield return network;
        yield return new(PlotKind.Population, () => StateFigures.Populations(States(default)));
        yield return new(PlotKind.Matrix, () =>
            MatrixFigures.Probabilities([.. Transition.Of(model, Confidence, run)])
        );
        if (HasFrames(model, options))
        {
            yield return new(PlotKind.FreeEnergy, () => StateSurface.Of(model, options).FreeEnergy());
            yield return new(PlotKind.Eigenvector, () => StateSurface.Of(model, options).Eigenvectors(Eigenvectors()));
            yield return new(PlotKind.Center, () => StateSurface.Of(model, options).Centers(sets));
        }

        yield return new(PlotKind.FreeEnergy, () => StateFigures.FreeEnergies(States(options.Energy)));
        yield return new(PlotKind.Eigenvector, () => StateFigures.Eigenvectors(Eigenvectors()));
        if (model.Counts is not { DiscreteTrajectories.Count: > 0 })
            yield break;
        yield return new(PlotKind.TimeSeries, () =>
            TimeSeriesFigures.States(
                sets?.DiscreteTrajectories ?? model.DiscreteTrajectories,
                areSets: sets is not null
            )
        );
        yield return new(PlotKind.ChapmanKolmogorov, () =>
            ValidationFigures.ChapmanKolmogorov([
                .. ChapmanKolmogorov.Test(
                    model,
                    [.. sets?.Positions.Index() ?? ChapmanKolmogorov.DefaultSets(model, run)],
                    null,
                    null,
                    Confidence,
                    run
                ),
            ])
        );
    }

    private static IEnumerable<Offer> Of(MetastableSets sets, FigureOptions options)
    {
        if (HasFrames(sets.Model, options))
            yield return new(PlotKind.Set, () => StateSurface.Of(sets.Model, options).Sets(sets));
        yield return new(PlotKind.Network, () => NetworkFigures.Rates(sets, options));
        yield return new(PlotKind.Population, () => StateFigures.Populations([.. sets.Rows(Confidence, options.Run)]));
        yield return new(PlotKind.Membership, () => StateFigures.Memberships([.. sets.MembershipRows()]));
        foreach (var offer in Of(sets.Model, sets, options))
            yield return offer;
    }

    /// <summary>The test and the scans are those behind the verdict.</summary>
    private static IEnumerable<Offer> Of(MarkovAnalysis analysis, FigureOptions options)
    {
        var offers = analysis.MetastableSets is { } sets
            ? Of(sets, options)
            : Of(((IModelSource)analysis).Model, null, options);
        foreach (var offer in offers.Where(offer => offer.Kind != PlotKind.ChapmanKolmogorov))
            yield return offer;
        if (analysis.ChapmanKolmogorov.Count > 0)
        {
            yield return new(PlotKind.ChapmanKolmogorov, () =>
                ValidationFigures.ChapmanKolmogorov([.. analysis.ChapmanKolmogorov])
            );
        }

        if (analysis.LagScan.Count > 0)
            yield return new(PlotKind.Timescale, () => TimescaleFigures.OverLags([.. analysis.LagScan]));
        if (analysis.ClusterScores.Count > 0)
            yield return new(PlotKind.Score, () => ValidationFigures.Scores([.. analysis.ClusterScores]));
    }

    /// <summary>A hidden model is tested on what was observed, not on the paths that it inferred.</summary>
    private static IEnumerable<Offer> Of(HiddenMarkovModel hidden, FigureOptions options) =>
        [
            new(PlotKind.Network, () => NetworkFigures.Rates(((ISetsSource)hidden).MetastableSets, options)),
            new(PlotKind.Membership, () => StateFigures.Memberships([.. hidden.EmissionRows()])),
            new(PlotKind.ChapmanKolmogorov, () =>
                ValidationFigures.ChapmanKolmogorov([
                    .. ChapmanKolmogorov.Test(
                        hidden.ObservedModel,
                        [.. hidden.ObservedSets()],
                        null,
                        null,
                        Confidence,
                        options.Run,
                        hidden
                    ),
                ])
            ),
        ];

    private static IEnumerable<Offer> Of(ReactiveFlux flux, FigureOptions options) =>
        [
            new(PlotKind.Flux, () => NetworkFigures.Flux(flux, options)),
            new(PlotKind.Committor, () =>
                HasFrames(flux.Model, options)
                    ? StateSurface.Of(flux.Model, options).Committor(flux)
                    : StateFigures.Committors(
                        [.. flux.Committors(flux.Confidence, options.Run)],
                        flux.IsCoarseGrained ? "Set" : "State"
                    )
            ),
            new(PlotKind.Pathway, () =>
                StateFigures.Pathways(
                    [.. flux.Pathways(1, options.CountOr(StateFigures.UsualPathways), options.Run)],
                    options
                )
            ),
        ];

    /// <summary>
    /// Also true if the user asked for frames that are not there, so that the error says how to give them.
    /// </summary>
    private static bool HasFrames(MarkovModel model, FigureOptions options) =>
        options.AsksForFrames
        || (
            LabelledFrames.LabelsOf(model) is { Count: > 0 } labels
            && labels.All(trajectory => trajectory.Source is not null)
        );
}
