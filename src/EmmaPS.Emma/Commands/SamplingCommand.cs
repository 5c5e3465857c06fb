namespace EmmaPS.Emma;

internal sealed class SamplingCommand()
    : Command("Draws transition matrices from their posterior distribution.", "mm_transitionmatrixSampling")
{
    private static readonly Flag SampleCount = new("nsamples", "<int>", "The number of matrices; 1 by default.");

    private static readonly Flag Output = CountingFlags.Matrix with
    {
        IsOutput = false,
        Help =
            "The matrix. Several go to name_0.ext, name_1.ext and so on, "
            + "or their number replaces a #. By default on the screen.",
    };

    public override IReadOnlyList<Flag> Flags =>
        [.. CountingFlags.Estimation, CountingFlags.Lag, SampleCount, CountingFlags.Seed, Output];

    protected override void Run(Job job)
    {
        int lag = job.Arguments.Integer(CountingFlags.Lag) ?? 1;
        int count = job.Arguments.Integer(SampleCount) ?? 1;
        var options = new EstimationOptions { SampleCount = count, Seed = job.Seed(CountingFlags.Seed) };
        var file = ModelFile.Of(CountingFlags.Estimator(job, options)(lag, job.Run), job);
        foreach (var (sample, chain) in file.Model.Posterior!.Chains.Index())
        {
            string target = job.Arguments.Text(Output) is { } name
                ? Numbered(job.FullPath(name), sample, count)
                : Outputs.Screen;
            job.Reserve(target);
            job.Write(target, path => file.WriteMatrix(path, chain.Matrix, job.Run));
        }
    }

    private static string Numbered(string path, int sample, int count)
    {
        string name = Path.GetFileName(path);
        if (name.Contains('#'))
            return path[..^name.Length] + name.Replace("#", $"{sample}", StringComparison.Ordinal);
        return count == 1 || Outputs.IsStream(path)
            ? path
            : $"{Path.ChangeExtension(path, null)}_{sample}{Path.GetExtension(path)}";
    }
}
