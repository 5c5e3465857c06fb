namespace EmmaPS.Commands;

/// <summary>A cmdlet that answers each piped Markov model, or whatever stands for one.</summary>
public abstract class ModelCommand : EachCommand
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [IndexArgument]
    public int? Ensemble { get; set; }

    private protected sealed override void Receive()
    {
        foreach (var input in InputObject)
            ModelInputs.RequireEnsembles(input, Ensemble);
        base.Receive();
    }

    private protected MarkovModel ModelOf(object input) => ModelInputs.Model(input, Ensemble);

    /// <summary>
    /// For a query that needs only the stationary distribution, which an ensemble has even where it has no transitions.
    /// </summary>
    private protected MarkovModel EquilibriumOf(object input) =>
        input is IEnsembleSource source && Ensemble is { } ensemble ? source.GetEquilibrium(ensemble) : ModelOf(input);
}

/// <summary>A query whose rows have error bars when the model has posterior samples.</summary>
public abstract class IntervalCommand : ModelCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;
}
