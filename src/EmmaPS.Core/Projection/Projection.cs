using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>A linear map from features to a few components, fitted by TICA, PCA or VAMP.</summary>
public sealed class Projection : ITrajectorySource
{
    private readonly LinearMap map;

    internal Projection(
        Covariance covariance,
        Decomposition decomposition,
        ProjectionOptions options,
        IReadOnlyList<Trajectory> source,
        AngleEmbedding? embedding = null
    )
    {
        Covariance = covariance;
        Decomposition = decomposition;
        Options = options;
        Embedding = embedding;
        double[] shares = decomposition.CumulativeShares();
        int reachingCutoff =
            options.VarianceCutoff < 1 ? shares.Count(share => share < options.VarianceCutoff) + 1 : shares.Length;
        Dimension = Math.Min(options.Dimension ?? reachingCutoff, shares.Length);
        KeptVariance = shares[Dimension - 1];
        Eigenvalues = decomposition.Values.AsReadOnly();
        Columns = new ColumnSet(Dimension, ComponentName);
        map = new LinearMap(GetMean(), Dimension, () => Weights(Dimension));
        Source = source.ToArray().AsReadOnly();
        Trajectories = source.Select(Apply).ToArray().AsReadOnly();
    }

    public ProjectionMethod Method => Decomposition.Method;

    /// <summary>The number of components that are kept.</summary>
    public int Dimension { get; }

    /// <summary>
    /// Of all components, by falling magnitude: autocorrelations for TICA, variances for PCA, singular values for VAMP.
    /// </summary>
    public ReadOnlyCollection<double> Eigenvalues { get; }

    /// <summary>The share of the variance in the kept components; of the kinetic variance for TICA and VAMP.</summary>
    public double KeptVariance { get; }

    /// <summary>The share that chose <see cref="Dimension"/>; null if that was given.</summary>
    public double? VarianceCutoff => Options.Dimension is null ? Options.VarianceCutoff : null;

    public ProjectionScaling Scaling => Method == ProjectionMethod.Pca ? ProjectionScaling.None : Options.Scaling;

    /// <summary>Which functions VAMP gives out; null for the other methods.</summary>
    public SingularFunction? SingularFunction => Method == ProjectionMethod.Vamp ? Options.Function : null;

    /// <summary>The VAMP-2 score 1 + Σ λ² of the kept components on the fitted data; null for PCA.</summary>
    public double? Score => Method == ProjectionMethod.Pca ? null : 1 + Decomposition.Variances().Take(Dimension).Sum();

    /// <summary>In frames; null for PCA.</summary>
    public int? Lag => Method == ProjectionMethod.Pca ? null : Covariance.Lag;

    public double? LagTime => Lag is null ? null : Covariance.LagTime;

    public string TimeUnit => Covariance.TimeUnit;

    /// <summary>Whether angles are replaced by their cosines and sines first.</summary>
    public bool Dihedral => Embedding is not null;

    public FrameWeighting Weighting => Covariance.Weighting;

    /// <summary>The moments that the projection was fitted on.</summary>
    public Covariance Covariance { get; }

    /// <summary>The trajectories that came in; none if covariances did.</summary>
    public ReadOnlyCollection<Trajectory> Source { get; }

    /// <summary>The components along each trajectory of <see cref="Source"/>.</summary>
    public ReadOnlyCollection<Trajectory> Trajectories { get; }

    internal Decomposition Decomposition { get; }

    internal ProjectionOptions Options { get; }

    internal AngleEmbedding? Embedding { get; }

    /// <summary>The weights that the user gave to the frames of <see cref="Source"/>.</summary>
    internal FrameWeights? GivenWeights { get; init; }

    internal ColumnSet Columns { get; }

    internal ColumnSet InputColumns => Embedding?.Input ?? Covariance.Columns;

    private bool IsRight => SingularFunction == EmmaPS.SingularFunction.Right;

    /// <summary>What is subtracted from a frame before it is weighted.</summary>
    public double[] GetMean() =>
        Method == ProjectionMethod.Tica
            ? [.. Covariance.Starts.Mean.Zip(Covariance.Ends.Mean, (start, end) => (start + end) / 2)]
            : [.. FittedMoments().Mean];

    /// <summary>One row per kept component, with its scaling: the component is the row times (frame − mean).</summary>
    public double[][] GetWeights() => Weights(Dimension).ToRows();

    public override string ToString() => $"{Method}, {Phrase.Count(Dimension, "component")}";

