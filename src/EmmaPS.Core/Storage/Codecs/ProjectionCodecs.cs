using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

/// <summary>
/// Weighted moments have a type of their own, since release 0.1 would take their count for their weight.
/// </summary>
internal sealed class CovarianceCodec(bool isWeighted)
    : Codec<Covariance>(isWeighted ? "weighted-covariance" : "covariance")
{
    protected override bool Handles(Covariance value) => isWeighted == (value.Weighting != FrameWeighting.None);

    protected override JsonObject Write(Covariance value, AnalysisWriter writer)
    {
        JsonObject Sums(Moments moments)
        {
            JsonObject sums = new()
            {
                ["count"] = moments.Count,
                ["mean"] = writer.Array(moments.Mean),
                ["rightMean"] = writer.Array(moments.RightMean),
                ["products"] = moments.Count == 0 ? null : writer.Dense(moments.Products),
            };
            if (isWeighted)
            {
                sums["weight"] = moments.Weight;
                sums["squaredWeight"] = moments.SquaredWeight;
            }

            return sums;
        }

        JsonObject record = new()
        {
            ["columns"] = writer.Link(value.Columns),
            ["timeStep"] = Step(value.Timing),
            ["lag"] = value.Lag,
            ["isSymmetrized"] = value.IsSymmetrized,
            ["frames"] = Sums(value.Frames),
            ["starts"] = Sums(value.Starts),
            ["ends"] = Sums(value.Ends),
            ["pairs"] = Sums(value.Pairs),
        };
        if (isWeighted)
        {
            record["weighting"] = $"{value.Weighting}";
            record["logScale"] = value.LogScale;
        }

        return record;
    }

    protected override Covariance Read(SavedFields saved)
    {
        var columns = saved.Link<ColumnSet>("columns");
        Moments Sums(string name, long least = 0, long most = long.MaxValue)
        {
            var (sums, size) = (saved.Group(name), columns.Count);
            long count = sums.Long("count", least, most);
            double Total(string field)
            {
                double total = isWeighted ? sums.Number(field) : count;
                sums.Require(double.IsFinite(total), $"'{field}' is not finite");
                return total;
            }

            return new Moments(
                count,
                sums.Vector<double>("mean", size),
                sums.Vector<double>("rightMean", size),
                count == 0 ? null : sums.Dense("products", size, size)
            )
            {
                Weight = Total("weight"),
                SquaredWeight = Total("squaredWeight"),
            };
        }

        double logScale = isWeighted ? saved.Number("logScale") : 0;
        saved.Require(double.IsFinite(logScale), "the scale of its weights is not finite");
        Moments frames = Sums("frames", 1),
            pairs = Sums("pairs", 0, frames.Count);
        return new Covariance(
            columns,
            saved.Step(),
            saved.Integer("lag"),
            frames,
            Sums("starts", pairs.Count, frames.Count),
            Sums("ends", pairs.Count, frames.Count),
            pairs,
            saved.Flag("isSymmetrized")
        )
        {
            Weighting = isWeighted ? saved.Choice<FrameWeighting>("weighting") : FrameWeighting.None,
            LogScale = logScale,
        };
    }
}

internal sealed class ProjectionCodec() : Codec<Projection>("projection")
{
    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(Projection value) =>
        new() { ["trajectories"] = value.Trajectories };

    protected override JsonObject Write(Projection value, AnalysisWriter writer)
    {
        var record = Fields(value, writer);
        if (value.GivenWeights is { } weights)
        {
            record["frameWeights"] = new JsonObject
            {
                ["runs"] = List(weights.Values, values => new JsonObject { ["weights"] = writer.Array(values) }),
                ["sources"] = weights.Source is null ? null : writer.Links(weights.Source),
                ["kT"] = weights.KT,
            };
        }

        return record;
    }

    private static JsonObject Fields(Projection value, AnalysisWriter writer) =>
        new()
        {
            ["method"] = $"{value.Method}",
            ["sources"] = writer.Links(value.Source),
            ["covariance"] = writer.Link(value.Covariance),
            ["eigenvalues"] = writer.Array(value.Decomposition.Values),
            ["left"] = writer.Dense(value.Decomposition.Left),
            ["right"] = writer.Dense(value.Decomposition.Right),
            ["dimension"] = value.Options.Dimension,
            ["varianceCutoff"] = value.Options.VarianceCutoff,
            ["scaling"] = $"{value.Options.Scaling}",
            ["singularFunction"] = $"{value.Options.Function}",
            ["angles"] = value.Embedding is not { } embedding
                ? null
                : new JsonObject
                {
                    ["columns"] = writer.Link(embedding.Input),
                    ["isAngle"] = writer.Array(Array.ConvertAll(embedding.IsAngle, isAngle => isAngle ? 1 : 0)),
                },
        };

    protected override Projection Read(SavedFields saved)
    {
        var covariance = saved.Link<Covariance>("covariance");
        double[] values = saved.Vector<double>("eigenvalues");
        saved.Require(
            values.Length > 0 && values.Length <= covariance.Dimension,
            "it has no components, or more than columns"
        );
        var decomposition = new Decomposition(
            saved.Choice<ProjectionMethod>("method"),
            values,
            saved.Dense("left", values.Length, covariance.Dimension),
            saved.Dense("right", values.Length, covariance.Dimension)
        );
        var options = new ProjectionOptions(
            saved.OptionalInteger("dimension", 1),
            saved.Positive("varianceCutoff"),
            saved.Choice<ProjectionScaling>("scaling"),
            saved.Choice<SingularFunction>("singularFunction")
        );
        var embedding = saved.Has("angles") ? Embedding(saved.Group("angles")) : null;
        saved.Require(
            embedding is null || embedding.Output.Count == covariance.Dimension,
            "its angles do not give the columns of its covariance"
        );
        var sources = saved.Links<Trajectory>("sources");
        return new Projection(covariance, decomposition, options, sources, embedding)
        {
            GivenWeights = saved.Has("frameWeights")
                ? Weights(saved.Group("frameWeights"), sources, covariance.LogScale)
                : null,
        };
    }

    private static FrameWeights Weights(SavedFields saved, Trajectory[] frames, double logScale)
    {
        var runs = saved.Groups("runs");
        var sources = saved.Has("sources") ? saved.Links<Trajectory>("sources") : null;
        bool hasOneEach = runs.Length == frames.Length && (sources is null || sources.Length == frames.Length);
        saved.Require(runs.Length > 0 && hasOneEach, "it does not have weights for each trajectory");
        double[][] values = [.. runs.Zip(frames, (run, own) => run.Within("weights", 0.0, 1.0, own.FrameCount))];
        return new FrameWeights(values, logScale)
        {
            Source = sources,
            KT = saved.Has("kT") ? saved.Positive("kT") : null,
        };
    }

    private static AngleEmbedding Embedding(SavedFields saved)
    {
        var columns = saved.Link<ColumnSet>("columns");
        return new AngleEmbedding(
            columns,
            Array.ConvertAll(saved.Within("isAngle", 0, 1, columns.Count), flag => flag == 1)
        );
    }
}
