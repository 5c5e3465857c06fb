namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Expectation")]
[OutputType(typeof(Expectation))]
public sealed class GetExpectationCommand : ObservableCommand
{
    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var model = EquilibriumOf(input);
            return Expectation.Of(model, Observables(model, Observable, Column, "-Observable", run), Confidence, run);
        });
}
