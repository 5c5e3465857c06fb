namespace EmmaPS.Emma;

internal sealed class ConnectivityCommand()
    : Command("Finds the sets of states that can all reach each other.", "mm_connectivity")
{
    private static readonly Flag Output = Flag.OutputOrScreen(
        "o",
        "The largest set. With no file, all sets are printed, the largest first."
    );

    public override IReadOnlyList<Flag> Flags => [CountingFlags.Input, CountingFlags.Lag, Output];

    protected override void Run(Job job)
    {
        int lag = job.Arguments.Integer(CountingFlags.Lag) ?? 1;
        var counter = new TransitionCounter(CountingFlags.Read(job));
        var counts = counter.Count(lag, CountMode.Sliding, 0, job.Run);
        var sets = Connectivity.Rows(counts, 0).ToList();
        job.Print($"Strong components found in total: {sets.Count}");
        if (job.Arguments.Text(Output) is not null)
            job.Write(Output, path => MatrixFile.WriteSets(path, [sets[0].States], job.Run));
        else
            sets.ForEach(set => job.Print("{" + string.Join(", ", set.States) + "}"));
    }
}
