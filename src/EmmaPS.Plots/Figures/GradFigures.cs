namespace EmmaPS.Plots;

internal static class GradFigures
{
    /// <summary>Rows do not name their coordinates.</summary>
    public static Figure Borders(GradCell[] cells)
    {
        cells.RequireOneEach(cell => (cell.X, cell.Y), "the cell at");
        static SurfaceAxis AxisOf(string name, IEnumerable<double> middles)
        {
            double[] distinct = [.. middles.Distinct().Order()];
            double width = distinct.Zip(distinct.Skip(1), (low, high) => high - low).DefaultIfEmpty(1).Min();
            return Landscape.AxisThrough(name, "", distinct, width);
        }

        return Borders(AxisOf("X", cells.Select(cell => cell.X)), AxisOf("Y", cells.Select(cell => cell.Y)), cells);
    }

    public static Figure Borders(GradLattice lattice) => Borders(lattice.X, lattice.Y, [.. lattice.Rows()]);

    public static Figure History(GradStep[] steps)
    {
        steps.RequireOneEach(step => step.Step, "step");
        var axis = new Axis("Accepted step", AxisScale.Whole);
        Chart ChartOf(Axis quantity, Func<GradStep, double> value)
        {
            var chart = new Chart(axis, quantity);
            chart.Line(
                steps.Select(step => new Datum(step.Step, value(step))),
                Pen.Through(steps.Length, Palette.Of(0))
            );
            return chart;
        }

        return Figure.Stack(
            [
                ChartOf(new Axis("Metastability"), step => step.Metastability),
                ChartOf(Axis.Time("t₂", steps[0].TimeUnit), step => step.Timescale),
            ],
            width: 440
        );
    }

    /// <summary>
    /// The sets before and after, on the cells that hold frames, under the smoothed surface that moved their borders.
    /// </summary>
    private static Figure Borders(SurfaceAxis x, SurfaceAxis y, GradCell[] cells)
    {
        FreeEnergyBin BinOf(GradCell cell, int set) =>
            new(
                cell.X,
                cell.Y,
                cell.SmoothedFreeEnergy,
                Lower: null,
                Upper: null,
                default(EnergyScale).Unit,
                Probability: 0,
                cell.FrameCount,
                State: null,
                Set: cell.FrameCount > 0 ? set : null,
                x.Name,
                x.Unit,
                x.Width,
                y.Name,
                y.Unit,
                y.Width
            );

        var before = Landscape.Of(x, y, cells.Select(cell => BinOf(cell, cell.InitialSet)));
        var after = Landscape.Of(x, y, cells.Select(cell => BinOf(cell, cell.RefinedSet)));

        return new Figure(before.SetChart("Initial sets"), after.SetChart("After GRAD")) { ChartSize = new(300, 280) }
            .KeySets(cells.Select(cell => cell.RefinedSet))
            .Note(after.ContourNote)
            .Note("The surface is smoothed.");
    }
}
