namespace EmmaPS;

/// <summary>Picks the projection, its lag and its dimension.</summary>
internal static class ProjectionChoice
{
    private const string Name = "Projection";

    /// <summary>A few hundred clusters cannot resolve more dimensions.</summary>
    private const int MostDimensions = 10;

    /// <summary>So few columns are clustered in full, which keeps a slow process that is not linear in them.</summary>
    private const int FewColumns = 2;

    /// <summary>
    /// The kinetic map hides what is faster than its lag, so the lag stays well below the slowest timescale.
    /// </summary>
    private const int LagsPerTimescale = 30;

    private const int MostRefits = 2;

    /// <summary>Null if the features are clustered as they are.</summary>
    public static Projection? For(
        TrajectorySet features,
        DataExtent extent,
        AnalysisOptions options,
        Action<AnalysisChoice> record,
        RunContext run
    )
    {
        if (options.Projection == AnalysisProjection.None)
        {
            record(AnalysisChoice.Given(Name, "none", nameof(options.Projection)));
            return null;
        }

        if (AngleColumns.NeedEmbedding(features, run))
        {
            features = TrajectorySet.Of(
                Projection.FitDihedralPca(features, new ProjectionOptions(VarianceCutoff: 1), run).Trajectories
            );
            record(
                AnalysisChoice.Chosen(
                    "Angles",
                    "cosines and sines, by dihedral PCA",
                    "The columns are angles in radians, or span one turn like them. "
                        + "A raw angle jumps where it wraps round."
                )
            );
        }

        if (features.Dimension == 1 && !options.ChoosesProjection)
        {
            record(AnalysisChoice.Chosen(Name, "none", "There is only one column."));
            return null;
        }

        var method = options.Projection switch
        {
            AnalysisProjection.Pca => ProjectionMethod.Pca,
            AnalysisProjection.Vamp => ProjectionMethod.Vamp,
            _ => ProjectionMethod.Tica,
        };
        bool keepsAll = features.Dimension <= FewColumns && options.Dimension is null;
        var wanted = keepsAll
            ? new ProjectionOptions(VarianceCutoff: 1, Scaling: ProjectionScaling.None)
            : new ProjectionOptions(options.Dimension);
        var projection = Fit(method, features, extent, options.ProjectionLag, wanted, run);
        bool isCapped = options.Dimension is null && projection.Dimension > MostDimensions;
        if (isCapped)
        {
            projection = new Projection(
                projection.Covariance,
                projection.Decomposition,
                wanted with
                {
                    Dimension = MostDimensions,
                },
                projection.Source
            );
        }

        string methodName = MethodName(projection),
            dimension = $"{projection.Dimension:N0}";
        record(
            options.Projection is null
                ? AnalysisChoice.Chosen(
                    Name,
                    methodName,
                    "TICA finds the slowest linear combinations of the features, whatever their units."
                )
                : AnalysisChoice.Given(Name, methodName, nameof(options.Projection))
        );
        if (projection.Lag is { } lag)
        {
            record(
                options.ProjectionLag is null
                    ? AnalysisChoice.Chosen(
                        "Projection lag",
                        extent.DescribeLag(lag),
                        $"About 1/{LagsPerTimescale} of the slowest timescale of the features, "
                            + "and at least a frame, so that faster processes stay visible."
                    )
                    : AnalysisChoice.Given("Projection lag", extent.DescribeLag(lag), nameof(options.ProjectionLag))
            );
        }

        record(
            options.Dimension is not null
                ? AnalysisChoice.Given("Dimension", dimension, nameof(options.Dimension))
                : AnalysisChoice.Chosen(
                    "Dimension",
                    dimension,
                    keepsAll
                        ? "So few columns can be clustered in full."
                        : $"These components hold {Phrase.Percent(projection.KeptVariance)} of the "
                            + $"{(method == ProjectionMethod.Pca ? "" : "kinetic ")}variance{(isCapped ? ", and clusters cannot resolve more" : "")}."
                )
        );
        return projection;
    }

    public static AnalysisChoice Given(Projection projection) =>
        AnalysisChoice.Given(Name, $"{MethodName(projection)}, {Phrase.Count(projection.Dimension, "component")}");

    private static string MethodName(Projection projection) => projection.Method.ToString().ToUpperInvariant();

    /// <summary>Without a given lag, starts at one frame and lengthens it as the slowest timescale shows.</summary>
    private static Projection Fit(
        ProjectionMethod method,
        TrajectorySet features,
        DataExtent extent,
        TimeValue? givenLag,
        ProjectionOptions options,
        RunContext run
    )
    {
        if (method == ProjectionMethod.Pca)
            return Projection.Fit(method, features, 0, options, run);
        if (givenLag is not null)
            return Projection.Fit(method, features, extent.Timing.ToFrames(givenLag), options, run);
        using var progress = run.Begin("Choosing the lag of the projection", MostRefits + 1);
        for (int lag = 1, refits = 0; ; refits++, progress.Advance())
        {
            var inner = run.Quiet();
            var projection = Projection.Fit(method, features, lag, options, inner);
            double wanted =
                Math.Min(ProjectionOverfit.SlowestTimescale(projection), extent.TypicalLength) / LagsPerTimescale;
            int next = extent.RoundLags.LastOrDefault(round => round <= wanted);
            if (next <= lag || refits == MostRefits || ProjectionOverfit.IsUnderdetermined(projection))
            {
                run.Relay(inner);
                return projection;
            }

            lag = next;
        }
    }
}
