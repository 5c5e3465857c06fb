using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class SampledRunCodec() : Codec<SampledRun>("sampled-run")
{
    protected override JsonObject Write(SampledRun value, AnalysisWriter writer) =>
        new()
        {
            ["source"] = writer.Link(value.States),
            ["name"] = value.Data.Name,
            ["columns"] = writer.Link(value.Data.Columns),
            ["values"] = writer.Dense(value.Data.Values),
        };

    protected override SampledRun Read(SavedFields saved)
    {
        var states = saved.Link<DiscreteTrajectory>("source");
        var columns = saved.Link<ColumnSet>("columns");
        return new SampledRun(
            states,
            new FrameTable(saved.Text("name"), saved.Dense("values", states.FrameCount, columns.Count), columns)
        );
    }
}

internal sealed class EnsembleCodec() : Codec<ThermodynamicEnsemble>("ensemble")
{
    /// <summary>Whether a bias can be evaluated on the frames of a run.</summary>
    public static bool Suits(EnsembleBias bias, SampledRun run) =>
        bias switch
        {
            UmbrellaBias umbrella => new[] { umbrella.Center, umbrella.ForceConstant, umbrella.Period }.All(values =>
                values.Length == run.Data.Columns.Count
            ),
            TabulatedBias table => table.Column < run.Data.Columns.Count,
            _ => true,
        };

    /// <summary>Every bias can be evaluated on every run.</summary>
    public static void RequireTogether(ThermodynamicEnsemble[] ensembles, SavedFields saved)
    {
        var runs = ensembles.SelectMany(ensemble => ensemble.Runs).Distinct().ToList();
        saved.Require(
            runs.Count > 0 && ensembles.All(ensemble => runs.All(run => Suits(ensemble.Bias, run))),
            "its ensembles do not belong together"
        );
    }

    protected override JsonObject Write(ThermodynamicEnsemble value, AnalysisWriter writer)
    {
        var umbrella = value.Bias as UmbrellaBias;
        var numbers = value.Runs.Index().ToDictionary(run => run.Item, run => run.Index);
        int[] RowOf(ContinuousStretch stretch) => [numbers[stretch.Run], stretch.Frames.Start, stretch.Frames.Count];
        return new()
        {
            ["bias"] = value.Bias switch
            {
                TemperatureBias => "temperature",
                UmbrellaBias => "umbrella",
                TabulatedBias => "table",
                _ => "none",
            },
            ["kT"] = value.KT,
            ["center"] = List(umbrella?.Center),
            ["forceConstant"] = List(umbrella?.ForceConstant),
            ["period"] = List(umbrella?.Period),
            ["column"] = (value.Bias as TabulatedBias)?.Column,
            ["runs"] = writer.Links(value.Runs),
            ["stretches"] = writer.Array<int>([.. value.Stretches.SelectMany(RowOf)], value.SegmentCount, 3),
        };
    }

    protected override ThermodynamicEnsemble Read(SavedFields saved)
    {
        double kT = saved.Positive("kT");
        EnsembleBias bias = saved.Text("bias") switch
        {
            "temperature" => new TemperatureBias(kT),
            "umbrella" => new UmbrellaBias(
                kT,
                saved.Numbers("center"),
                saved.Numbers("forceConstant"),
                saved.Numbers("period")
            ),
            "table" => new TabulatedBias(kT, saved.Integer("column")),
            "none" => new NoBias(kT),
            _ => throw saved.Unknown("bias"),
        };
        var runs = saved.Links<SampledRun>("runs");
        saved.Require(
            (runs.Length > 0 || bias is NoBias)
                && runs.Distinct().Count() == runs.Length
                && runs.All(run => Suits(bias, run)),
            "its runs do not suit its bias"
        );
        var rows = saved.Array<int>("stretches", null, 3).Values.Chunk(3);
        return new ThermodynamicEnsemble(bias, runs, rows.Select(row => ReadStretch(row, runs, saved)));
    }

    private static ContinuousStretch ReadStretch(int[] row, SampledRun[] runs, SavedFields saved)
    {
        const string Fault = "a stretch lies outside its run";
        int run = row[0];
        var frames = new FrameRange(Start: row[1], Count: row[2]);
        saved.Require(run >= 0 && run < runs.Length && frames.Start >= 0 && frames.Count > 0, Fault);
        saved.Require(frames.Count <= runs[run].States.FrameCount - frames.Start, Fault);
        return new ContinuousStretch(runs[run], frames);
    }
}

