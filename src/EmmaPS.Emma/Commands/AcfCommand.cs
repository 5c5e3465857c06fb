namespace EmmaPS.Emma;

internal sealed class AcfCommand()
    : Command("Computes the autocorrelation function of each column over all trajectories.", "mm_acf")
{
    private static readonly Flag Output = Flag.Output(
        "acf",
        "One line per lag from 0 on, with one column for each column of the input."
    ) with
    {
        IsRequired = true,
    };

    private static readonly Flag MaximumLag = new(
        "maxlag",
        "<frames>",
        "The longest lag, counted before -stride; half the longest trajectory by default."
    );

    private static readonly Flag MeanFree = Flag.Switch("meanfree", "Do not subtract the mean.");

    private static readonly Flag NoNormalize = Flag.Switch("nonormalize", "Do not divide by the variance.") with
    {
        Spellings = ["nonnormalize"],
    };

    private static readonly Flag Stride = new(
        "stride",
        "<int>",
        "Use every so many frames, so that line n is the lag n times this."
    );

    public override IReadOnlyList<Flag> Flags =>
        [FrameFiles.TrajectoriesFlag, Output, MaximumLag, MeanFree, NoNormalize, Stride, FrameFiles.TimeColumnFlag];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var estimator = new AutocorrelationEstimator(
            arguments.Integer(MaximumLag, least: 0),
            arguments.Integer(Stride) ?? 1,
            !arguments.Has(MeanFree),
            !arguments.Has(NoNormalize)
        );
        var data = TrajectorySet.Of(FrameFiles.Read(job, job.Inputs(FrameFiles.TrajectoriesFlag)).Trajectories);
        var byName = estimator
            .Estimate(data, null, job.Run)
            .GroupBy(row => row.Column, row => row.Value)
            .ToDictionary(column => column.Key, column => column.ToArray());

        // A constant column has no normalized function. It keeps its place, so that the others keep theirs.
        double[]?[] columns = [.. data.Columns.Names.Select(name => byName.GetValueOrDefault(name))];
        var rows = Enumerable
            .Range(0, byName.Values.First().Length)
            .Select(lag => columns.Select(column => column?[lag] ?? double.NaN));
        job.Write(Output, path => Table.Write(path, rows, job.Run));
    }
}