    /// <summary>Fits on trajectories, in one pass. PCA takes no lag.</summary>
    internal static Projection Fit(
        ProjectionMethod method,
        TrajectorySet set,
        int lag,
        ProjectionOptions options,
        RunContext run,
        FrameWeights? weights = null
    )
    {
        var estimator = new CovarianceEstimator(lag, Symmetrized: method == ProjectionMethod.Tica)
        {
            Weights = weights,
        };
        var covariance = estimator.Estimate(set, run, keep: true);
        return Fit(method, covariance, options, run, set.Trajectories, weights: weights);
    }

    /// <summary>
    /// TICA with Koopman weights, in three passes: for the plain moments, the weights and the weighted moments.
    /// </summary>
    internal static Projection FitReweighted(TrajectorySet set, int lag, ProjectionOptions options, RunContext run)
    {
        var weights = KoopmanWeights.Of(new CovarianceEstimator(lag).Estimate(set, run, keep: true), set, run);
        var covariance = new CovarianceEstimator(lag) { Weights = weights }.Estimate(set, run);
        var model = Fit(ProjectionMethod.Tica, covariance, options, run, set.Trajectories);
        if (!KoopmanWeights.IsSound(model))
        {
            run.Warn(
                "Negative Koopman weights give a variance below 0 or an eigenvalue beyond ±1, so the runs do not "
                    + "determine the equilibrium. They need transitions in both directions; "
                    + "otherwise leave out -Reweight, or use Invoke-Vamp."
            );
        }

        return model;
    }

    internal static Projection FitDihedralPca(
        TrajectorySet angles,
        ProjectionOptions options,
        RunContext run,
        FrameWeights? weights = null
    )
    {
        var embedding = AngleEmbedding.For(angles.Columns, run);
        angles.Keep(run);
        var embedded = TrajectorySet.Of([.. angles.Trajectories.Select(embedding.Apply)]);
        var covariance = new CovarianceEstimator(Lag: 0) { Weights = weights }.Estimate(embedded, run);
        return Fit(ProjectionMethod.Pca, covariance, options, run, angles.Trajectories, embedding, weights);
    }

    internal static Projection Fit(
        ProjectionMethod method,
        Covariance covariance,
        ProjectionOptions options,
        RunContext run,
        IReadOnlyList<Trajectory>? source = null,
        AngleEmbedding? embedding = null,
        FrameWeights? weights = null
    )
    {
        var used = method == ProjectionMethod.Pca ? covariance.Frames : covariance.Pairs;
        if (covariance.Weighting == FrameWeighting.Given && used.Count > 0)
            FrameWeights.RequireEnough(used.EffectiveCount, used.Count, run);
        AngleEmbedding.WarnOfRawAngles(covariance.Columns, method, run);
        var decomposition = Decomposition.Of(method, covariance, run);
        var model = new Projection(covariance, decomposition, options, source ?? [], embedding)
        {
            GivenWeights = weights,
        };
        if (options.Dimension > model.Dimension)
        {
            run.Warn(
                $"-Dimension is {options.Dimension:N0}, but the data have only "
                    + $"{Phrase.Count(model.Dimension, "component")}."
            );
        }

        string variance = method == ProjectionMethod.Pca ? "variance" : "kinetic variance";
        run.Note(
            $"Kept {model.Dimension:N0} of {Phrase.Count(model.Eigenvalues.Count, "component")}, "
                + $"with {Phrase.Percent(model.KeptVariance)} of the {variance}."
        );
        return model;
    }

    /// <summary>The components along any trajectory with the fitted columns.</summary>
    internal Trajectory Apply(Trajectory input)
    {
        InputColumns.RequireCorresponding("the data of the projection", input.Columns, $"'{input.Name}'");
        var features = Embedding?.Apply(input) ?? input;
        return input.Derive(map.Apply(features), Columns, producer: this);
    }

    internal string ComponentName(int index) =>
        Method switch
        {
            ProjectionMethod.Tica => $"TIC{index + 1}",
            ProjectionMethod.Pca => $"PC{index + 1}",
            _ => $"VAMP{index + 1}",
        };

    /// <summary>The moments of the frames over which the components are uncorrelated.</summary>
    internal Moments FittedMoments() =>
        Method switch
        {
            ProjectionMethod.Tica => Covariance.BothEnds(),
            ProjectionMethod.Pca => Covariance.Frames,
            _ => IsRight ? Covariance.Ends : Covariance.Starts,
        };

    /// <summary>The weights of the first components, kept or not, with their scaling.</summary>
    internal DenseMatrix Weights(int count)
    {
        var unscaled = IsRight ? Decomposition.Right : Decomposition.Left;
        var weights = unscaled.FirstRows(count);
        if (Scaling == ProjectionScaling.KineticMap)
        {
            for (int i = 0; i < count; i++)
                VectorMath.Scale(weights.Row(i), Math.Abs(Eigenvalues[i]));
        }

        return weights;
    }
}
