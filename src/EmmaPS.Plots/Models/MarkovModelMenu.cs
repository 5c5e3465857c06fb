namespace EmmaPS.Plots;

internal sealed class MarkovModelMenu : ModelMenu<MarkovModel>
{
    /// <summary>Up to this many states, a model is best seen as a network.</summary>
    private const int FewStates = 10;

    /// <summary>Enough processes to show a gap in the spectrum.</summary>
    private const int UsualProcesses = 10;

    /// <summary>The eigenvectors that fill one row of charts.</summary>
    private const int UsualEigenvectors = 3;

    /// <summary>The eigenvectors that fill two rows of two charts.</summary>
    private const int MostUsualEigenvectors = 4;

    private const double Confidence = Interval.DefaultConfidence;

    public override FigureMenu Of(MarkovModel model, FigureOptions options) => Of(model, null, options);

    /// <param name="sets">If given, they colour the centres and the time series, and are what is tested.</param>
    public static FigureMenu Of(MarkovModel model, MetastableSets? sets, FigureOptions options)
    {
        var run = options.Run;

        // These figures show no times, so they need no word on which are determined.
        StatePopulation[] States(EnergyScale energy) =>
            Determinacy.KeepingAllNumbers(() => StatePopulation.Of(model, null, energy, Confidence, run).ToArray());
        Transition[] Transitions() =>
            Determinacy.KeepingAllNumbers(() => Transition.Of(model, Confidence, run).ToArray());
        EigenvectorEntry[] Vectors() => Eigenvectors(model, sets, options);

        var menu = new FigureMenu(model.StateCount <= FewStates ? PlotKind.Network : PlotKind.Spectrum);
        menu.UsualOverFrames = PlotKind.FreeEnergy;
        menu.Add(PlotKind.Network, () => NetworkFigures.Rates(model, options));
        menu.Add(PlotKind.Population, () => StateFigures.Populations(States(default)));
        menu.Add(PlotKind.Matrix, () => MatrixFigures.Probabilities(Transitions()));
        if (model.StateCount > 1)
            AddProcesses(menu, model, options);

        if (StateSurface.IsOffered(model, options))
        {
            menu.Add(PlotKind.FreeEnergy, () => StateSurface.Of(model, options).FreeEnergy());
            menu.Add(PlotKind.Eigenvector, () => StateSurface.Of(model, options).Eigenvectors(Vectors()));
            menu.Add(PlotKind.Center, () => StateSurface.Of(model, options).Centers(sets));
        }
        else
        {
            menu.Add(PlotKind.FreeEnergy, () => StateFigures.FreeEnergies(States(options.Energy)));
            menu.Add(PlotKind.Eigenvector, () => StateFigures.Eigenvectors(Vectors()));
        }

        if (model.Counts is { DiscreteTrajectories.Count: > 0 })
        {
            menu.Add(PlotKind.TimeSeries, () => TimeSeries(model, sets));
            menu.Add(PlotKind.ChapmanKolmogorov, () => Test(model, sets, run));
        }

        return menu;
    }

    private static void AddProcesses(FigureMenu menu, MarkovModel model, FigureOptions options)
    {
        int Count() => Math.Min(options.CountOr(UsualProcesses), model.StateCount - 1);
        ImpliedTimescale[] Timescales() => [.. ImpliedTimescale.Of(model, Count(), Confidence, options.Run)];
        KineticVariance[] Variances() =>
            [.. KineticMap.Variances(model, Count(), KineticMap.DefaultCutoff, Confidence, options.Run)];

        menu.Add(PlotKind.Spectrum, () => TimescaleFigures.Spectrum(Timescales()));
        menu.Add(PlotKind.Eigenvalue, () => TimescaleFigures.Eigenvalues(Timescales()));
        menu.Add(PlotKind.Variance, () => ProjectionFigures.Variance(Variances()));
    }

    /// <summary>n sets are told apart by the processes 2 to n. A model of one state has only process 1.</summary>
    private static EigenvectorEntry[] Eigenvectors(MarkovModel model, MetastableSets? sets, FigureOptions options)
    {
        int usual = sets is null ? UsualEigenvectors : Math.Clamp(sets.SetCount - 1, 1, MostUsualEigenvectors);
        int most = Math.Min(Figure.MostCharts, model.StateCount - 1);
        int count = Math.Min(options.CountOr(usual), most);
        int[] processes = count == 0 ? [1] : [.. Enumerable.Range(2, count)];
        return [.. EigenvectorEntry.Of(model, processes, options.Run)];
    }

    private static Figure TimeSeries(MarkovModel model, MetastableSets? sets) =>
        TimeSeriesFigures.States(sets?.DiscreteTrajectories ?? model.DiscreteTrajectories, areSets: sets is not null);

    private static Figure Test(MarkovModel model, MetastableSets? sets, RunContext run)
    {
        var tested = sets?.Positions.Index() ?? ChapmanKolmogorov.DefaultSets(model, run);
        var points = ChapmanKolmogorov.Test(model, [.. tested], null, null, Confidence, run);
        return ValidationFigures.ChapmanKolmogorov([
            .. points.Select(point => point.Named(sets?.Names ?? SetNames.None)),
        ]);
    }
}
