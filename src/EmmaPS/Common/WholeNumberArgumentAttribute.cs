using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>
/// For a count or size, alone or in a list. PowerShell alone would read the text '1,5' as 15 and '1.5' as 2.
/// A number is still rounded, since scripts compute counts, as in -Skip ($frameCount / 10) or -MemoryLimit 0.1GB.
/// </summary>
internal class WholeNumberArgumentAttribute : ArgumentReaderAttribute
{
    protected sealed override object ReadArgument(object argument)
    {
        foreach (object item in Inputs.Items(argument))
        {
            if (item is string text && text.Contains(','))
            {
                throw EmmaException.Argument(
                    "InvalidNumber",
                    $"'{text}' has a comma. Write a whole number with no thousands separator, "
                        + "such as 1500, and a list without quotes."
                );
            }

            string? written = Convert.ToString(item, CultureInfo.InvariantCulture);
            if (!MayRound(item) && HasFraction(written))
                throw EmmaException.Argument("InvalidNumber", $"'{written}' is not a whole number.");
        }

        return argument;
    }

    protected virtual bool MayRound(object item) => item is not string;

    private static bool HasFraction(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && !double.IsInteger(number);
}

/// <summary>For the number of a set, ensemble or process. Rounding it would answer for another one.</summary>
internal sealed class IndexArgumentAttribute : WholeNumberArgumentAttribute
{
    protected override bool MayRound(object item) => false;
}
