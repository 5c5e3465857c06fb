namespace EmmaPS.Emma;

internal sealed class ObservablesCommand()
    : Command(
        "Computes what an experiment would measure. An observable is a file with one number per state; "
            + "times count lags.",
        "mm_observables"
    )
{
    private const string Times = "[<times>...]";
    private const int LastDefaultStep = 100,
        MostSteps = 10_000_000;

    private static readonly Flag Matrix =
            ModelFile.InputFlag with
            {
                Name = "i",
                Spellings = [ModelFile.InputFlag.Name],
            },
        Average = new("expectation", "<obs>", "The equilibrium average."),
        Perturbation = new("perturbation", "<p0> <obs>", "The average while the distribution p0 relaxes."),
        Jump =
            new(
                "Tjump",
                "<temp1> <temp2> <obs>",
                "The average after a jump from temp1 to temp2, the temperature of the matrix."
            ),
        Autocorrelation = new("autocorrelation", "<obs>", "The equilibrium autocorrelation function."),
        CrossCorrelation =
            new("crosscorrelation", "<obs1> <obs2>", "The correlation of obs1 with obs2 at a later time."),
        Direct =
            new(
                "relax",
                Times,
                "Print time and value. Times are a list in quotes, or tmin tmax dt; 0 100 1 by default."
            ),
        Spectral = new("relaxspectral", Times, "The same, summed over the eigenvalues."),
        Fingerprint = new("fingerprint", Times, "Print timescale and amplitude for each positive eigenvalue.");

    public override IReadOnlyList<Flag> Flags =>
        [Matrix, Average, Perturbation, Jump, Autocorrelation, CrossCorrelation, Direct, Spectral, Fingerprint];

    protected override void Run(Job job)
    {
        var (arguments, run) = (job.Arguments, job.Run);
        Flag[] experiments = [Average, Perturbation, Jump, Autocorrelation, CrossCorrelation];
        var kind = arguments.OneOf(experiments)
            ?? throw Arguments.Misuse($"Missing: one of {Phrase.List(experiments)}.");
        var mode = arguments.OneOf(Direct, Spectral, Fingerprint) ?? Direct;
        if (kind == Average)
        {
            if (arguments.Has(mode))
                run.Warn($"An expectation does not depend on time, so {mode} has no effect.");
            var file = ModelFile.Read(job, Matrix);
            job.Print(
                Table.Number(
                    Expectation
                        .Of(
                            file.Model,
                            [new(file.ReadVector(job.Input(Average), run))],
                            Interval.DefaultConfidence,
                            run
                        )
                        .Single()
                        .Value
                )
            );
        }
        else if (mode == Fingerprint)
        {
            if (arguments[mode].Count > 0)
                run.Warn("A fingerprint holds all timescales, so the times after -fingerprint have no effect.");
            var isDecay = Experiment(job, kind)
                .Fingerprint(null, Interval.DefaultConfidence, run)
                .ToLookup(peak => peak is { Eigenvalue: > 0, EigenvalueImaginary: 0 });
            if (isDecay[false].Any())
            {
                run.Warn(
                    $"Left out, because they are not positive: {Phrase.Count(isDecay[false].Count(), "eigenvalue")}."
                );
            }

            foreach (var peak in isDecay[true])
                job.Print(Table.Line(peak.Timescale, peak.Amplitude));
        }
        else
        {
            int[] steps = Steps(arguments, mode);
            var points = Experiment(job, kind)
                .Curve(
                    steps,
                    mode == Spectral ? CurveMethod.Spectral : CurveMethod.Direct,
                    null,
                    Interval.DefaultConfidence,
                    run
                );
            foreach (var point in points)
                job.Print(Table.Line(point.Step, point.Value));
        }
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
