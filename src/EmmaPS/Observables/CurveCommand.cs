namespace EmmaPS.Commands;

/// <summary>A query that follows an experiment over time.</summary>
public abstract class CurveCommand : ObservableCommand
{
    [Parameter]
    [StepsArgument]
    [ValidateNotNullOrEmpty]
    public int[]? Step { get; set; }

    [Parameter]
    [TimeArgument]
    [ValidateNotNullOrEmpty]
    public TimeValue[]? Time { get; set; }

    [Parameter]
    public CurveMethod? Method { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    private protected abstract KineticExperiment Experiment(object input, MarkovModel model, RunContext run);

    private protected sealed override void Answer(object input) =>
        WriteRows(run =>
        {
            if (Step is not null && Time is not null)
                throw EmmaException.Argument("ConflictingParameters", "Give -Step or -Time, not both.");
            if (Count is not null && Method == CurveMethod.Direct)
            {
                throw EmmaException.Argument(
                    "ConflictingParameters",
                    "-Count chooses processes, so it needs -Method Spectral."
                );
            }

            var model = ModelOf(input);
            int[]? steps = Step ?? Time?.Select(time => StepAt(time, model)).ToArray();
            var method = Method ?? (Count is null ? CurveMethod.Direct : CurveMethod.Spectral);
            return Experiment(input, model, run).Curve(steps, method, Count, Confidence, run);
        });

    /// <summary>A bare number is in the model's unit, as in the Time column of the result.</summary>
    private static int StepAt(TimeValue time, MarkovModel model)
    {
        try
        {
            return model.Timing.Strided(model.Lag).ToFrames(new TimeValue(time.Value, time.Unit ?? model.TimeUnit));
        }
        catch (EmmaException failure) when (failure.Id is "LagNotWholeFrames" or "LagTooLong")
        {
            throw EmmaException.Argument(
                "InvalidTime",
                $"The time {time} is not a whole number, up to {int.MaxValue}, "
                    + $"of the model's lag of {model.LagTime} {model.TimeUnit}."
            );
        }
    }
}
