using System.Collections.ObjectModel;
using static EmmaPS.CommandText;

namespace EmmaPS;

/// <summary>
/// The commands that make results again, found by following each stage to the one behind it. What commands cannot
/// make, such as data from memory, becomes a parameter of the script. Each method gives the variable of its result.
/// </summary>
internal sealed class StageScript(RunContext run)
{
    private readonly List<string> assignments = [];
    private readonly List<string> parameters = [];
    private readonly Dictionary<object, Code> variables = [];

    public List<string> Lines()
    {
        if (parameters.Count == 0)
            return [.. assignments];
        return
        [
            "# Commands cannot make these objects again, so the script takes them as parameters.",
            $"param({string.Join(", ", parameters)})",
            "",
            .. assignments,
        ];
    }

    public Code Sets(MetastableSets sets)
    {
        if (ModelCommands.Lump(sets) is not { } command)
            return Parameter("sets", sets);
        return Assign("sets", $"{Model(sets.Model)} | {command}");
    }

    public Code Model(MarkovModel model)
    {
        if (model is { Estimator: null, Counts.DiscreteTrajectories: [{ Producer: MetastableSets projectedOn }, ..] })
        {
            return Assign(
                "model",
                $"{Sets(projectedOn)} | {Of("New-MacrostateModel", ("Method", MacrostateMethod.HummerSzabo))}"
            );
        }
        if (model is not { Recipe: { } recipe, Counts.DiscreteTrajectories: { Count: > 0 } states })
            return Parameter("model", model);
        return Assign("model", $"{States(states)} | {ModelCommands.Estimate(recipe, model.Lag)}");
    }

    public Code States(ReadOnlyCollection<DiscreteTrajectory> states)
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
        if (states.SequenceEqual(clustering.DiscreteTrajectories))
            return clusters;
        var frames = Frames(new([.. states.Select(trajectory => trajectory.Source!)]));
        return Assign("states", $"{frames} | {Of("ConvertTo-DiscreteTrajectory", ("Model", clusters))}");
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

    public Code Frames(ReadOnlyCollection<Trajectory> frames)
    {
        if (frames.All(trajectory => trajectory.Import is not null))
            return Import("trajectories", "Import-Trajectory", frames.Select(trajectory => trajectory.Import!));
        Code Sources() => Frames(new([.. frames.Select(trajectory => trajectory.Source!)]));
        if (Shared<Projection>(frames.Select(trajectory => trajectory.Producer)) is { } projection)
        {
            var fitted = StageCommands.Project(projection) is { } command
                ? Assign("projection", $"{Frames(projection.Source)} | {command}{Weights(projection.GivenWeights)}")
                : Parameter("projection", projection);
            return frames.SequenceEqual(projection.Trajectories)
                ? fitted
                : Assign("projected", $"{Sources()} | {Of("ConvertTo-Projection", ("Model", fitted))}");
        }

        if (frames.All(trajectory => trajectory.Frames is JoinedColumns))
        {
            var first = Sources();
            var others = Frames(new([.. frames.Select(trajectory => ((JoinedColumns)trajectory.Frames).Other)]));
            return Assign("features", $"{first} | {Of("Join-Feature", ("With", others))}");
        }

        return Shared<string>(frames.Select(FeatureCommand)) is { } featurize
            ? Assign("features", $"{Sources()} | {featurize}")
            : Parameter("trajectories", frames[0]);
    }

    /// <summary>The parameters that give a projection its weights again.</summary>
    private string Weights(FrameWeights? weights)
    {
        if (weights is null)
            return "";
        string name = weights.KT is null ? "Weight" : "BiasEnergy";
        var data = weights.Source is null
            ? Parameter(weights.KT is null ? "weights" : "biasEnergies", weights)
            : Frames(new([.. weights.Source]));
        return Of("", (name, data), ("KT", weights.KT));
    }

    /// <summary>The command that makes a trajectory from its source alone, if there is one.</summary>
    private string? FeatureCommand(Trajectory trajectory) =>
        trajectory.Frames switch
        {
            FeatureFrames { Request: var request } => StageCommands.Features(
                request,
                Reference(request.Reference, trajectory.Source!.Topology!)
            ),
            SelectedFrames selected => Of("Select-Feature", ("Column", selected.Kept.Select(column => column + 1))),
            InverseFrames => Of("ConvertTo-Feature", ("Inverse", true)),
            SmoothedFrames smoothed => Of("ConvertTo-Feature", ("Smooth", smoothed.Deviation)),
            _ => null,
        };

    /// <summary>A reference keeps no path, but most are the file of the topology.</summary>
    private object? Reference(ReferenceStructure? reference, Topology topology)
    {
        if (reference is null)
            return null;
        var whole = topology.Origin?.Full ?? topology;
        bool isTopologyFile = whole.Positions is { } positions && positions.SequenceEqual(reference.Positions);
        return isTopologyFile ? whole.Path : Parameter("reference", reference);
    }

    private Code Import(string name, string command, IEnumerable<ImportRecord> records)
    {
        string[] commands = [.. StageCommands.Imports(command, records)];
        return Assign(name, commands.Length == 1 ? commands[0] : $"@(\n{string.Join('\n', commands)}\n)");
    }

    private Code Assign(string name, string pipeline) =>
        Variable(name, pipeline, variable => assignments.Add($"{variable} = {pipeline}"));

    public Code Parameter(string name, object value) =>
        Variable(name, value, variable => parameters.Add($"[Parameter(Mandatory)] {variable}"));

    /// <summary>One variable per key, numbered where a name is taken.</summary>
    private Code Variable(string name, object key, Action<Code> declare)
    {
        if (variables.TryGetValue(key, out var known))
            return known;
        var variable = new Code($"${name}");
        for (int number = 2; variables.ContainsValue(variable); number++)
            variable = new Code($"${name}{number}");
        variables[key] = variable;
        declare(variable);
        return variable;
    }

    /// <summary>The value that all share, if there is one and it has this type.</summary>
    private static T? Shared<T>(IEnumerable<object?> values)
        where T : class => values.Distinct().ToList() is [T only] ? only : null;
}