internal sealed class TramCodec() : Codec<TramModel>("tram-model")
{
    protected override JsonObject Write(TramModel value, AnalysisWriter writer)
    {
        List<EnsembleBias> biases = [.. value.Ensembles.Select(ensemble => ensemble.Bias)];
        JsonObject record = new()
        {
            ["ensembles"] = writer.Links(value.Ensembles),
            ["states"] = writer.States(value.Index),
            ["droppedStates"] = List(value.DroppedStates),
            ["lag"] = value.Lag,
            ["timeStep"] = Step(value.Timing),
            ["unbiasedEnsemble"] = value.UnbiasedEnsemble,
            ["converged"] = value.Converged,
            ["iterationCount"] = value.IterationCount,
            ["counts"] = List(value.Solution.Counts, counts => new JsonObject { ["matrix"] = writer.Sparse(counts) }),
            ["freeEnergies"] = writer.Dense(value.Solution.Energies),
            ["multipliers"] = writer.Dense(value.Solution.Multipliers),
            ["mixtures"] = List(value.Solution.Mixtures, mixture => new JsonObject
            {
                ["ensembles"] = List(mixture.Biases.Select(bias => biases.IndexOf(bias))),
                ["logWeights"] = List(mixture.LogWeights),
            }),
        };
        if (value.Resampling is { } bootstrap)
        {
            record["bootstrap"] = new JsonObject
            {
                ["seed"] = bootstrap.Seed,
                ["samples"] = List(bootstrap.Samples, sample => WriteSample(sample, writer)),
            };
        }

        return record;
    }

    protected override TramModel Read(SavedFields saved)
    {
        var ensembles = saved.Links<ThermodynamicEnsemble>("ensembles");
        var index = saved.States();
        EnsembleCodec.RequireTogether(ensembles, saved);
        EnsembleMixture Mixture(SavedFields mixture)
        {
            int[] members = mixture.Integers("ensembles", 0, ensembles.Length - 1);
            double[] weights = mixture.Numbers("logWeights");
            mixture.Require(
                members.Length == weights.Length && members.Length <= ensembles.Length,
                "it does not have one weight per ensemble"
            );
            return new EnsembleMixture([.. members.Select(member => ensembles[member].Bias)], weights);
        }
        var solution = new TramSolution(
            [.. saved.Groups("counts").Select(counts => counts.Sparse("matrix", index.Count))],
            saved.Dense("freeEnergies", index.Count, ensembles.Length),
            saved.Dense("multipliers", index.Count, ensembles.Length),
            [.. saved.Groups("mixtures").Select(Mixture)]
        );
        saved.Require(
            solution.Counts.Length == ensembles.Length && solution.Mixtures.Length == index.Count,
            "it does not have counts for each ensemble and a mixture for each state"
        );
        return new TramModel(ensembles, index, saved.Integer("lag", 1), saved.Step(), solution)
        {
            UnbiasedEnsemble = saved.OptionalInteger("unbiasedEnsemble", 0, ensembles.Length - 1),
            DroppedStates = new StateList(saved.Integers("droppedStates")),
            Converged = saved.Flag("converged"),
            IterationCount = saved.Integer("iterationCount"),
            Resampling = saved.Has("bootstrap") ? ReadBootstrap(saved.Group("bootstrap"), solution) : null,
        };
    }

    /// <summary>A sample has the transitions of the estimate, so only the numbers of its counts are saved.</summary>
    private static JsonObject WriteSample(TramSolution sample, AnalysisWriter writer) =>
        new()
        {
            ["counts"] = writer.Array<double>([.. sample.Counts.SelectMany(counts => counts.Values)]),
            ["freeEnergies"] = writer.Dense(sample.Energies),
            ["multipliers"] = writer.Dense(sample.Multipliers),
        };

    private static TramBootstrap ReadBootstrap(SavedFields saved, TramSolution estimate)
    {
        int stateCount = estimate.Energies.RowCount;
        int pairCount = estimate.Counts.Sum(counts => counts.Values.Length);
        TramSolution Sample(SavedFields sample)
        {
            double[] values = sample.Within("counts", double.Epsilon, double.MaxValue, pairCount);
            List<SparseMatrix> matrices = [];
            int start = 0;
            foreach (var counts in estimate.Counts)
            {
                int end = start + counts.Values.Length;
                matrices.Add(counts.WithValues(values[start..end]));
                start = end;
            }

            var energies = sample.Dense("freeEnergies", stateCount, matrices.Count);
            return new TramSolution(
                [.. matrices],
                energies,
                sample.Dense("multipliers", stateCount, matrices.Count),
                []
            );
        }

        return new TramBootstrap(saved.Integer("seed", int.MinValue), [.. saved.Groups("samples").Select(Sample)]);
    }
}
