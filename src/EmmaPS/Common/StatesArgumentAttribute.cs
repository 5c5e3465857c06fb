namespace EmmaPS.Commands;

/// <summary>Reads a list of labels. PowerShell alone would round 2.5 to state 2.</summary>
internal sealed class StatesArgumentAttribute : ArgumentReaderAttribute
{
    protected override object ReadArgument(object argument) => Inputs.Labels(argument, "the list");
}
