using System.Collections.ObjectModel;
using static EmmaPS.CommandText;

namespace EmmaPS.Plots;

/// <summary>
/// The script that makes a result again, found by following each stage to the one behind it. What commands cannot
/// make, such as data from memory, becomes a parameter of the script.
/// </summary>
internal sealed class ReportScript(RunContext run)
{
    private readonly List<string> lines = [],
        parameters = [];
    private readonly Dictionary<object, Code> variables = [];

    public static string For(ReportSubject subject, RunContext run) => new ReportScript(run).Write(subject);

    private static T? Shared<T>(IEnumerable<object?> values)
        where T : class => values.Distinct().ToList() is [T only] ? only : null;

    private string Write(ReportSubject subject)
    {
        var analysis = subject.Analysis;
        var result =
            subject.Sets is { } sets ? Sets(sets)
            : subject.Model is { } model ? Model(model)
            : null;
        var states = analysis is { DiscreteTrajectories.Count: > 0 } ? States(analysis.DiscreteTrajectories) : null;
        List<string> queries = [];
        if (analysis is { LagScan.Count: > 0 })
        {
            queries.Add(
                $"{states} | "
                    + $"{Of("Get-ImpliedTimescale", ("Lag", subject.ScannedLags), ("SampleCount", subject.ScanSampleCount > 0 ? subject.ScanSampleCount : null), ("Seed", subject.ScanSampleCount > 0 ? analysis.Seed : null))}"
            );
        }

        if (subject.Model is { StateCount: > 1 })
            queries.Add($"{result} | Get-ImpliedTimescale");
        if (subject.Sets is not null)
            queries.AddRange($"{result} | Get-MetastableSet", $"{result} | Get-MeanFirstPassageTime");
        else if (result is not null)
            queries.Add($"{result} | Get-StationaryDistribution");
        if (analysis is { ChapmanKolmogorov.Count: > 0 })
        {
            queries.Add(
                $"{result} | "
                    + $"{Of("Test-ChapmanKolmogorov", ("Step", analysis.ChapmanKolmogorov.Select(point => point.Step).Distinct()))}"
            );
        }

        string[] verdict = subject.IsAutomatic
            ? [$"{states ?? Frames(analysis!.Features)} | {Verdict(analysis!)}"]
            : [];
        string[] header =
            parameters.Count == 0
                ? []
                :
                [
                    "# Commands cannot make these objects again, so the script takes them as parameters.",
                    $"param({string.Join(", ", parameters)})",
                    "",
                ];
        return string.Join(
            '\n',
            [.. header, .. lines, "", .. queries.Select(query => $"{query} | Format-Table"), .. verdict]
        );
    }

    private static string Verdict(MarkovAnalysis analysis)
    {
        int? IfGiven(string name, int? value) =>
            analysis.Choices.Any(choice => choice.Name == name && choice.IsGiven) ? value : null;
        return Of(
            "Invoke-MarkovAnalysis",
            ("Lag", IfGiven("Lag", analysis.Lag)),
            ("SetCount", IfGiven("Sets", analysis.SetCount)),
            ("SampleCount", analysis.Model?.SampleCount),
            ("Seed", analysis.Seed)
        );
    }

    private Code Sets(MetastableSets sets) =>
        sets.Method == LumpingMethod.RobustPcca
            ? Assign("sets", $"{Model(sets.Model)} | {Of("Invoke-Pcca", ("SetCount", sets.SetCount))}")
            : Parameter("sets", sets);

    private Code Model(MarkovModel model) =>
        StageCommands.Estimate(model, run) is { } command
            ? Assign("model", $"{States(model.Counts!.DiscreteTrajectories)} | {command}")
            : Parameter("model", model);

