namespace EmmaPS.Emma;

internal sealed class EstimateCommand()
    : Command(
        "Estimates a transition matrix. Row i is state i; a state outside the connected set has an empty row.",
        "mm_estimate",
        "mm_estimation"
    )
{
    public override IReadOnlyList<Flag> Flags => [.. CountingFlags.Estimation, CountingFlags.Lag, CountingFlags.Matrix];

    protected override void Run(Job job)
    {
        int lag = job.Arguments.Integer(CountingFlags.Lag) ?? 1;
        var file = ModelFile.Of(CountingFlags.Estimator(job)(lag, job.Run), job.Run);
        job.WriteOrPrint(CountingFlags.Matrix, path => file.WriteMatrix(path, file.Model.Chain.Matrix, job.Run));
    }
}
