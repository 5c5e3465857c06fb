using System.Numerics;
using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>
/// Quantities of states, drawn where their frames lie. With a model the frames are weighted by its stationary
/// distribution.
/// </summary>
internal sealed class StateSurface(LabelledFrames states, FigureOptions options)
{
    /// <summary>An odd number of colours, so that the middle of the range has the neutral one.</summary>
    private const int DivergingSteps = 15;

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
        SurfaceAxis[] axes = Landscape.Y is null ? [Landscape.X] : [Landscape.X, Landscape.Y];
        double[][] columns = [.. axes.Select(CenterColumn).OfType<double[]>()];
        bool areCenters = columns.Length == axes.Length;
        if (!areCenters)
            columns = [.. axes.Select(MeanColumn)];
        double[] xs = columns[0];
        double[]? ys = columns.ElementAtOrDefault(1);
        var places = Enumerable
            .Range(0, states.Index.Count)
            .Where(state => double.IsFinite(xs[state]))
            .Select(state => (State: state, Point: Landscape.PointAt(xs[state], ys?[state])))
            .ToList();

        float size = StateFigures.DotsFor(places.Count, Palette.Ink).MarkerSize;
        chart.Label([.. places.Select(place => (states.Index[place.State], place.Point))]);
        chart.Line(
            places.Select(place => place.Point).Where(point => double.IsFinite(point.Y)),
            Pen.Dots(sets is null ? Palette.Ink : Colors.White, size + 1.6f)
        );
        Color ColorOf(int state) => sets is null ? Colors.White : Palette.Of(sets.SetOf[state]);
        foreach (var same in places.GroupBy(place => ColorOf(place.State), place => place.Point))
            chart.Line(same, Pen.Dots(same.Key, size));

        return figure
            .KeySets(sets?.SetOf ?? [], set => sets!.Names[set])
            .Note(areCenters ? "Points: cluster centres." : "Points: the mean of each state's frames.");
    }

    public Figure Eigenvectors(EigenvectorEntry[] rows)
    {
        Chart[] charts = [.. rows.GroupBy(row => row.Process).Select(process => EigenvectorChart([.. process]))];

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
        var paths = new TransitionPaths(flux.Model.Chain, flux.Reaction, options.Run);
        double[] means = surface.Histogram.Mean(paths.Forward, surface.FrameWeights);
        var scale = new ColorScale("Forward committor q⁺", 0, 1, Palette.Diverging, DivergingSteps);
        string noun = flux.IsCoarseGrained ? "set" : "state";
        string from = flux.FromName ?? Phrase.List(flux.From, 4);
        string to = flux.ToName ?? Phrase.List(flux.To, 4);
        return Landscape
            .FigureOf(Landscape.ValueChart(means, scale, ""))
            .Note($"From {noun} {from} (q⁺ = 0) to {to} (q⁺ = 1), averaged in each bin.")
            .Note(Landscape.ContourNote);
    }

    /// <summary>
    /// The change of sign marks the barrier. Each sign gets its half of the colours, however unequal their ranges are.
    /// </summary>
    private static double[] ScaleEachSign(double[] values)
    {
        double low = Math.Min(0, values.Where(double.IsFinite).Min());
        double high = Math.Max(0, values.Where(double.IsFinite).Max());
        return Array.ConvertAll(values, value => value switch
            {
                0 => 0,
                < 0 => value / -low,
                _ => value / high,
            });
    }

    private Chart EigenvectorChart(EigenvectorEntry[] entries)
    {
        var model = states.Model!;
        var first = entries[0];
        double timescale = model.LagTime * Spectrum.Timescale(new(first.Eigenvalue, first.EigenvalueImaginary));
        string vectorName = Numerals.Subscript("ψ", first.Process);
        string timescaleName = Numerals.Subscript("t", first.Process);
        double[] OfSample(MarkovChain chain, RunContext run) =>
            [model.LagTime * new Spectrum(chain, first.Process, run).Timescales[first.Process - 1]];
        bool isDetermined = Determinacy.Of(model, [timescale], OfSample, _ => timescaleName, options.Run)[0];
        string duration = isDetermined ? Numerals.Duration(timescale, model.TimeUnit, 3) : "undetermined";

        double[] means = surface.Histogram.Mean([.. entries.Select(row => row.Right)], surface.FrameWeights);
        double[] values = Landscape.Y is null ? means : ScaleEachSign(means);
        var scale = new ColorScale("", -1, 1, Palette.Diverging, DivergingSteps);
        return Landscape.ValueChart(values, scale, $"{vectorName}, {timescaleName} = {duration}");
    }

    /// <summary>Null unless the states are the clusters of one clustering of this very column.</summary>
    private double[]? CenterColumn(SurfaceAxis axis)
    {
        var producers = states.Labels.Select(labels => labels.Producer).Distinct().ToList();
        if (states.Given is not null || producers is not [Clustering clustering])
            return null;
        if (!clustering.Centers.ColumnNames.Contains(axis.Name))
            return null;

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
            float[] values = column.Owner.ReadColumn(column.Column, options.Run);
            foreach (var (frame, (value, state)) in values.Zip(states.Positions[trajectory]).Index())
            {
                if (state < 0)
                    continue;
                Complex term =
                    axis.Period == 0 ? value : Complex.FromPolarCoordinates(1, Math.Tau * value / axis.Period);
                sums[state] += states.ShareOf(trajectory, frame) * term;
            }
        }

        double MeanOf(Complex sum, int state)
        {
            if (states.FrameCounts[state] == 0)
                return double.NaN;
            return axis.Period == 0 ? sum.Real / states.FrameCounts[state] : sum.Phase * axis.Period / Math.Tau;
        }

        return [.. sums.Select(MeanOf)];
    }
}