    private Code States(ReadOnlyCollection<DiscreteTrajectory> states)
    {
        if (states.All(trajectory => trajectory.Import is not null))
            return Import("states", "Import-DiscreteTrajectory", states.Select(trajectory => trajectory.Import!));
        if (
            Shared<Clustering>(states.Select(trajectory => trajectory.Producer)) is not { } clustering
            || !Gives(clustering, states)
        )
        {
            return Parameter("states", states[0]);
        }

        var clusters = StageCommands.Cluster(clustering) is { } command
            ? Assign("clusters", $"{Frames(clustering.Source)} | {command}")
            : Parameter("clusters", clustering);
        return states.SequenceEqual(clustering.DiscreteTrajectories)
            ? clusters
            : Assign(
                "states",
                $"{Frames(new([.. states.Select(trajectory => trajectory.Source!)]))} | "
                    + $"{Of("ConvertTo-DiscreteTrajectory", ("Model", clusters))}"
            );
    }

    /// <summary>States still name their clustering after they were cored, or cut into stretches.</summary>
    private bool Gives(Clustering clustering, ReadOnlyCollection<DiscreteTrajectory> states)
    {
        var others = states.Except(clustering.DiscreteTrajectories).ToList();
        if (others.Count == 0)
            return true;
        if (others.Exists(trajectory => trajectory.Source is not { ThinnedFrom: null }))
            return false;
        try
        {
            return clustering
                .Assign([.. others.Select(trajectory => trajectory.Source!)], run.Quiet())
                .Zip(others)
                .All(pair => pair.First.Labels.SequenceEqual(pair.Second.Labels));
        }
        catch (EmmaException)
        {
            // The frames can no longer be read, as after a move to another machine.
            return false;
        }
    }

    private Code Frames(ReadOnlyCollection<Trajectory> frames)
    {
        if (frames.All(trajectory => trajectory.Import is not null))
            return Import("trajectories", "Import-Trajectory", frames.Select(trajectory => trajectory.Import!));
        Code Sources() => Frames(new([.. frames.Select(trajectory => trajectory.Source!)]));
        if (Shared<Projection>(frames.Select(trajectory => trajectory.Producer)) is { } projection)
        {
            var fitted = StageCommands.Project(projection) is { } command
                ? Assign("projection", $"{Frames(projection.Source)} | {command}")
                : Parameter("projection", projection);
            return frames.SequenceEqual(projection.Trajectories)
                ? fitted
                : Assign("projected", $"{Sources()} | {Of("ConvertTo-Projection", ("Model", fitted))}");
        }

        string? FeatureCommand(Trajectory trajectory) =>
            trajectory.Frames is FeatureFrames { Request: var request }
                ? StageCommands.Features(request, Reference(request.Reference, trajectory.Source!.Topology!))
                : null;
        return Shared<string>(frames.Select(FeatureCommand)) is { } featurize
            ? Assign("features", $"{Sources()} | {featurize}")
            : Parameter("trajectories", frames[0]);
    }

    /// <summary>A reference keeps no path, but most are the file of the topology.</summary>
    private object? Reference(ReferenceStructure? reference, Topology topology) =>
        reference is null ? null
        : (topology.Origin?.Full ?? topology) is { Positions: { } positions } whole
        && positions.SequenceEqual(reference.Positions)
            ? whole.Path
        : Parameter("reference", reference);

    private Code Import(string name, string command, IEnumerable<ImportRecord> records)
    {
        string[] commands = [.. StageCommands.Imports(command, records)];
        return Assign(name, commands.Length == 1 ? commands[0] : $"@(\n{string.Join('\n', commands)}\n)");
    }

    private Code Assign(string name, string pipeline) =>
        Variable(name, pipeline, variable => lines.Add($"{variable} = {pipeline}"));

    private Code Parameter(string name, object value) =>
        Variable(name, value, variable => parameters.Add($"[Parameter(Mandatory)] {variable}"));

    /// <summary>One variable per key, numbered where a name is taken.</summary>
    private Code Variable(string name, object key, Action<Code> declare)
    {
        if (variables.TryGetValue(key, out var known))
            return known;
        var variable = variables[key] = Enumerable
            .Range(1, variables.Count + 1)
            .Select(number => new Code(number == 1 ? $"${name}" : $"${name}{number}"))
            .First(code => !variables.ContainsValue(code));
        declare(variable);
        return variable;
    }
}
