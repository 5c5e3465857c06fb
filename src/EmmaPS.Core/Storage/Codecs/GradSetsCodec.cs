using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class GradSetsCodec() : Codec<GradSets>("grad-sets")
{
    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(GradSets value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(GradSets value, AnalysisWriter writer) =>
        new()
        {
            ["model"] = writer.Link(value.Model),
            ["setOfState"] = writer.Array(value.SetOf),
            ["initialSets"] = writer.Link(value.InitialSets),
            ["descriptions"] = SetsCodec.WriteWords(value, writer.Run),
            ["converged"] = value.Converged,
            ["options"] = WriteOptions(value.Options),
            ["lattice"] = new JsonObject
            {
                ["x"] = WriteAxis(value.Lattice.X),
                ["y"] = WriteAxis(value.Lattice.Y),
                ["frameCounts"] = writer.Array(value.Lattice.FrameCounts),
                ["smoothedFreeEnergy"] = writer.Array(value.Lattice.SmoothedFreeEnergy),
                ["initialSets"] = writer.Array(value.Lattice.InitialSets),
                ["sets"] = writer.Array(value.Lattice.Sets),
            },
            ["history"] = List(value.History, step => new JsonObject
            {
                ["iteration"] = step.Iteration,
                ["padding"] = step.Padding,
                ["metastability"] = Number(step.Metastability),
                ["timescale"] = Number(step.Timescale),
                ["movedFraction"] = step.MovedFraction,
            }),
        };

    protected override GradSets Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        var initial = saved.Link<MetastableSets>("initialSets");
        GradStep[] history =
        [
            .. saved.Groups("history").Select((step, index) => ReadStep(step, index, model.TimeUnit)),
        ];
        saved.Require(history.Length > 0, "its history is empty");
        return new GradSets(
            model,
            SetsCodec.Crisp(saved, model, initial.SetCount),
            initial,
            ReadOptions(saved.Group("options")),
            ReadLattice(saved.Group("lattice"), initial.SetCount),
            history,
            saved.Flag("converged")
        )
        {
            Words = SetsCodec.ReadWords(saved, initial.SetCount),
        };
    }

    private static GradStep ReadStep(SavedFields step, int index, string timeUnit) =>
        new(
            index,
            step.Integer("iteration"),
            step.OptionalNumber("padding"),
            step.Number("metastability"),
            step.Number("timescale"),
            step.Number("movedFraction"),
            timeUnit
        );

    private static JsonObject WriteAxis(SurfaceAxis axis) =>
        new()
        {
            ["name"] = axis.Name,
            ["unit"] = axis.Unit,
            ["bins"] = SharedFields.Bins(axis.Bins),
            ["period"] = axis.Period,
        };

    private static GradLattice ReadLattice(SavedFields saved, int setCount)
    {
        static SurfaceAxis Axis(SavedFields axis) =>
            new(axis.Text("name"), axis.Text("unit"), axis.Group("bins").Bins(), axis.Number("period"));
        SurfaceAxis x = Axis(saved.Group("x"));
        SurfaceAxis y = Axis(saved.Group("y"));
        int cells = int.CreateSaturating((long)x.Bins.BinCount * y.Bins.BinCount);
        return new GradLattice(
            x,
            y,
            saved.Within("frameCounts", 0, long.MaxValue, cells),
            saved.Vector<double>("smoothedFreeEnergy", cells),
            saved.Within("initialSets", 0, setCount - 1, cells),
            saved.Within("sets", 0, setCount - 1, cells)
        );
    }

    private static JsonObject WriteOptions(GradOptions options) =>
        new()
        {
            ["columns"] = List(options.Grid.Columns),
            ["binCount"] = List(options.Grid.BinCount),
            ["minimum"] = List(options.Grid.Minimum),
            ["maximum"] = List(options.Grid.Maximum),
            ["period"] = List(options.Grid.Period),
            ["smoothingWindow"] = options.SmoothingWindow,
            ["smoothingOrder"] = options.SmoothingOrder,
            ["padding"] = List(options.Padding),
            ["tolerance"] = Number(options.Tolerance),
            ["maximumIteration"] = options.MaximumIteration,
            ["seed"] = options.Seed,
        };

    private static GradOptions ReadOptions(SavedFields saved)
    {
        double[]? PerAxis(string name) => saved.Has(name) ? saved.Numbers(name) : null;
        return new GradOptions
        {
            Grid = new SurfaceGrid
            {
                Columns = saved.OptionalTexts("columns"),
                BinCount = saved.Integers("binCount", 1),
                Minimum = PerAxis("minimum"),
                Maximum = PerAxis("maximum"),
                Period = PerAxis("period"),
            },
            SmoothingWindow = saved.Integer("smoothingWindow", 1),
            SmoothingOrder = saved.Integer("smoothingOrder"),
            Padding = saved.Numbers("padding"),
            Tolerance = saved.Number("tolerance"),
            MaximumIteration = saved.Integer("maximumIteration"),
            Seed = saved.Integer("seed", int.MinValue),
        };
    }
}
