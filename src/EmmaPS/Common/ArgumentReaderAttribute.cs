namespace EmmaPS.Commands;

/// <summary>
/// Reads an argument in place of PowerShell's own conversion, and reports a fault as one of that parameter.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class ArgumentReaderAttribute : ArgumentTransformationAttribute
{
    public sealed override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        try
        {
            return inputData is null ? null : ReadArgument(inputData);
        }
        catch (EmmaException failure)
        {
            throw new ArgumentTransformationMetadataException(failure.Message, failure);
        }
    }

    protected abstract object ReadArgument(object argument);
}
