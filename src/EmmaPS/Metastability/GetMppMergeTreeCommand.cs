namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "MppMergeTree")]
[OutputType(typeof(MppMerge))]
public sealed class GetMppMergeTreeCommand : EachCommand
{
    private protected override void Answer(object input)
    {
        var sets = Inputs.As<MppSets>(input, "metastable sets from Invoke-Mpp");
        WriteRows(_ => sets.MergeTree);
    }
}
