namespace EmmaPS.Commands;

/// <summary>Reads a list of labels. PowerShell alone would round 2.5 to state 2.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StatesArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        try
        {
            return inputData is null ? null : Inputs.Labels(inputData, "the list");
        }
        catch (EmmaException failure)
        {
            throw new ArgumentTransformationMetadataException(failure.Message, failure);
        }
    }
}
