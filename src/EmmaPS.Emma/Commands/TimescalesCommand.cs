using System.Collections.Concurrent;

namespace EmmaPS.Emma;

internal sealed class TimescalesCommand() : Command("Computes implied timescales at several lags.", "mm_timescales")
{
    private static readonly Flag Lags = Flag.Required("lagtimes", "<frames>...", "The lags.");

    private static readonly Flag EigenvalueCount = Flag.Required(
        "neig",
        "<int>",
        "The number of eigenvalues, which is one more than that of timescales."
    );

    private static readonly Flag TimeStep = new("timestep", "<number>", "The time between two frames; 1 by default.");

    private static readonly Flag Output = Flag.Output(
        "o",
        "One line per lag: its time, then the timescales. They are also printed."
    );

    public override IReadOnlyList<Flag> Flags => [.. CountingFlags.Estimation, Lags, EigenvalueCount, TimeStep, Output];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        int[] lags = [.. arguments.Items(Lags).Select(text => Arguments.ToInteger(Lags, text, 1))];
        int count = arguments.Integer(EigenvalueCount, least: 2)!.Value - 1;
        var timing = Timing.Unitless(arguments.Positive(TimeStep) ?? 1);
        var estimator = CountingFlags.Estimator(job);

        // A lag that is too long for the data has no model, and gets no line.
        ConcurrentBag<int> estimatedLags = [];
        MarkovModel Estimate(int lag, RunContext run)
        {
            var model = estimator(lag, run);
            estimatedLags.Add(lag);
            return model;
        }

        var byLag = ImpliedTimescale
            .OverLags([.. lags.Distinct()], Estimate, count, Interval.DefaultConfidence, job.Run)
            .ToLookup(row => row.Lag, row => row.RawTimescale * timing.Step);

        // A model with too few states leaves its last columns without a number.
        IEnumerable<double> Timescales(int lag) => byLag[lag].Concat(Enumerable.Repeat(double.NaN, count)).Take(count);
        var rows = lags.Where(estimatedLags.Contains).Select(lag => Timescales(lag).Prepend(timing.TimeOf(lag)));
        job.WriteAndPrint(Output, path => Table.Write(path, rows, job.Run));
    }
}
