namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Cluster")]
[OutputType(typeof(Cluster))]
public sealed class GetClusterCommand : EachCommand
{
    private protected override void Answer(object input)
    {
        var clustering = Inputs.As<Clustering>(input, "a clustering, from Invoke-KMeans or another clustering cmdlet");
        WriteRows(_ => clustering.Rows());
    }
}
