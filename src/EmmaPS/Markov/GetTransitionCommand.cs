namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Transition")]
[OutputType(typeof(Transition), typeof(CountedTransition), typeof(FluxTransition))]
public sealed class GetTransitionCommand : IntervalCommand
{
    private protected override void Answer(object input) =>
        WriteRows<object>(run =>
            input switch
            {
                CountMatrix counts => counts.Transitions(),
                ReactiveFlux flux => flux.Transitions(IsBound(nameof(Confidence)) ? Confidence : flux.Confidence, run),
                IModelSource or IEnsembleSource => Transition.Of(ModelOf(input), Confidence, run),
                _ => throw Inputs.Wrong(input, "a count matrix, a Markov model or a reactive flux"),
            }
        );
}
