namespace EmmaPS.Emma;

/// <summary>One command of the EMMA 1.4 manual: its flags, and how they become calls into the core.</summary>
/// <param name="names">Its name, then the other spellings of the manual.</param>
internal abstract class Command(string summary, params string[] names)
{
    public static IReadOnlyList<Command> All { get; } =
    [
        new GenerateCommand(),
        new TicaCommand(),
        new ProjectCommand(),
        new AcfCommand(),
        new ClusterCommand(),
        new AssignCommand(),
        new ConnectivityCommand(),
        new TimescalesCommand(),
        new EstimateCommand(),
        new SamplingCommand(),
        new AnalysisCommand(),
        new PccaCommand(),
        new ChapmanCommand(),
        new TptCommand(),
        new ObservablesCommand(),
        new RemdCommand(),
        new TramCommand(),
    ];

    public IReadOnlyList<string> Names => names;

    public abstract IReadOnlyList<Flag> Flags { get; }

    public static Command? Named(string name) =>
        All.FirstOrDefault(known => known.Names.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>Runs a command, which writes all of its files or none, and returns the lines for the screen.</summary>
    /// <param name="folder">Where relative paths start.</param>
    public static IReadOnlyList<string> Execute(
        string name,
        IReadOnlyList<string> tokens,
        string folder,
        RunContext run
    )
    {
        var command = Named(name);
        if (command is null)
        {
            string names = string.Join(", ", All.Select(known => known.Names[0]));
            throw Arguments.Misuse($"There is no such command. There are: {names}.");
        }

        if (tokens.Any(token => token is "-h" or "-help" or "--help" or "-?" or "/?"))
            return [.. command.Usage(name)];
        run.Spelling = command.Spell;
        try
        {
            using var job = new Job(command, tokens, folder, run);
            job.ReserveOutputs();
            command.Run(job);
            return job.Finish();
        }
        catch (EmmaException failure)
        {
            throw failure.Reworded(failure.Wording.In(run.Spelling));
        }
    }

    /// <summary>The flag that a name stands for at this place of the command line.</summary>
    public virtual Flag Interpret(Flag named, Flag? previous, Arguments earlier) => named;

    public IEnumerable<string> Usage(string name)
    {
        string required = string.Concat(Flags.Where(flag => flag.IsRequired).Select(flag => $" {flag.Form}"));
        int width = Flags.Max(flag => flag.Form.Length);
        return
        [
            $"Usage: {name}{required} [flags]",
            summary,
            "",
            .. Flags.Select(flag => $"  {flag.Form.PadRight(width)}  {flag.Help}"),
        ];
    }

    protected abstract void Run(Job job);
}
