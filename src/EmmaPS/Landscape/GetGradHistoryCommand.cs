namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "GradHistory")]
[OutputType(typeof(GradStep))]
public sealed class GetGradHistoryCommand : EachCommand
{
    private protected override void Answer(object input) => WriteRows(_ => InvokeGradCommand.Result(input).History);
}
