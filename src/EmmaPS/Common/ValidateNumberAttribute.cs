using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>For a range with an open end, which ValidateRange could only state as a minimum of 4.9e-324.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class ValidateNumberAttribute(string rule) : ValidateEnumeratedArgumentsAttribute
{
    protected abstract bool Allows(double number);

    protected sealed override void ValidateElement(object element)
    {
        if (Inputs.Bare(element) is not double number || !Allows(number))
        {
            throw new ValidationMetadataException(
                string.Create(CultureInfo.InvariantCulture, $"{rule}, but this one is {element ?? "null"}.")
            );
        }
    }
}

internal sealed class ValidateConfidenceAttribute()
    : ValidateNumberAttribute("A confidence level lies between 0 and 1, such as 0.95")
{
    protected override bool Allows(double number) => number is > 0 and < 1;
}

internal sealed class ValidateShareAttribute() : ValidateNumberAttribute("A share is above 0 and up to 1, such as 0.95")
{
    protected override bool Allows(double number) => number is > 0 and <= 1;
}

internal sealed class ValidatePositiveAttribute() : ValidateNumberAttribute("The value must be a finite number above 0")
{
    protected override bool Allows(double number) => number is > 0 and <= double.MaxValue;
}
