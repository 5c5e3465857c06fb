using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed class MbarCodec() : Codec<MbarModel>("mbar-model")
{
    protected override JsonObject Write(MbarModel value, AnalysisWriter writer) =>
        new()
        {
            ["ensembles"] = writer.Links(value.Ensembles),
            ["unbiasedEnsemble"] = value.UnbiasedEnsemble,
            ["converged"] = value.Converged,
            ["iterationCount"] = value.IterationCount,
            ["freeEnergies"] = writer.Array(value.Estimate.FreeEnergies),
            ["overlap"] = writer.Dense(value.Overlap),
            ["bootstrap"] = value.Resampling is null ? null : WriteBootstrap(value.Resampling, writer),
        };

    protected override MbarModel Read(SavedFields saved)
    {
        var ensembles = saved.Links<ThermodynamicEnsemble>("ensembles");
        EnsembleCodec.RequireTogether(ensembles, saved);
        int count = ensembles.Length;
        var frames = new MbarFrames(ensembles);
        saved.Require(frames.Sampled.Length > 0, "its ensembles have no frames");
        return new MbarModel(
            ensembles,
            frames,
            saved.Vector<double>("freeEnergies", count),
            saved.Dense("overlap", count, count)
        )
        {
            UnbiasedEnsemble = saved.OptionalInteger("unbiasedEnsemble", 0, count - 1),
            Converged = saved.Flag("converged"),
            IterationCount = saved.Integer("iterationCount"),
            Resampling = saved.Has("bootstrap") ? ReadBootstrap(saved.Group("bootstrap"), ensembles, frames) : null,
        };
    }

    private static JsonObject WriteBootstrap(MbarBootstrap bootstrap, AnalysisWriter writer)
    {
        JsonNode? Rows(Func<MbarSample, double[]> rowOf) =>
            writer.Dense(DenseMatrix.FromRows([.. bootstrap.Samples.Select(rowOf)]));
        return new()
        {
            ["seed"] = bootstrap.Seed,
            ["correlationShares"] = writer.Array(bootstrap.Blocks.CorrelationShares),
            ["blockWeights"] = Rows(sample => sample.BlockWeights!),
            ["freeEnergies"] = Rows(sample => sample.FreeEnergies),
        };
    }

    private static MbarBootstrap ReadBootstrap(SavedFields saved, ThermodynamicEnsemble[] ensembles, MbarFrames frames)
    {
        double[] shares = saved.Within(
            "correlationShares",
            0,
            double.MaxValue,
            EnsembleBlocks.GroupCount(ensembles, frames)
        );
        var blocks = new EnsembleBlocks(ensembles, frames, shares);
        var weights = saved.Dense("blockWeights", null, blocks.BlockCount);
        saved.Require(weights.Values.All(weight => weight > 0), "a block has no weight");
        var energies = saved.Dense("freeEnergies", weights.RowCount, ensembles.Length);
        var samples = weights.ToRows().Zip(energies.ToRows(), (own, solved) => new MbarSample(own, solved));
        return new MbarBootstrap(saved.Integer("seed", int.MinValue), blocks, [.. samples]);
    }
}
