namespace EmmaPS.Emma;

internal sealed class TicaCommand()
    : Command("Computes covariances, and the weights of TICA and PCA. Lengths are in the unit of the files.", "mm_tica")
{
    private static readonly Flag Lag = new("lagtime", "<frames>", "The lag, for the outputs of TICA.");

    private static readonly Flag Normalize = Flag.Switch("normalize", "Use correlations in place of covariances.");

    private static readonly Flag Matrix = Flag.Output("covariancematrix", "The covariance matrix.");

    private static readonly Flag LaggedMatrix = Flag.Output(
        "laggedcovariancematrix",
        "The symmetrized covariance matrix at the lag."
    );

    private static readonly Flag PcaValues = Flag.Output("covariances", "The eigenvalues of PCA.");

    private static readonly Flag TicaValues = Flag.Output("timescales", "The eigenvalues of TICA.");

    private static readonly Flag PcaWeights = Flag.Output(
        "pcaweights",
        "One column per principal component, scaled to unit variance."
    );

    private static readonly Flag TicaWeights = Flag.Output(
        "ticaweights",
        "One column per independent component, scaled to unit variance."
    );

    private static readonly Flag Mean = Flag.Output("mean", "The mean of each column.");

    private static readonly Flag Variance = Flag.Output("var", "The variance of each column.");

    public override IReadOnlyList<Flag> Flags =>
        [
            FrameFiles.TrajectoriesFlag,
            Lag,
            FrameFiles.TimeColumnFlag,
            Normalize,
            Matrix,
            LaggedMatrix,
            PcaValues,
            TicaValues,
            PcaWeights,
            TicaWeights,
            Mean,
            Variance,
        ];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        if (!Flags.Any(flag => flag.IsOutput && arguments.Has(flag)))
            throw Arguments.Misuse($"Name at least one output, such as {TicaWeights}.");
        bool isLagged = new[] { LaggedMatrix, TicaValues, TicaWeights }.Any(arguments.Has);
        bool normalize = arguments.Has(Normalize);
        if (isLagged)
            arguments.Require(Lag);
        int lag = arguments.Integer(Lag, least: isLagged ? 1 : 0) ?? 0;

        var data = TrajectorySet.Of(FrameFiles.Read(job, job.Inputs(FrameFiles.TrajectoriesFlag)).Trajectories);
        var covariance = new CovarianceEstimator(isLagged ? lag : 0, Symmetrized: isLagged).Estimate(data, run);
        var scaled = normalize ? covariance.Standardized() : covariance;
        job.Write(Mean, path => MatrixFile.WriteVector(path, covariance.GetMean(), run));
        job.Write(Variance, path => MatrixFile.WriteVector(path, covariance.GetVariance(), run));
        job.Write(Matrix, path => MatrixFile.WriteDense(path, DenseMatrix.FromRows(scaled.GetMatrix()), run));
        job.Write(LaggedMatrix, path => MatrixFile.WriteDense(path, scaled.SymmetrizedLagged(), run));
        WriteComponents(ProjectionMethod.Pca, PcaValues, PcaWeights);
        WriteComponents(ProjectionMethod.Tica, TicaValues, TicaWeights);

        void WriteComponents(ProjectionMethod method, Flag values, Flag weights)
        {
            if (!arguments.Has(values) && !arguments.Has(weights))
                return;
            var components = UnitWeights.Of(method, covariance, normalize, run);
            job.Write(values, path => MatrixFile.WriteVector(path, components.Eigenvalues, run));
            job.Write(weights, path => MatrixFile.WriteDense(path, components.Weights, run));
        }
    }
}
