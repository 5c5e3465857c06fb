using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>Small values that several kinds of record hold.</summary>
internal static class SharedFields
{
    /// <summary>Three cell vectors of three numbers.</summary>
    private const int BoxLength = 9;

    public static JsonNode? Boxes(this AnalysisWriter writer, PeriodicBox[] boxes) =>
        writer.Rows(MemoryMarshal.Cast<PeriodicBox, float>(boxes).ToArray(), BoxLength);

    public static PeriodicBox[] Boxes(this SavedFields saved, string name, int count) =>
        MemoryMarshal.Cast<float, PeriodicBox>(saved.Rows(name, BoxLength, count)).ToArray();

    public static JsonNode? States(this AnalysisWriter writer, StateIndex index) =>
        writer.Array<int>([.. index.Labels]);

    public static StateIndex States(this SavedFields saved) => new(saved.Ascending("states"));

    public static JsonObject Chain(this AnalysisWriter writer, MarkovChain chain) =>
        new()
        {
            ["matrix"] = writer.Sparse(chain.Matrix),
            ["stationary"] = writer.Array(chain.Stationary),
            ["isReversible"] = chain.IsReversible,
        };

    public static MarkovChain Chain(this SavedFields saved, int size)
    {
        // Far above the rounding of any estimate, so only damage is refused.
        const double Rounding = 1e-6;
        var matrix = saved.Sparse("matrix", size);
        double[] stationary = saved.Within("stationary", 0, 1 + Rounding, size);
        saved.Require(
            matrix.RowSums().Append(stationary.Sum()).All(sum => Math.Abs(sum - 1) < Rounding),
            "its probabilities do not sum to 1"
        );
        return new MarkovChain(matrix, stationary, saved.Flag("isReversible"));
    }

    public static JsonObject Bins(GridAxis axis) =>
        new()
        {
            ["minimum"] = axis.Minimum,
            ["maximum"] = axis.Maximum,
            ["binCount"] = axis.BinCount,
        };

    public static GridAxis Bins(this SavedFields saved)
    {
        var axis = new GridAxis(saved.Number("minimum"), saved.Number("maximum"), saved.Integer("binCount", 1));
        saved.Require(
            double.IsFinite(axis.Maximum - axis.Minimum) && (axis.Minimum < axis.Maximum || axis.BinCount == 1),
            "its range is empty"
        );
        return axis;
    }

    /// <summary>One array of labels for each trajectory, from −1 to below <paramref name="labelCount"/>.</summary>
    public static int[][] Labels(this SavedFields saved, IEnumerable<int> frameCounts, int labelCount)
    {
        var groups = saved.Groups("assigned");
        var lengths = frameCounts.ToList();
        saved.Require(groups.Length == lengths.Count, "it does not have labels for each trajectory");
        return
        [
            .. groups.Zip(lengths, (group, length) =>
                group.Within("labels", DiscreteTrajectory.Unassigned, labelCount - 1, length)
            ),
        ];
    }

    public static JsonArray? Labels(this AnalysisWriter writer, IEnumerable<DiscreteTrajectory> trajectories) =>
        AnalysisWriter.List(trajectories, trajectory => new JsonObject
        {
            ["labels"] = writer.Array(trajectory.Labels),
        });

    /// <summary>A trajectory of a topology's atoms shares that topology's columns, which are then not saved.</summary>
    public static JsonObject Description(this AnalysisWriter writer, Trajectory trajectory) =>
        new()
        {
            ["name"] = trajectory.Name,
            ["timeStep"] = AnalysisWriter.Step(trajectory.Timing),
            ["startTime"] = AnalysisWriter.Number(trajectory.StartTime),
            ["frameCount"] = trajectory.FrameCount,
            ["topology"] = writer.Link(trajectory.Topology),
            ["columns"] = trajectory.Columns == trajectory.Topology?.Columns ? null : writer.Link(trajectory.Columns),
        };

    public static (Topology? Topology, ColumnSet Columns) Columns(this SavedFields saved)
    {
        var topology = saved.OptionalLink<Topology>("topology");
        var columns = topology is null || saved.Has("columns") ? saved.Link<ColumnSet>("columns") : topology.Columns;
        saved.Require(
            topology is null || topology.Columns.Count == columns.Count,
            "its columns are not those of its atoms"
        );
        return (topology, columns);
    }
}
