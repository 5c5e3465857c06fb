using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class CovarianceCodec() : Codec<Covariance>("covariance")
{
    protected override JsonObject Write(Covariance value, AnalysisWriter writer)
    {
        JsonObject Sums(Moments moments) =>
            new()
            {
                ["count"] = moments.Count,
                ["mean"] = writer.Array(moments.Mean),
                ["rightMean"] = writer.Array(moments.RightMean),
                ["products"] = moments.Count == 0 ? null : writer.Dense(moments.Products),
            };
        return new()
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
    }

    protected override Covariance Read(SavedFields saved)
    {
        var columns = saved.Link<ColumnSet>("columns");
        Moments Sums(string name, long least = 0, long most = long.MaxValue)
        {
            var (sums, size) = (saved.Group(name), columns.Count);
            long count = sums.Long("count", least, most);
            return new Moments(
                count,
                sums.Vector<double>("mean", size),
                sums.Vector<double>("rightMean", size),
                count == 0 ? null : sums.Dense("products", size, size)
            );
        }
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
        );
    }
}

internal sealed class ProjectionCodec() : Codec<Projection>("projection")
{
    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(Projection value) =>
        new() { ["trajectories"] = value.Trajectories };

    protected override JsonObject Write(Projection value, AnalysisWriter writer) =>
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
        return new Projection(covariance, decomposition, options, saved.Links<Trajectory>("sources"), embedding);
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
