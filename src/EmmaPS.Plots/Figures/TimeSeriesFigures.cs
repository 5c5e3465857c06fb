namespace EmmaPS.Plots;

/// <summary>
/// Trajectories end to end. Long ones are reduced to the values that occur in each of a fixed number of time slots,
/// so that no excursion is lost however short it is.
/// </summary>
internal static class TimeSeriesFigures
{
    /// <summary>A slot is then narrower than a point of the chart.</summary>
    private const int Slots = 700;

    /// <summary>Bands of 4°.</summary>
    private const int AngleBands = 90;

    /// <summary>More states share bands, which would otherwise be too thin to see.</summary>
    private const int StateBands = 150;

    /// <summary>More lines between trajectories would hide the data.</summary>
    private const int MostDividers = 30;

    /// <summary>As many stacked charts as fit on half a page.</summary>
    private const int UsualColumns = 4;

    public static Figure Columns(IReadOnlyList<Trajectory> trajectories, FigureOptions options)
    {
        var set = TrajectorySet.Of(trajectories);
        int count = options.Columns?.Length ?? Math.Min(options.CountOr(UsualColumns), set.Dimension);
        var timeline = new Timeline(
            [.. trajectories.Select(trajectory => trajectory.FrameCount)],
            set.Timing,
            trajectories.Count == 1 ? trajectories[0].StartTime : 0
        );
        Chart ChartOf(int position)
        {
            AxisColumn[] columns = [.. trajectories.Select(one => AxisColumn.At(one, options.Columns, position))];
            var values = columns.Select(column => column.Owner.ReadColumn(column.Column, options.Run));
            string title = Numerals.WithUnit(columns[0].Name, columns[0].Unit);
            bool isAngle = columns[0].Unit == ColumnSet.Radians;
            var chart = isAngle ? Angles(timeline, title, values) : Values(timeline, title, values);
            timeline.Divide(chart);
            return chart;
        }

        var figure = Figure.Stack([.. Enumerable.Range(0, Math.Min(count, Figure.MostCharts)).Select(ChartOf)]);

        return figure
            .Note(timeline.Note)
            .NotePart(figure.Charts.Count, options.Columns?.Length ?? set.Dimension, "first", "columns");
    }

    public static Figure States(IReadOnlyList<DiscreteTrajectory> trajectories, bool areSets)
    {
        var timeline = new Timeline(
            [.. trajectories.Select(trajectory => trajectory.FrameCount)],
            DiscreteTrajectory.SharedTiming(trajectories),
            trajectories is [{ Source: { } source }] ? source.StartTime : 0
        );
        var index = StateIndex.Visited(trajectories);
        if (index.Count == 0)
            throw EmmaException.Input("NoInput", "There is nothing to draw: no frame has a state.");
        var names = index.Labels.Select(SetNames.Behind(trajectories).Label);
        var chart = new Chart(timeline.Axis, Axis.Named(areSets ? "Set" : "State", names, padding: 0.02));
        int band = (index.Count - 1) / StateBands + 1;
        double gap = index.Count <= 40 ? 0.12 : 0;
        var visits = timeline.Visits(
            trajectories
                .SelectMany(trajectory => index.Encode(trajectory.Labels))
                .Select(state => state < 0 ? -1 : state / band)
        );
        foreach (var same in visits.GroupBy(visit => Palette.Of(areSets ? index[visit.Band * band] : 0)))
        {
            chart.Boxes(
                same.Select(visit =>
                    (visit.Start, visit.End, visit.Band * band - 0.5 + gap, (visit.Band + 1) * band - 0.5 - gap)
                ),
                same.Key
            );
        }

        timeline.Divide(chart);
        return new Figure(chart) { ChartSize = new(560, Math.Clamp(30 * index.Count, 90, 320)) }.Note(timeline.Note);
    }

