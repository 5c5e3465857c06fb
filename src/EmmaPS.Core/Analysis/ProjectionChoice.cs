namespace EmmaPS;

/// <summary>Picks the projection, its lag and its dimension.</summary>
/// <param name="Components">Null if the features are clustered as they are.</param>
internal sealed record ProjectionChoice(ComponentChoice? Components, List<AnalysisChoice> Choices)
{
    private const string Name = "Projection";

    /// <summary>So few columns are clustered in full, which keeps a slow process that is not linear in them.</summary>
    private const int FewColumns = 2;

    /// <summary>
    /// The kinetic map hides what is faster than its lag, so the lag stays well below the slowest timescale.
    /// </summary>
    private const int LagsPerTimescale = 30;

    /// <summary>The timescale grows with the lag, but has mostly settled by the third fit.</summary>
    private const int MostRefits = 2;

    public static ProjectionChoice For(
        IReadOnlyList<Trajectory> input,
        DataExtent extent,
        AnalysisOptions options,
        RunContext run
    )
    {
        var features = TrajectorySet.Of(input);
        if (options.Projection == AnalysisProjection.None)
            return new ProjectionChoice(null, [AnalysisChoice.Given(Name, "none", nameof(options.Projection))]);

        List<AnalysisChoice> choices = [];
        if (AngleColumns.NeedEmbedding(features, run))
        {
            var embedding = Projection.FitDihedralPca(features, new ProjectionOptions(VarianceCutoff: 1), run);
            features = TrajectorySet.Of(embedding.Trajectories);
            const string Reason =
                "The columns are angles in radians, or span one turn like them. "
                + "A raw angle jumps where it wraps round.";
            choices.Add(AnalysisChoice.Chosen("Angles", "cosines and sines, by dihedral PCA", Reason));
        }

        if (features.Dimension == 1 && !options.ChoosesProjection)
        {
            choices.Add(AnalysisChoice.Chosen(Name, "none", "There is only one column."));
            return new ProjectionChoice(null, choices);
        }

        bool keepsAll = features.Dimension <= FewColumns && options.Dimension is null;
        var wanted = keepsAll
            ? new ProjectionOptions(VarianceCutoff: 1, Scaling: ProjectionScaling.None)
            : new ProjectionOptions(options.Dimension);
        var components = Fit(features, extent, options, wanted, run);
        choices.Add(OfMethod(components.Projection, options));
        var reweighted = options.Projection is null
            ? ReweightingChoice.For(components.Projection, features, wanted, extent, run)
            : null;
        if (reweighted is not null)
        {
            components = ComponentChoice.Of(reweighted, extent, run);
            choices.Add(ReweightingChoice.Chosen);
        }

        if (components.Projection.Lag is { } lag)
            choices.Add(OfLag(extent.DescribeLag(lag), options));
        choices.Add(OfDimension(components, keepsAll, options));
        return new ProjectionChoice(components, choices);
    }

    public static AnalysisChoice Given(Projection projection) =>
        AnalysisChoice.Given(Name, $"{MethodName(projection)}, {Phrase.Count(projection.Dimension, "component")}");

    private static string MethodName(Projection projection) => projection.Method.ToString().ToUpperInvariant();

    private static AnalysisChoice OfMethod(Projection projection, AnalysisOptions options)
    {
        if (options.Projection is not null)
            return AnalysisChoice.Given(Name, MethodName(projection), nameof(options.Projection));
        const string Reason = "TICA finds the slowest linear combinations of the features, whatever their units.";
        return AnalysisChoice.Chosen(Name, MethodName(projection), Reason);
    }

    private static AnalysisChoice OfLag(string lag, AnalysisOptions options)
    {
        if (options.ProjectionLag is not null)
            return AnalysisChoice.Given("Projection lag", lag, nameof(options.ProjectionLag));
        string reason =
            $"About 1/{LagsPerTimescale} of the slowest timescale of the features, "
            + "and at least a frame, so that faster processes stay visible.";
        return AnalysisChoice.Chosen("Projection lag", lag, reason);
    }

    private static AnalysisChoice OfDimension(ComponentChoice components, bool keepsAll, AnalysisOptions options)
    {
        string dimension = $"{components.Kept.Length:N0}";
        if (options.Dimension is not null)
            return AnalysisChoice.Given("Dimension", dimension, nameof(options.Dimension));
        if (keepsAll)
            return AnalysisChoice.Chosen("Dimension", dimension, "So few columns can be clustered in full.");
        string variance = components.Projection.Method == ProjectionMethod.Pca ? "variance" : "kinetic variance";
        string share = Phrase.Percent(components.KeptVariance);
        bool isCapped = components.KeptVariance < ProjectionOptions.DefaultCutoff;
        string limit = isCapped ? ", and clusters cannot resolve more" : "";
        return AnalysisChoice.Chosen(
            "Dimension",
            dimension,
            $"These components hold {share} of the {variance}{limit}."
        );
    }

    /// <summary>Without a given lag, starts at one frame and lengthens it as the slowest timescale shows.</summary>
    private static ComponentChoice Fit(
        TrajectorySet features,
        DataExtent extent,
        AnalysisOptions options,
        ProjectionOptions wanted,
        RunContext run
    )
    {
        var method = options.Projection switch
        {
            AnalysisProjection.Pca => ProjectionMethod.Pca,
            AnalysisProjection.Vamp => ProjectionMethod.Vamp,
            _ => ProjectionMethod.Tica,
        };
        ComponentChoice FitAt(int lag, RunContext context) =>
            ComponentChoice.Of(Projection.Fit(method, features, lag, wanted, context), extent, context);
        if (method == ProjectionMethod.Pca)
            return FitAt(0, run);
        if (options.ProjectionLag is not null)
            return FitAt(extent.Timing.ToFrames(options.ProjectionLag), run);

        using var progress = run.Begin("Choosing the lag of the projection", MostRefits + 1);
        var messages = run.Quiet();
        var components = FitAt(1, messages);
        for (int refit = 0; refit < MostRefits; refit++)
        {
            progress.Advance();
            int next = LagFor(components, extent);
            if (next <= components.Projection.Lag || ProjectionOverfit.IsUnderdetermined(components.Projection))
                break;
            messages = run.Quiet();
            components = FitAt(next, messages);
        }

        run.Relay(messages);
        return components;
    }

    /// <summary>0 if even one frame is longer than the slowest timescale asks for.</summary>
    private static int LagFor(ComponentChoice components, DataExtent extent)
    {
        double slowest = ProjectionOverfit.SlowestTimescale(components.Projection, components.Skipped);
        double wanted = Math.Min(slowest, extent.TypicalLength) / LagsPerTimescale;
        return extent.RoundLags.LastOrDefault(lag => lag <= wanted);
    }
}
