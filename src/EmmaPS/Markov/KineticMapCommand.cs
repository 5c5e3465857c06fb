namespace EmmaPS.Commands;

/// <summary>A query on the leading axes of a model's kinetic map.</summary>
public abstract class KineticMapCommand : ModelCommand
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Dimension))]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Dimension { get; set; }

    [Parameter(ParameterSetName = nameof(VarianceCutoff))]
    [ValidateShare]
    [NumberArgument]
    public double VarianceCutoff { get; set; } = KineticMap.DefaultCutoff;
}
