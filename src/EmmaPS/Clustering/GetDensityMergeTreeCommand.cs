namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "DensityMergeTree")]
[OutputType(typeof(DensityMerge))]
public sealed class GetDensityMergeTreeCommand : EachCommand
{
    private protected override void Answer(object input)
    {
        var clustering = Inputs.As<Clustering>(input, "a clustering, from Invoke-DensityClustering");
        WriteRows(_ => clustering.MergeTree());
    }
}
