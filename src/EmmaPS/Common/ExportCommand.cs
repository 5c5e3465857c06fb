namespace EmmaPS.Commands;

/// <summary>
/// A cmdlet that gathers its input and writes files. Its Cmdlet attribute sets SupportsShouldProcess.
/// </summary>
public abstract class ExportCommand : ParallelCommand
{
    private readonly List<PSObject> gathered = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>Taken literally: no character is a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected abstract void Export(IReadOnlyList<PSObject> inputs, string path);

    /// <summary>The inputs in one pipeline record, or in the whole of -InputObject.</summary>
    private protected virtual IEnumerable<PSObject> Unpack(PSObject[] record) => record;

    private protected sealed override void Receive() => gathered.AddRange(Unpack(InputObject));

    private protected sealed override void End()
    {
        if (gathered.Count == 0)
            throw EmmaException.Input("NoInput", $"Nothing came in, so '{Path}' was not written.");
        Export(gathered, this.FullPath(Path));
    }

    private protected bool NamesFolder(string path) => Directory.Exists(path) || Path[^1] is '/' or '\\';

    /// <summary>Whether the path cannot become a folder, since it is a file or is named like one.</summary>
    private protected bool NamesFile(string path) =>
        File.Exists(path) || (!NamesFolder(path) && DataExtensions.NamesFile(path));

    /// <summary>
    /// Checks every path against -NoClobber and the <paramref name="sources"/> that the output is made from, then calls
    /// <paramref name="write"/> with the position of each one that -WhatIf allows. That must use
    /// <see cref="AtomicFile"/>.
    /// </summary>
    private protected void WriteFiles(
        IReadOnlyList<string> paths,
        IReadOnlyList<string?> sources,
        Action<int, RunContext> write
    )
    {
        AtomicFile.RequireNotInput(paths, sources);
        foreach (string path in paths)
        {
            if (NoClobber && File.Exists(path))
                throw EmmaException.Argument("FileExists", $"'{path}' exists, and -NoClobber keeps it.");
        }

        foreach (var (index, path) in paths.Index())
        {
            if (!ShouldProcess(path, "Write file"))
                continue;
            Run(run => write(index, run));
            if (PassThru)
                WriteObject(new FileInfo(path));
        }
    }
}
