using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed class PotentialCodec() : Codec<GaussianPotential>("gaussian-potential")
{
    protected override JsonObject Write(GaussianPotential value, AnalysisWriter writer) =>
        new() { ["wells"] = writer.Dense(DenseMatrix.FromRows([.. value.Wells.Select(RowOf)])) };

    protected override GaussianPotential Read(SavedFields saved) =>
        new(saved.Dense("wells", null, 6).ToRows().Select(row => GaussianWell.FromRow(row, "A well")));

    private static double[] RowOf(GaussianWell well) =>
        [well.Depth, well.X, well.Y, well.SigmaX, well.SigmaY, well.Rotation];
}
