namespace EmmaPS.Commands;

[AttributeUsage(AttributeTargets.Property)]
internal sealed class ValidateConfidenceAttribute : ValidateArgumentsAttribute
{
    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics)
    {
        if (Inputs.Bare(arguments) is not (double and > 0 and < 1))
            throw new ValidationMetadataException($"A confidence level lies between 0 and 1, such as 0.95, but this one is {arguments}.");
    }
}
