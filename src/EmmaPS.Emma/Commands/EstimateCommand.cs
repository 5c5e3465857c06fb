namespace EmmaPS.Emma;

internal sealed class EstimateCommand()
    : Command(
        "Estimates a transition matrix. Row i is state i; a state outside the connected set has an empty row.",
        "mm_estimate",
        "mm_estimation"
    )
{
    private static readonly Flag Counts = Flag.Output(
        "outputcountmatrix",
        "The counts behind the transition matrix, with the prior, sparse and in the same rows."
    );

    public override IReadOnlyList<Flag> Flags =>
        [.. CountingFlags.Estimation, CountingFlags.Lag, CountingFlags.Matrix, Counts];

    protected override void Run(Job job)
    {
        int lag = job.Arguments.Integer(CountingFlags.Lag) ?? 1;
        var file = ModelFile.Of(CountingFlags.Estimator(job)(lag, job.Run), job);
        job.WriteOrPrint(CountingFlags.Matrix, path => file.WriteMatrix(path, file.Model.Chain.Matrix, job.Run));
        var counts = file.Model.Counts!;
        int[] connected = counts.Index.Encode([.. file.Model.States]);
        job.Write(Counts, path => file.WriteMatrix(path, counts.Matrix.Submatrix(connected), job.Run));
    }
}
