namespace EmmaPS.Emma;

internal sealed class ObservablesCommand()
    : Command(
        "Computes what an experiment would measure. An observable is a file with one number per state; "
            + "times count lags.",
        "mm_observables"
    )
{
    private const string Times = "[<times>...]";

    /// <summary>Where a curve ends if no times are given.</summary>
    private const int LastDefaultStep = 100;

    /// <summary>The lines are held in memory until the command ends, so a mistyped range is refused.</summary>
    private const int MostSteps = 10_000_000;

    private static readonly Flag Matrix = ModelFile.InputFlag with
    {
        Name = "i",
        Spellings = [ModelFile.InputFlag.Name],
    };

    private static readonly Flag Average = new("expectation", "<obs>", "The equilibrium average.");

    private static readonly Flag Perturbation = new(
        "perturbation",
        "<p0> <obs>",
        "The average while the distribution p0 relaxes."
    );

    private static readonly Flag Jump = new(
        "Tjump",
        "<temp1> <temp2> <obs>",
        "The average after a jump from temp1 to temp2, the temperature of the matrix."
    );

    private static readonly Flag Autocorrelation = new(
        "autocorrelation",
        "<obs>",
        "The equilibrium autocorrelation function."
    );

    private static readonly Flag CrossCorrelation = new(
        "crosscorrelation",
        "<obs1> <obs2>",
        "The correlation of obs1 with obs2 at a later time."
    );

    private static readonly Flag Direct = new(
        "relax",
        Times,
        "Print time and value. Times are a list in quotes, or tmin tmax dt; 0 100 1 by default."
    );

    private static readonly Flag Spectral = new("relaxspectral", Times, "The same, summed over the eigenvalues.");

    private static readonly Flag Fingerprint = new(
        "fingerprint",
        Times,
        "Print timescale and amplitude for each positive eigenvalue."
    );

    public override IReadOnlyList<Flag> Flags =>
        [Matrix, Average, Perturbation, Jump, Autocorrelation, CrossCorrelation, Direct, Spectral, Fingerprint];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        Flag[] experiments = [Average, Perturbation, Jump, Autocorrelation, CrossCorrelation];
        var kind = arguments.OneOf(experiments)
            ?? throw Arguments.Misuse($"Missing: one of {Phrase.List(experiments)}.");
        var mode = arguments.OneOf(Direct, Spectral, Fingerprint) ?? Direct;
        if (kind == Average)
        {
            if (arguments.Has(mode))
                run.Warn($"An expectation does not depend on time, so {mode} has no effect.");
            PrintAverage(job);
        }
        else if (mode == Fingerprint)
        {
            if (arguments[mode].Count > 0)
                run.Warn("A fingerprint holds all timescales, so the times after -fingerprint have no effect.");
            PrintFingerprint(job, kind);
        }
        else
        {
            PrintCurve(job, kind, mode);
        }
    }

    private static void PrintAverage(Job job)
    {
        var file = ModelFile.Read(job, Matrix);
        double[] observable = file.ReadVector(job.Input(Average), job.Run);
        var average = Expectation.Of(file.Model, [new(observable)], Interval.DefaultConfidence, job.Run).Single();
        job.Print(Table.Number(average.Value));
    }

    private static void PrintFingerprint(Job job, Flag kind)
    {
        var peaks = Experiment(job, kind).Fingerprint(null, Interval.DefaultConfidence, job.Run);
        var isDecay = peaks.ToLookup(peak => peak is { Eigenvalue: > 0, EigenvalueImaginary: 0 });
        int leftOut = isDecay[false].Count();
        if (leftOut > 0)
            job.Run.Warn($"Left out, because they are not positive: {Phrase.Count(leftOut, "eigenvalue")}.");
        foreach (var peak in isDecay[true])
            job.Print(Table.Line(peak.Timescale, peak.Amplitude));
    }

    private static void PrintCurve(Job job, Flag kind, Flag mode)
    {
        int[] steps = Steps(job.Arguments, mode);
        var method = mode == Spectral ? CurveMethod.Spectral : CurveMethod.Direct;
        var points = Experiment(job, kind).Curve(steps, method, null, Interval.DefaultConfidence, job.Run);
        foreach (var point in points)
            job.Print(Table.Line(point.Step, point.Value));
    }

    /// <summary>Three separate values are a range; anything else is a list.</summary>
    private static int[] Steps(Arguments arguments, Flag mode)
    {
        int[] given = [.. arguments.Items(mode).Select(text => Arguments.ToInteger(mode, text, 0))];
        if (given.Length > 0 && (given.Length != 3 || arguments[mode].Count != 3))
            return given;
        var (first, last, step) = given.Length == 0 ? (0, LastDefaultStep, 1) : (given[0], given[1], given[2]);
        return step > 0 && last >= first && (last - first) / step < MostSteps
            ? [.. Enumerable.Range(0, (last - first) / step + 1).Select(index => first + index * step)]
            : throw Arguments.Misuse(
                $"{mode} {first} {last} {step} is read as tmin tmax dt, which must give 1 to {MostSteps:N0} "
                    + "times. For a list of three times, put them in quotes."
            );
    }

    private static KineticExperiment Experiment(Job job, Flag kind)
    {
        var file = ModelFile.Read(job, Matrix);
        double[] Observable(int value) => file.ReadVector(job.Input(kind, value), job.Run);
        double Temperature(int value) => Arguments.ToPositive(kind, job.Arguments[kind][value]);
        if (kind == Perturbation)
        {
            return KineticExperiment.Relaxation(
                file.Model,
                file.ReadDistribution(job.Input(kind), job.Run),
                Observable(1),
                job.Run
            );
        }

        if (kind == Jump)
            return KineticExperiment.TemperatureJump(file.Model, Temperature(0), Temperature(1), Observable(2));
        double[] first = Observable(0);
        return KineticExperiment.Correlation(file.Model, first, kind == CrossCorrelation ? Observable(1) : first);
    }
}
