namespace EmmaPS.Commands;

/// <summary>
/// Refuses text with a comma, alone or in a list. In any culture, PowerShell alone would read '298,15' as 29815.
/// </summary>
internal sealed class NumberArgumentAttribute : ArgumentReaderAttribute
{
    protected override object ReadArgument(object argument) =>
        Inputs.Items(argument).OfType<string>().FirstOrDefault(text => text.Contains(',')) is { } text
            ? throw EmmaException.Argument(
                "InvalidNumber",
                $"'{text}' has a comma. Write a number with a decimal point and no thousands separator, "
                    + "such as 298.15, and a list without quotes."
            )
            : argument;
}
