using System.Numerics;
using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>
/// Quantities of states, drawn where their frames lie. With a model the frames are weighted by its stationary
/// distribution.
/// </summary>
internal sealed class StateSurface(LabelledFrames states, FigureOptions options)
{
    private readonly FreeEnergySurface surface = new(states, raw: false, options.Grid(), options.Run);

    private Landscape Landscape => field ??= Landscape.Of(surface, null, options);

    private string? WeightNote =>
        states.Model is null ? null : "Frames are weighted by the model's stationary distribution.";

    public static StateSurface Of(MarkovModel model, FigureOptions options) =>
        new(LabelledFrames.Of(model, null, options.Trajectories), options);

    /// <summary>
    /// Whether the model has frames. Also true if the user asked for frames that are not there, so that the error says
    /// how to give them.
    /// </summary>
    public static bool IsOffered(MarkovModel model, FigureOptions options)
    {
        if (options.AsksForFrames)
            return true;
        var labels = LabelledFrames.LabelsOf(model);
        return labels is { Count: > 0 } && labels.All(trajectory => trajectory.Source is not null);
    }

    public Figure FreeEnergy() => Landscape.FreeEnergy().Note(WeightNote);

    public Figure Sets(MetastableSets sets) => Landscape.Of(surface, sets, options).Sets();

    public Figure Centers(MetastableSets? sets = null)
    {
        var figure = Landscape.FreeEnergy(sets is null ? null : Palette.Grey).Note(WeightNote);
        var chart = figure.Charts[0];
        double[]? xs = CenterColumn(Landscape.X),
            ys = Landscape.Y is null ? null : CenterColumn(Landscape.Y);
        bool areCenters = xs is not null && (ys is not null || Landscape.Y is null);
        if (!areCenters)
            (xs, ys) = (MeanColumn(Landscape.X), Landscape.Y is null ? null : MeanColumn(Landscape.Y));
        var places = Enumerable
            .Range(0, states.Index.Count)
            .Where(state => double.IsFinite(xs![state]))
            .Select(state => (State: state, Point: Landscape.PointAt(xs![state], ys?[state])))
            .ToList();
        float size = StateFigures.DotsFor(places.Count, Palette.Ink).MarkerSize;
        chart.Label([.. places.Select(place => (states.Index[place.State], place.Point))]);
        chart.Line(
            places.Select(place => place.Point).Where(point => double.IsFinite(point.Y)),
            Pen.Dots(sets is null ? Palette.Ink : Colors.White, size + 1.6f)
        );
        foreach (
            var same in places.GroupBy(
                place => sets is null ? Colors.White : Palette.Of(sets.SetOf[place.State]),
                place => place.Point
            )
        )
        {
            chart.Line(same, Pen.Dots(same.Key, size));
        }

        return figure
            .KeySets(sets?.SetOf ?? [])
            .Note(areCenters ? "Points: cluster centres." : "Points: the mean of each state's frames.");
    }

    public Figure Eigenvectors(EigenvectorEntry[] rows)
    {
        var model = states.Model!;
        Chart[] charts =
        [
            .. rows.GroupBy(row => row.Process)
                .Select(process =>
                {
                    double[] means = surface.Histogram.Mean(
                        [.. process.Select(row => row.Right)],
                        surface.FrameWeights
                    );
                    double low = Math.Min(0, means.Where(double.IsFinite).Min()),
                        high = Math.Max(0, means.Where(double.IsFinite).Max());
                    double timescale =
                        model.LagTime
                        * Spectrum.Timescale(new(process.First().Eigenvalue, process.First().EigenvalueImaginary));
                    string title =
                        $"{Numerals.Subscript("ψ", process.Key)}, {Numerals.Subscript("t", process.Key)} = "
                        + $"{Numerals.Duration(timescale, model.TimeUnit, 3)}";

                    // The change of sign marks the barrier. Each sign gets its half of the colours, however unequal
                    // their ranges are.
                    double[] scaled = Array.ConvertAll(means, mean => mean == 0 ? 0 : mean / (mean < 0 ? -low : high));
                    return Landscape.ValueChart(
                        Landscape.Y is null ? means : scaled,
                        new ColorScale("", -1, 1, Palette.Diverging, 15),
                        title
                    );
                }),
        ];
        return Landscape
            .FigureOf(charts)
            .Note(
                rows.Any(row => row.RightImaginary != 0)
                    ? "Real parts of the right eigenvectors, averaged in each bin."
                    : "Right eigenvectors, averaged in each bin."
            )
            .Note(Landscape.Y is null ? null : "Each sign is scaled to its largest value.")
            .Note(Landscape.ContourNote);
    }

    public Figure Committor(ReactiveFlux flux)
    {
        double[] means = surface.Histogram.Mean(
            new TransitionPaths(flux.Model.Chain, flux.Reaction, options.Run).Forward,
            surface.FrameWeights
        );
        var chart = Landscape.ValueChart(
            means,
            new ColorScale("Forward committor q⁺", 0, 1, Palette.Diverging, 15),
            ""
        );
        return Landscape
            .FigureOf(chart)
            .Note(
                $"From {(flux.IsCoarseGrained ? "set" : "state")} {Phrase.List(flux.From, 4)} (q⁺ = 0) to "
                    + $"{Phrase.List(flux.To, 4)} (q⁺ = 1), averaged in each bin."
            )
            .Note(Landscape.ContourNote);
    }

    /// <summary>Null unless the states are the clusters of one clustering of this very column.</summary>
    private double[]? CenterColumn(SurfaceAxis axis)
    {
        if (
            states.Given is not null
            || states.Labels.Select(labels => labels.Producer).Distinct().ToList() is not [Clustering clustering]
            || !clustering.Centers.ColumnNames.Contains(axis.Name)
        )
        {
            return null;
        }

        float[] centers = clustering.Centers.GetColumn(axis.Name);
        return [.. states.Index.Labels.Select(label => (double)centers[label])];
    }

    /// <summary>The circular mean where the column is periodic; NaN for a state with no frames.</summary>
    private double[] MeanColumn(SurfaceAxis axis)
    {
        var sums = new Complex[states.Index.Count];
        foreach (var (trajectory, source) in states.RequireSources().Index())
        {
            var column = AxisColumn.Find(source, axis.Name);
            foreach (
                var (frame, (value, state)) in column
                    .Owner.ReadColumn(column.Column, options.Run)
                    .Zip(states.Positions[trajectory])
                    .Index()
            )
            {
                if (state >= 0)
                {
                    sums[state] +=
                        states.ShareOf(trajectory, frame)
                        * (axis.Period == 0 ? value : Complex.FromPolarCoordinates(1, Math.Tau * value / axis.Period));
                }
            }
        }

        return [.. sums.Zip(states.FrameCounts, (sum, count) => count == 0 ? double.NaN
                : axis.Period == 0 ? sum.Real / count
                : sum.Phase * axis.Period / Math.Tau)];
    }
}
