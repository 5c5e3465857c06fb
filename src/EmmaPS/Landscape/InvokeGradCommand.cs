namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Grad")]
[OutputType(typeof(GradSets))]
public sealed class InvokeGradCommand : EachCommand
{
    private static readonly GradOptions Defaults = new();

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter]
    [ValidateCount(2, 2)]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? Trajectory { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(5, 1000)]
    [WholeNumberArgument]
    public int[] BinCount { get; set; } = [GradOptions.DefaultBinCount];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Minimum { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Maximum { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, float.MaxValue)]
    [NumberArgument]
    public double[]? Period { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? SmoothingWindow { get; set; }

    [Parameter]
    [ValidateRange(0, 10)]
    [WholeNumberArgument]
    public int SmoothingOrder { get; set; } = Defaults.SmoothingOrder;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[] Padding { get; set; } = [.. Defaults.Padding];

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = Defaults.Tolerance;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = Defaults.MaximumIteration;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    /// <summary>The input of the queries on a refinement.</summary>
    internal static GradSets Result(object input) => Inputs.As<GradSets>(input, "refined sets, from Invoke-Grad");

    private protected override void Answer(object input)
    {
        var sets = ModelInputs.Sets(input);
        var given = Inputs.GivenFrames(Trajectory);
        var options = new GradOptions
        {
            Grid = new()
            {
                Columns = Column,
                BinCount = BinCount,
                Minimum = Minimum,
                Maximum = Maximum,
                Period = Period,
            },
            SmoothingWindow = SmoothingWindow,
            SmoothingOrder = SmoothingOrder,
            Padding = Padding,
            Tolerance = Tolerance,
            MaximumIteration = MaximumIteration,
            Seed = Seed,
        };
        WriteObject(Run(run => Grad.Refine(sets, given, options, run)));
    }
}