    /// <summary>Angles are dots, since a line would cross the chart at every wrap.</summary>
    private static Chart Angles(Timeline timeline, string title, IEnumerable<float[]> values)
    {
        const double height = Math.Tau / AngleBands;
        var chart = new Chart(
            timeline.Axis,
            new Axis(title, AxisScale.Angle) { Minimum = -Math.PI, Maximum = Math.PI }
        );
        var wrapped = values
            .SelectMany(part => part)
            .Select(angle => Math.Abs(angle) <= MathF.PI ? angle : Math.IEEERemainder(angle, Math.Tau));
        if (timeline.FrameCount <= Slots)
        {
            chart.Line(
                wrapped.Select((angle, frame) => new Datum(timeline.At(frame), angle)),
                Pen.Dots(Palette.Of(0), 3)
            );
        }
        else
        {
            var visits = timeline.Visits(
                wrapped.Select(angle => Math.Clamp((int)((angle + Math.PI) / height), 0, AngleBands - 1))
            );
            chart.Boxes(
                visits.Select(visit =>
                    (visit.Start, visit.End, visit.Band * height - Math.PI, (visit.Band + 1) * height - Math.PI)
                ),
                Palette.Of(0)
            );
        }

        return chart;
    }

    private static Chart Values(Timeline timeline, string title, IEnumerable<float[]> values)
    {
        var chart = new Chart(timeline.Axis, new Axis(title));
        float width = timeline.SlotLength > 1 ? 0.7f : 1.3f;
        var pen = Pen.Through((int)Math.Min(timeline.FrameCount, Slots), Palette.Of(0)) with { Width = width };
        long start = 0;
        foreach (float[] part in values)
        {
            List<Datum> points = [];
            for (int first = 0; first < part.Length; first += timeline.SlotLength)
            {
                var slot = new ArraySegment<float>(part, first, Math.Min(timeline.SlotLength, part.Length - first));
                int[] extremes = [slot.AsSpan().IndexOf(slot.Min()), slot.AsSpan().IndexOf(slot.Max())];
                points.AddRange(
                    extremes.Distinct().Order().Select(i => new Datum(timeline.At(start + first + i), slot[i]))
                );
            }

            chart.Line(points, pen);

            start += part.Length;
        }

        return chart;
    }

    private sealed class Timeline
    {
        private readonly int[] lengths;
        private readonly double start;
        private readonly double step;

        public Timeline(int[] lengths, Timing timing, double start)
        {
            this.lengths = lengths;
            this.start = start;
            step = timing.Step;
            FrameCount = lengths.Sum(length => (long)length);

            SlotLength = (int)((FrameCount - 1) / Slots + 1);

            // 305 µs reads better than 305000 ns.
            string unit = timing.Unit;
            string[] units = ["fs", "ps", "ns", "us", "ms", "s"];
            foreach (var (smaller, larger) in units.Zip(units.Skip(1)))
            {
                if (unit == smaller && At(FrameCount) >= 10_000)
                {
                    unit = larger;
                    this.start /= 1000;
                    step /= 1000;
                }
            }

            Axis = new Axis(
                Numerals.WithUnit("Time", unit),
                unit == Timing.Frames.Unit ? AxisScale.Whole : AxisScale.Linear
            )
            {
                Minimum = At(0) - (FrameCount <= 100 ? step / 2 : 0),
                Maximum = At(FrameCount),
            };
        }

        public long FrameCount { get; }

        public int SlotLength { get; }

        public Axis Axis { get; }

        public string? Note => lengths.Length > 1 ? $"{lengths.Length:N0} trajectories, end to end." : null;

        public double At(long frame) => start + frame * step;

        public void Divide(Chart chart)
        {
            for (int count = 1; count < lengths.Length && lengths.Length <= MostDividers; count++)
                chart.Divider(At(lengths.Take(count).Sum(length => (long)length)));
        }

        /// <summary>The stretches of consecutive slots in which a band occurs. Negative bands are left out.</summary>
        public IEnumerable<(int Band, double Start, double End)> Visits(IEnumerable<int> bands)
        {
            HashSet<(int Band, long Slot)> seen = [];
            long frame = 0;
            foreach (int band in bands)
            {
                if (band >= 0)
                    seen.Add((band, frame / SlotLength));
                frame++;
            }

            foreach (var (band, first) in seen.Where(cell => !seen.Contains((cell.Band, cell.Slot - 1))).Order())
            {
                long end = first + 1;
                while (seen.Contains((band, end)))
                    end++;
                yield return (band, At(first * SlotLength), At(end * SlotLength));
            }
        }
    }
}
