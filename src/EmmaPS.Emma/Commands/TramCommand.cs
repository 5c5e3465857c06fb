using System.Globalization;

namespace EmmaPS.Emma;

internal sealed class TramCommand()
    : Command(
        "Estimates the stationary distribution at each temperature from the data in the folders 0, 1, 2 and so on.",
        "mm_tram"
    )
{
    private static readonly Flag States = Flag.Required(
        "i",
        "<file>...",
        "Discrete trajectories: names or patterns within each numbered folder, or paths such as 0/traj.disctraj."
    );

    private static readonly Flag Energies = Flag.Required(
        "ie",
        "<file>...",
        "Their potential energies, in the same order."
    );

    private static readonly Flag Interval = Flag.Required(
        "discontinuityInterval",
        "<frames>",
        "The frames between two exchanges; without exchanges, the length of a file."
    );

    private static readonly Flag Temperatures = new(
        "kt",
        "<file>",
        "One kT per folder, in the unit of the energies; kt.dat by default."
    );

    private static readonly Flag StateCount = Flag.Required(
        "nstates",
        "<int>",
        "The number of states, which count from 0."
    );

    private static readonly Flag Output = Flag.Output(
        "o",
        "One line per temperature, with the probability of each state; by default on the screen."
    );

    public override IReadOnlyList<Flag> Flags => [States, Energies, Interval, Temperatures, StateCount, Output];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        int size = arguments.Integer(StateCount)!.Value;
        if (size > ReadLimits.States)
            throw Arguments.Misuse($"{StateCount} can be at most {ReadLimits.States:N0}.");
        var layout = new EnsembleFolder
        {
            DiscontinuityInterval = arguments.Integer(Interval),
            TimeStep = Timing.Frames,
        };
        string ktPath = job.Input(Temperatures, arguments.Text(Temperatures) ?? EnsembleFolder.KtName);
        double[] kts = EnsembleFolder.ReadKT(ktPath, run);
        var ensembles = layout.Read(
            kts,
            Pairs(ByFolder(job, States), ByFolder(job, Energies), kts.Length, ktPath),
            run
        );
        var trajectories = ensembles[0].Runs.Select(data => data.States);
        if (trajectories.FirstOrDefault(trajectory => trajectory.Labels.Max() >= size) is { } states)
        {
            throw EmmaException.Input(
                "InvalidState",
                $"'{states.Path}' has state {states.Labels.Max()}, but {StateCount} {size} allows only 0 to {size - 1}."
            );
        }

        var model = new Tram().Estimate(ensembles, run);
        if (model.StateCount < size)
        {
            run.Warn(
                "These states are not visited or not connected, and get the probability 0: "
                    + $"{Phrase.List(Enumerable.Range(0, size).Except(model.States))}."
            );
        }

        var rows = kts.Select((_, ensemble) => model.GetEquilibrium(ensemble))
            .Select(equilibrium => LabelledLayout.Spread(equilibrium.Index, equilibrium.Chain.Stationary, size));
        job.WriteOrPrint(Output, path => Table.Write(path, rows, run));
    }

    /// <summary>The flag's files by the number of their folder.</summary>
    private static ILookup<int, string> ByFolder(Job job, Flag flag)
    {
        // A bare name is looked for in every numbered folder.
        var patterns = job.Arguments[flag]
            .Select(name => Path.GetFileName(name) == name ? Path.Combine("#", name) : name);
        var paths = patterns.SelectMany(pattern => FilePattern.Require(flag, job.Folder, pattern, job.Run));
        return job.Protect([.. paths]).ToLookup(FolderNumber);
    }

    private static int FolderNumber(string path)
    {
        string? folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)));
        return int.TryParse(folder, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw EmmaException.Input(
                "EnsembleMismatch",
                $"'{path}' is not in a numbered folder, so its temperature is not known."
            );
    }

    private static List<(int Ensemble, string States, string Energies)> Pairs(
        ILookup<int, string> states,
        ILookup<int, string> energies,
        int count,
        string ktPath
    )
    {
        if (states.Concat(energies).FirstOrDefault(folder => folder.Key >= count) is { } extra)
        {
            throw EmmaException.Input(
                "EnsembleMismatch",
                $"'{ktPath}' has {Phrase.Count(count, "value")}, so there is no temperature for '{extra.First()}'."
            );
        }

        var folders = Enumerable.Range(0, count);
        foreach (int folder in folders)
        {
            if (states.Contains(folder) && states[folder].Count() == energies[folder].Count())
                continue;
            throw EmmaException.Input(
                "EnsembleMismatch",
                $"In folder {folder}, {States} matches {Phrase.Count(states[folder].Count(), "file")} and "
                    + $"{Energies} {energies[folder].Count():N0}. "
                    + $"Each temperature in '{ktPath}' needs trajectories, and one energy file for each."
            );
        }

        return
        [
            .. folders.SelectMany(folder =>
                states[folder].Zip(energies[folder], (labels, values) => (folder, labels, values))
            ),
        ];
    }
}
