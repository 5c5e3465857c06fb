namespace EmmaPS.Emma;

/// <summary>
/// One call of a command: its arguments, the files that it reads, and what it writes and prints when it succeeds.
/// </summary>
internal sealed class Job : IDisposable
{
    private readonly Command command;
    private readonly Outputs outputs = new();
    private readonly List<string> printed = [];

    public Job(Command command, IEnumerable<string> tokens, string folder, RunContext run)
    {
        this.command = command;
        Arguments = new Arguments(command, tokens);
        Folder = folder;
        Run = run;
    }

    public Arguments Arguments { get; }

    public RunContext Run { get; }

    /// <summary>Where relative paths start.</summary>
    public string Folder { get; }

    public string FullPath(string path) => Outputs.StreamNamed(path) ?? Path.Combine(Folder, path);

    /// <summary>Checks every output file, so that a wrong name fails before the work and not after it.</summary>
    public void ReserveOutputs()
    {
        foreach (var flag in command.Flags.Where(flag => flag.IsOutput))
        {
            if (Arguments.Text(flag) is { } name)
                outputs.Reserve(FullPath(name));
        }
    }

    /// <summary>The existing file that one value of a flag names.</summary>
    public string Input(Flag flag, int value = 0) => Input(flag, Arguments[flag][value]);

    public string Input(Flag flag, string name)
    {
        string path = FullPath(name);
        return File.Exists(path) ? Protect([path])[0] : throw FilePattern.Missing(flag, path);
    }

    /// <summary>The files that the flag's names and patterns stand for.</summary>
    public IReadOnlyList<string> Inputs(Flag flag) =>
        Protect([.. Arguments[flag].SelectMany(pattern => FilePattern.Require(flag, Folder, pattern, Run))]);

    /// <summary>Records files as inputs, which no output may replace.</summary>
    public IReadOnlyList<string> Protect(IReadOnlyList<string> paths)
    {
        foreach (var (path, count) in paths.CountBy(Path.GetFullPath, AtomicFile.SameFile))
        {
            if (count > 1)
                Run.Warn($"'{path}' is named more than once, and is used each time.");
        }

        foreach (string path in paths)
            outputs.Protect(path);
        return paths;
    }

    /// <summary>
    /// If the flag is given, has <paramref name="write"/> fill its file, or the screen if it names none.
    /// </summary>
    public void Write(Flag flag, Action<string> write)
    {
        if (Arguments.Has(flag))
            WriteOrPrint(flag, write);
    }

    /// <summary>Has <paramref name="write"/> fill the flag's file, or else the screen.</summary>
    public void WriteOrPrint(Flag flag, Action<string> write) =>
        Write(Arguments.Text(flag) is { } name ? FullPath(name) : Outputs.Screen, write);

    /// <summary>Has <paramref name="write"/> fill the screen, and the flag's file if it names one.</summary>
    public void WriteAndPrint(Flag flag, Action<string> write)
    {
        if (Arguments.Text(flag) != Outputs.Screen)
            Write(flag, write);
        Write(Outputs.Screen, write);
    }

    /// <summary>Has <paramref name="write"/> fill a reserved file.</summary>
    public void Write(string path, Action<string> write) => printed.AddRange(outputs.Write(path, write));

    /// <summary>Checks a file whose name the command makes itself.</summary>
    public void Reserve(string path) => outputs.Reserve(path);

    /// <summary>The same for several, whose folders are created.</summary>
    public void ReserveInFolders(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            outputs.CreateFolder(Path.GetDirectoryName(path)!);
            outputs.Reserve(path);
        }
    }

    public void Print(string line) => printed.Add(line);

    /// <summary>The flag's seed, or a new one that is printed so that the run can be repeated.</summary>
    public int Seed(Flag flag)
    {
        int seed = RandomStream.SeedOrNew(Arguments.Integer(flag, int.MinValue));
        if (!Arguments.Has(flag))
            Print($"# {flag} {seed}");
        return seed;
    }

    /// <summary>Puts the files in place and returns the lines for the screen.</summary>
    public IReadOnlyList<string> Finish()
    {
        Run.ThrowIfCancelled();
        outputs.Commit();
        return printed;
    }

    public void Dispose() => outputs.Dispose();
}
