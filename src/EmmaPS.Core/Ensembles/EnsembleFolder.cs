using System.Globalization;

namespace EmmaPS;

/// <summary>
/// The TRAM layout of the EMMA manual: folders 0, 1, 2 and so on with discrete trajectories and their potential
/// energies, and kt.dat with one kT per folder.
/// </summary>
internal sealed record EnsembleFolder
{
    public const string KtName = "kt.dat";

    /// <summary>File names or wildcard patterns within each numbered folder; by default those of the manual.</summary>
    public IReadOnlyList<string> StateFiles { get; init; } = ["*disctraj", "*.distrj", "*.discstraj"];

    public IReadOnlyList<string> EnergyFiles { get; init; } = ["*.pot", "*.ascii"];

    /// <summary>The column of the energy files, where they have several.</summary>
    public string? EnergyColumn { get; init; }

    /// <summary>kt.dat in the folder by default.</summary>
    public string? KtPath { get; init; }

    public int? DiscontinuityInterval { get; init; }

    public Timing? TimeStep { get; init; }

    /// <summary>Writes the <see cref="Files"/>, and gives their paths.</summary>
    public static List<string> Write(
        string folder,
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        RunContext run,
        string stateFile = "traj.disctraj",
        string energyFile = "traj.pot"
    )
    {
        var files = Files(folder, ensembles, run, stateFile, energyFile).ToList();
        foreach (var (path, write) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            write(path);
        }

        return [.. files.Select(file => file.Path)];
    }

    /// <summary>
    /// The files of ensembles at several temperatures that have one whole run each, with what writes each file.
    /// </summary>
    public static IEnumerable<(string Path, Action<string> Write)> Files(
        string folder,
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        RunContext run,
        string stateFile,
        string energyFile
    )
    {
        foreach (var (index, data) in ensembles.Select(ensemble => ensemble.Stretches[0].Run).Index())
        {
            yield return (Path.Combine(Numbered(folder, index), stateFile), path =>
                StateFile.WriteText(path, data.States.Labels, run)
            );
            yield return (Path.Combine(Numbered(folder, index), energyFile), path =>
                MatrixFile.WriteVector(path, data.Data.Values.Values, run)
            );
        }

        // Written last, so that a new folder cannot be read before it is whole.
        yield return (Path.Combine(folder, KtName), path =>
            MatrixFile.WriteVector(path, ensembles.Select(ensemble => ensemble.KT), run)
        );
    }

    public static double[] ReadKT(string path, RunContext run)
    {
        double[] kts = MatrixFile.ReadVector(path, run);
        double lowest = kts.Min();
        return lowest > 0
            ? kts
            : throw EmmaException.Input("InvalidTemperature", $"'{path}' holds {lowest}, but kT must be above zero.");
    }

    public ThermodynamicEnsemble[] Read(string folder, RunContext run)
    {
        double[] kts = ReadTemperatures(folder, run);
        return Read(
            kts,
            [
                .. kts.SelectMany(
                    (_, ensemble) =>
                        Pairs(Numbered(folder, ensemble)).Select(pair => (ensemble, pair.States, pair.Energies))
                ),
            ],
            run
        );
    }

    /// <summary>The same from files that the caller has paired.</summary>
    public ThermodynamicEnsemble[] Read(
        double[] kts,
        IReadOnlyList<(int Ensemble, string States, string Energies)> files,
        RunContext run
    )
    {
        var runs = run.Map("Reading files", files.Count, i => ReadRun(files[i].States, files[i].Energies, run));
        if (DiscontinuityInterval is null)
        {
            run.Warn(
                "Without -DiscontinuityInterval each file counts as unbroken dynamics. "
                    + "If replicas were exchanged, give the number of frames between exchanges; "
                    + "if not, the length of a file."
            );
        }

        return ThermodynamicEnsemble.Divide(
            [.. kts.Select(kt => new TemperatureBias(kt))],
            runs,
            (index, _) => files[index].Ensemble,
            DiscontinuityInterval
        );
    }

