namespace EmmaPS.Plots;

/// <summary>
/// The probability that a wait is over: from the model as a curve, and from the trajectories as steps.
/// </summary>
internal static class WaitingTimeFigure
{
    public static Figure Of(IWaitingTimeRow[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        var chart = new Chart(
            new Axis("Waiting time", AxisScale.Logarithmic) { TimeUnit = unit },
            Axis.Fraction("Probability that the wait is over")
        );
        var figure = new Figure(chart);
        foreach (var (index, reaction) in rows.GroupBy(NameOf).Index())
        {
            List<string> means = [];
            var pen = new Pen(Palette.Of(index), 2);
            WaitingTimePoint[] points = [.. reaction.OfType<WaitingTimePoint>().OrderBy(point => point.Time)];
            points.RequireOneEach(point => point.Time, "the time");
            if (points.Length > 0)
            {
                var curve = points.Select(point => new Datum(point.Time, point.Probability, point.Lower, point.Upper));
                chart.Curve(curve, figure.Key($"Model: {reaction.Key}", pen));
                string mean = points[0].IsDetermined ? Numerals.Duration(points[0].MeanTime, unit, 3) : "undetermined";
                means.Add($"{mean} in the model");
            }

            double[] times = [.. reaction.OfType<WaitingTime>().Select(row => row.Time).Order()];
            var waits = times.Length > 0 ? null : points.FirstOrDefault()?.Waits;
            var steps = waits?.Distribution() ?? [.. times.Select((time, rank) => (time, (rank + 1.0) / times.Length))];
            if (steps.Count > 0)
            {
                int count = waits?.FinishedCount ?? times.Length;
                double total = waits?.TotalTime ?? times.Sum();
                chart.Line(
                    Stairs(steps),
                    figure.Key($"Data: {reaction.Key}", pen with { Width = 1.1f, IsDashed = true })
                );
                means.Add($"{Numerals.Duration(total / count, unit, 3)} from {Phrase.Count(count, "event")}");
            }

            figure.Note($"Mean of {reaction.Key}: {string.Join(", ", means)}.");
        }

        return figure;
    }

    private static string NameOf(IWaitingTimeRow row) =>
        $"{row.FromName ?? Phrase.List(row.From, 3)} → {row.ToName ?? Phrase.List(row.To, 3)}";

    private static IEnumerable<Datum> Stairs(List<(double Time, double Probability)> steps)
    {
        double level = 0;
        foreach (var (time, probability) in steps)
        {
            yield return new Datum(time, level);
            yield return new Datum(time, probability);
            level = probability;
        }
    }
}
