namespace EmmaPS;

/// <summary>Averages and surfaces in one ensemble of an MBAR model.</summary>
internal static class MbarQueries
{
    /// <param name="tables">One for each run. Every column is averaged.</param>
    public static IEnumerable<Expectation> Expectations(
        MbarModel model,
        int ensemble,
        IReadOnlyList<FrameTable> tables,
        double confidence,
        RunContext run
    )
    {
        var columns = tables[0].Columns;
        foreach (var (states, table) in model.Labels.Zip(tables))
        {
            SampledRun.RequireSameLength(states, table);
            columns.RequireSame($"'{tables[0].Name}'", table.Columns, $"'{table.Name}'");
        }

        double[] Averages(double[][] weights)
        {
            var sums = new double[columns.Count];
            foreach (var (own, table) in weights.Zip(tables))
            {
                for (int frame = 0; frame < own.Length; frame++)
                    VectorMath.AddScaled(sums, own[frame], table.Values.Row(frame));
            }

            return sums;
        }

        var estimate = new FrameWeights(model.Weights(ensemble, model.Estimate, run), LogScale: 0);
        FrameWeights.RequireEnough(estimate.EffectiveCount, model.FrameCount, run);
        var intervalOf = model.Intervals(ensemble, confidence, run, Averages);
        foreach (var (column, value) in Averages(estimate.Values).Index())
        {
            var (lower, upper) = intervalOf(column);
            string? name = columns.IsNamed || columns.Count > 1 ? columns.NameOf(column) : null;
            yield return new Expectation(name, value, lower, upper);
        }
    }

    /// <param name="given">Frames to bin in place of those behind the runs.</param>
    public static IEnumerable<FreeEnergyBin> Surface(
        MbarModel model,
        int ensemble,
        IReadOnlyList<Trajectory>? given,
        SurfaceGrid grid,
        EnergyScale energy,
        double confidence,
        RunContext run
    )
    {
        var (frames, laid) =
            given is null && UsesOwnNumbers(model, grid.Columns)
                ? OwnNumbers(model, grid)
                : (new LabelledFrames(model.Labels, null, given).RequireSources(), grid);
        var weights = new FrameWeights(model.Weights(ensemble, model.Estimate, run), LogScale: 0);
        var surface = new FreeEnergySurface(frames, laid, weights, run);
        if (model.SampleCount == 0)
            return surface.Rows(null, energy, confidence, run);

        int binCount = surface.Histogram.BinCount;
        MemoryBudget.Require(
            8.0 * binCount * model.SampleCount,
            $"Error bars for {binCount:N0} bins",
            "Use a smaller -BinCount."
        );
        int[][] binOf = surface.Histogram.BinOfEachFrame(run);
        double[] Probabilities(double[][] sampled)
        {
            var sums = new double[binCount];
            foreach (var (bins, own) in binOf.Zip(sampled))
            {
                for (int frame = 0; frame < bins.Length; frame++)
                {
                    if (bins[frame] >= 0)
                        sums[bins[frame]] += own[frame];
                }
            }

            return sums;
        }

        return surface.Rows(null, energy, confidence, run, model.Intervals(ensemble, confidence, run, Probabilities));
    }

    /// <summary>Umbrellas are binned along their restrained coordinates, unless other columns are named.</summary>
    private static bool UsesOwnNumbers(MbarModel model, string[]? columns)
    {
        var first = model.Frames.Runs[0];
        if (columns is null)
            return model.Ensembles[model.Frames.Sampled[0]].Bias is UmbrellaBias;
        var own = first.Data.Columns;
        bool areOwn = own.IsNamed && columns.All(name => own.Names.Contains(name, StringComparer.OrdinalIgnoreCase));
        return areOwn || first.States.Source is null;
    }

    /// <summary>The energies or restrained coordinates as frames, and the grid with the umbrellas' periods.</summary>
    private static (Trajectory[] Frames, SurfaceGrid Grid) OwnNumbers(MbarModel model, SurfaceGrid grid)
    {
        static Trajectory AsFrames(SampledRun run)
        {
            float[] values = Array.ConvertAll(run.Data.Values.Values, value => (float)value);
            return new Trajectory(
                run.Data.Name,
                new MemoryFrames(values, run.Data.Columns.Count),
                Timing.Frames,
                run.Data.Columns
            );
        }

        Trajectory[] frames = [.. model.Frames.Runs.Select(AsFrames)];
        if (grid.Period is not null || model.Ensembles[model.Frames.Sampled[0]].Bias is not UmbrellaBias umbrella)
            return (frames, grid);
        var axes = Enumerable.Range(0, grid.Columns?.Length ?? Math.Min(2, umbrella.Period.Length));
        double[] periods =
        [
            .. axes.Select(axis => umbrella.Period[AxisColumn.At(frames[0], grid.Columns, axis).Column]),
        ];
        return (frames, grid with { Period = periods });
    }
}