    private static string Numbered(string folder, int ensemble) =>
        Path.Combine(folder, ensemble.ToString(CultureInfo.InvariantCulture));

    private static List<string> Matches(string folder, IReadOnlyList<string> patterns) =>
        [
            .. patterns
                .SelectMany(pattern =>
                    Directory.GetFiles(folder, pattern, new EnumerationOptions()).Order(NaturalOrder.Instance)
                )
                .Distinct(),
        ];

    private SampledRun ReadRun(string statePath, string energyPath, RunContext run)
    {
        var trajectories = StateFile.Read(InputFile.At(statePath), new ImportRecord { TimeStep = TimeStep }, run);
        if (trajectories is not [var states])
        {
            throw EmmaException.Input(
                "SeveralTables",
                $"'{statePath}' holds several arrays, but one is needed. Save each in a file of its own."
            );
        }

        var energies = FrameTable.Read(energyPath, EnergyColumn is null ? null : [EnergyColumn], run);
        return new SampledRun(states, energies.RequireStepOf(states)).RequirePotentialEnergy();
    }

    private double[] ReadTemperatures(string folder, RunContext run)
    {
        string path = KtPath ?? Path.Combine(folder, KtName);
        if (!Directory.Exists(folder))
            throw EmmaException.NotFound("FolderNotFound", $"Cannot find the folder '{folder}'.");
        if (!File.Exists(path))
        {
            throw EmmaException.NotFound(
                "FileNotFound",
                $"Cannot find '{path}', the file with one kT for each of the folders 0, 1, 2 and so on."
            );
        }

        double[] kts = ReadKT(path, run);
        string[] found =
        [
            .. Directory
                .GetDirectories(folder)
                .Select(entry => Path.GetFileName(entry))
                .Where(name => name.All(char.IsAsciiDigit))
                .Order(NaturalOrder.Instance),
        ];
        return found.SequenceEqual(kts.Select((_, ensemble) => Numbered("", ensemble)))
            ? kts
            : throw EmmaException.Input(
                "EnsembleMismatch",
                $"'{path}' has {Phrase.Count(kts.Length, "value")}, so '{folder}' needs the folders 0 to "
                    + $"{kts.Length - 1}. It has {(found.Length == 0 ? "none" : Phrase.List(found, 20))}."
            );
    }

    /// <summary>Files are paired by name where all differ only in their ending, and otherwise by their order.</summary>
    private IEnumerable<(string States, string Energies)> Pairs(string folder)
    {
        List<string> states = Matches(folder, StateFiles);
        List<string> energies = [.. Matches(folder, EnergyFiles).Except(states)];
        if (states.Count == 0 || states.Count != energies.Count)
        {
            throw EmmaException.Input(
                "EnsembleMismatch",
                $"'{folder}' has {Phrase.Count(states.Count, "discrete trajectory", "discrete trajectories")} "
                    + $"({Phrase.List(StateFiles)}) and "
                    + $"{Phrase.Count(energies.Count, "energy file")} ({Phrase.List(EnergyFiles)}). "
                    + "It needs one energy file for each trajectory."
            );
        }

        var byStem = energies.ToLookup(Path.GetFileNameWithoutExtension);
        string?[] namesakes =
        [
            .. states.Select(path => byStem[Path.GetFileNameWithoutExtension(path)].FirstOrDefault()),
        ];
        if (namesakes.OfType<string>().Distinct().Count() == states.Count)
            return states.Zip(namesakes.OfType<string>());
        int crossed = Enumerable
            .Range(0, states.Count)
            .FirstOrDefault(i => namesakes[i] is not null && namesakes[i] != energies[i], -1);
        return crossed < 0
            ? states.Zip(energies)
            : throw EmmaException.Input(
                "EnsembleMismatch",
                $"By its name '{states[crossed]}' goes with '{namesakes[crossed]}', "
                    + $"but by its order with '{energies[crossed]}'. "
                    + "Give each pair of files one name with two endings."
            );
    }
}
