using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class ClusteringCodec() : Codec<Clustering>("clustering")
{
    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(Clustering value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(Clustering value, AnalysisWriter writer) =>
        new()
        {
            ["method"] = $"{value.Method}",
            ["metric"] = $"{value.Metric}",
            ["parameters"] = List(value.Fit.Parameters, parameter => new JsonObject
            {
                ["name"] = parameter.Key,
                ["value"] = Number(parameter.Value),
            }),
            ["stride"] = value.Stride,
            ["seed"] = value.Seed,
            ["fittedFrameCount"] = value.FittedFrameCount,
            ["isSubsampled"] = value.IsSubsampled,
            ["iterationCount"] = value.IterationCount,
            ["converged"] = value.Converged,
            ["sources"] = writer.Links(value.Source),
            ["centers"] = writer.Rows(value.Partition.Centers, value.Dimension),
            ["grid"] = value.Partition is GridPartition grid
                ? new JsonObject { ["axes"] = List(grid.Axes, SharedFields.Bins), ["cells"] = writer.Array(grid.Cells) }
                : null,
            ["density"] = value.Partition is DensityPartition density
                ? WriteDensity(density, value.Dimension, writer)
                : null,
            ["assigned"] = writer.Labels(value.DiscreteTrajectories),
            ["frameCounts"] = writer.Array(value.Assignment.FrameCounts),
            ["squareSums"] = writer.Array(value.Assignment.SquareSums),
        };

    protected override Clustering Read(SavedFields saved)
    {
        var sources = saved.Links<Trajectory>("sources");
        saved.Require(
            sources.Length > 0 && sources.All(source => source.Dimension == sources[0].Dimension),
            "its trajectories are missing or differ in their columns"
        );
        var (dimension, method, metric) = (
            sources[0].Dimension,
            saved.Choice<ClusteringMethod>("method"),
            saved.Choice<ClusterMetric>("metric")
        );
        float[] centers = saved.Rows("centers", dimension);
        int count = centers.Length / dimension;
        saved.Require(
            count > 0 && (metric == ClusterMetric.Euclidean || dimension % 3 == 0),
            "its centres are missing or do not suit its metric"
        );

        Dictionary<string, double> parameters = new(StringComparer.OrdinalIgnoreCase);
        foreach (var parameter in saved.Groups("parameters"))
        {
            parameter.Require(
                parameters.TryAdd(parameter.Text("name"), parameter.Number("value")),
                "it is there twice"
            );
        }

        saved.Require(
            method != ClusteringMethod.Density
                || (
                    parameters.ContainsKey(nameof(Clustering.Radius))
                    && parameters.ContainsKey(nameof(Clustering.MinimumPopulation))
                ),
            "it lacks its radius or minimum population"
        );
        var fit = new ClusteringFit(method, parameters)
        {
            Stride = saved.Integer("stride", 1),
            Seed = saved.OptionalInteger("seed"),
            FittedFrameCount = saved.Long("fittedFrameCount"),
            IsSubsampled = saved.Flag("isSubsampled"),
            IterationCount = saved.Integer("iterationCount"),
            Converged = saved.Flag("converged"),
        };
        IPartition partition = method switch
        {
            ClusteringMethod.Grid => ReadGrid(saved.Group("grid"), dimension, count),
            ClusteringMethod.Density => ReadDensity(saved.Group("density"), centers, dimension),
            _ => new VoronoiPartition(centers, dimension, metric),
        };
        long frameCount = sources.Sum(source => (long)source.FrameCount);
        return new Clustering(
            sources,
            partition,
            fit,
            new ClusterAssignment(
                saved.Labels(sources.Select(source => source.FrameCount), count),
                saved.Within("frameCounts", 0, frameCount, count),
                saved.Vector<double>("squareSums", count)
            )
        );
    }

    private static GridPartition ReadGrid(SavedFields saved, int dimension, int count)
    {
        GridAxis[] axes = [.. saved.Groups("axes").Select(axis => axis.Bins())];
        long[] cells = saved.Within("cells", 0, long.MaxValue, count);
        saved.Require(
            axes.Length == dimension && cells.Distinct().Count() == count,
            "it does not have one axis per column and one cell per cluster"
        );
        return new GridPartition(axes, cells);
    }

    private static JsonObject WriteDensity(DensityPartition partition, int dimension, AnalysisWriter writer)
    {
        var (rows, labels) = partition.Fitted();
        return new()
        {
            ["frames"] = writer.Rows(rows, dimension),
            ["labels"] = writer.Array(labels),
            ["mergeTree"] = List(partition.MergeTree, row => new JsonObject
            {
                ["freeEnergy"] = Number(row.FreeEnergy),
                ["parent"] = row.Parent,
                ["neighbor"] = row.Neighbor,
                ["mergeLevel"] = Number(row.MergeLevel),
                ["barrier"] = Number(row.Barrier),
                ["branchFrameCount"] = row.BranchFrameCount,
            }),
        };
    }

    private static DensityPartition ReadDensity(SavedFields saved, float[] centers, int dimension)
    {
        int last = centers.Length / dimension - 1;
        int[] labels = saved.Within("labels", 0, last);
        DensityMerge[] tree =
        [
            .. saved
                .Groups("mergeTree")
                .Select(
                    (row, state) =>
                        new DensityMerge(
                            state,
                            row.Number("freeEnergy"),
                            row.OptionalInteger("parent", 0, last),
                            row.OptionalInteger("neighbor", 0, last),
                            row.OptionalNumber("mergeLevel"),
                            row.OptionalNumber("barrier"),
                            row.Integer("branchFrameCount")
                        )
                ),
        ];
        saved.Require(labels.Length > 0 && tree.Length == last + 1, "it has no frames, or not one branch per cluster");

        // The search tree rearranges the rows that it is given.
        return DensityPartition.Rebuild(
            [.. saved.Rows("frames", dimension, labels.Length)],
            labels,
            centers,
            tree,
            saved.Run
        );
    }
}
