using System.Text.RegularExpressions;

namespace EmmaPS.Plots;

internal static partial class EnsembleFigures
{
    /// <summary>As many shades of one colour scale as can be told apart.</summary>
    private const int UsualEnsembles = 8;

    /// <summary>
    /// The free energy of each state in each ensemble; of many ensembles, an even spread and the unbiased one.
    /// </summary>
    public static Figure Profiles(TramModel tram, FigureOptions options)
    {
        var chart = new Chart(Axis.Numbered("State", tram.States), new Axis("Free energy (kT of each ensemble)"));
        var figure = new Figure(chart);
        int count = Math.Min(options.CountOr(UsualEnsembles), tram.EnsembleCount);
        int[] shown =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => i * (tram.EnsembleCount - 1) / Math.Max(1, count - 1))
                .Union(tram.UnbiasedEnsemble is { } unbiased ? [unbiased] : [])
                .Order(),
        ];
        foreach (var (i, ensemble) in shown.Index())
        {
            var model = tram.GetEquilibrium(ensemble);
            double largest = model.Chain.Stationary.Max();
            var color =
                ensemble == tram.UnbiasedEnsemble
                    ? Palette.Ink
                    : Palette.Sequential(0.1 + 0.8 * i / Math.Max(1, shown.Length - 1));
            var places = model.States.Select(tram.Index.PositionOf);
            var energies = model.Chain.Stationary.Select(weight => default(EnergyScale).FreeEnergy(weight / largest));
            string name = Shorten(tram.Ensembles[ensemble].Name);
            var pen = figure.Key($"{ensemble}: {name}", Pen.Through(tram.StateCount, color));
            chart.Line(places.Zip(energies, (place, energy) => new Datum(place, energy)), pen);
        }

        return figure.Note(
            shown.Length < tram.EnsembleCount ? $"Shown: {shown.Length} of {tram.EnsembleCount:N0} ensembles." : null
        );
    }

    public static Figure FreeEnergies(EnsembleFreeEnergy[] rows)
    {
        rows.RequireOneEach(row => row.Ensemble, "ensemble");
        var chart = new Chart(
            new Axis("Ensemble", AxisScale.Whole),
            new Axis(Numerals.WithUnit("Free energy", rows.Shared(row => row.EnergyUnit, "energy unit")))
        );
        chart.Line(
            rows.Select(row => new Datum(row.Ensemble, row.FreeEnergy)),
            Pen.Through(rows.Length, Palette.Of(0))
        );
        var intervals = rows.Select(row => new Datum(row.Ensemble, row.FreeEnergy, row.Lower, row.Upper));
        if (intervals.Any(point => point.HasInterval))
            chart.Whiskers(intervals, Palette.Ink);
        return new Figure(chart);
    }

    /// <summary>The overlap matrix of the sampled ensembles. Those that share next to nothing stay white.</summary>
    public static Figure Overlap(MbarModel model)
    {
        const double LeastShown = 1e-4;
        int[] sampled = model.Frames.Sampled;
        string[] labels = [.. sampled.Select(ensemble => $"{ensemble}")];
        List<(int, int, double)> entries = [];
        foreach (var (row, from) in sampled.Index())
        {
            foreach (var (column, to) in sampled.Index())
            {
                if (model.Overlap[from, to] >= LeastShown)
                    entries.Add((row, column, model.Overlap[from, to]));
            }
        }

        return MatrixFigures.Of(
            "Overlap",
            Axis.Named("With ensemble", labels),
            Axis.Named("Ensemble", labels),
            [.. entries]
        );
    }

    /// <summary>"kT 1.709975947" becomes "kT 1.71".</summary>
    private static string Shorten(string name) =>
        LongNumber().Replace(name, number => Numerals.Short(double.Parse(number.Value, provider: null), 4));

    [GeneratedRegex(@"[0-9]+\.[0-9]{5,}(?![0-9Ee])")]
    private static partial Regex LongNumber();
}
