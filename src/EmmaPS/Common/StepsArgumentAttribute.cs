using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Reads a list of multiples of the lag. PowerShell alone would round 2.5 to step 2.</summary>
internal sealed class StepsArgumentAttribute : ArgumentReaderAttribute
{
    protected override object ReadArgument(object argument) =>
        Array.ConvertAll(Inputs.Numbers(argument, "the list"), Whole);

    private static int Whole(double step) =>
        double.IsInteger(step) && step is >= 0 and <= int.MaxValue
            ? (int)step
            : throw EmmaException.Argument(
                "InvalidTime",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A step counts lags, so it is a whole number from 0 to {int.MaxValue}, not {step}."
                )
            );
}
