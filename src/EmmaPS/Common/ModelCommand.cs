namespace EmmaPS.Commands;

/// <summary>A cmdlet that answers each piped Markov model, or whatever stands for one.</summary>
public abstract class ModelCommand : EachCommand
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? Ensemble { get; set; }

    private protected MarkovModel ModelOf(object input) => ModelInputs.Model(input, Ensemble);
}

/// <summary>A query whose rows have error bars when the model has posterior samples.</summary>
public abstract class IntervalCommand : ModelCommand
{
    [Parameter]
    [ValidateConfidence]
    public double Confidence { get; set; } = Interval.DefaultConfidence;
}
