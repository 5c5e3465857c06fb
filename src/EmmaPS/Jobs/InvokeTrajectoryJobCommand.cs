using System.Text.Json.Nodes;

namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "TrajectoryJob", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(object))]
public sealed class InvokeTrajectoryJobCommand : ImportCommand
{
    private const string DefaultWorkFolder = "EmmaPS-jobs";

    /// <summary>Enough to spread over a cluster, and well within Slurm's default limit on an array.</summary>
    private const int DefaultSlurmShards = 100;

    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    /// <summary>
    /// Second, because PowerShell would run a script block in this place to get the path of each piped file.
    /// </summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    [Alias("Args")]
    public object?[]? ArgumentList { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? ShardCount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WorkFolder { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter Slurm { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Partition { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? TimeLimit { get; set; }

    [Parameter]
    [ValidateRange(256L << 20, 1L << 50)]
    [WholeNumberArgument]
    public long? Memory { get; set; }

    [Parameter]
    [ValidateRange(1, 4096)]
    [WholeNumberArgument]
    public int? CoreCount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] SlurmOption { get; set; } = [];

    private SlurmOptions Options => new(Partition, SlurmTime, Memory, CoreCount, ThrottleLimit, SlurmOption);

    private string? SlurmTime =>
        Inputs.Bare(TimeLimit) is TimeSpan span
            ? $"{Math.Max(1, Math.Ceiling(span.TotalMinutes))}"
            : TimeLimit?.ToString();

    private protected override void Begin()
    {
        foreach (string parameter in new[] { nameof(Partition), nameof(TimeLimit), nameof(SlurmOption) })
            OptionCheck.RequireEffect(IsBound(parameter), parameter, Slurm, "-Slurm");
        Options.Validate();
    }

    private protected override void Import(IReadOnlyList<string> paths)
    {
        if (paths.Count == 0)
        {
            throw EmmaException.Input(
                "NoInput",
                "No files came in. Check the earlier stages and filters of the pipeline."
            );
        }

        List<object> items = [];
        JsonNode values = ShardWorker.Request(
            JobScript.Of(ScriptBlock, SessionState),
            ArgumentList ?? [],
            SessionState.Path.CurrentFileSystemLocation.ProviderPath,
            new PackedValues(items)
        );
        string root = this.FullPath(WorkFolder ?? DefaultWorkFolder);
        int defaultCount = Slurm ? DefaultSlurmShards : Environment.ProcessorCount;
        var shards = Run(_ => Shard.Split([.. paths.Select(FileVersion.Of)], ShardCount ?? defaultCount));
        var (folder, request) = Run(run => JobFolder.Create(root, items, values, run));
        using (folder.Lock())
        {
            // Disposed on this thread, so that after Ctrl+C the workers are stopped before the prompt returns.
            using (var runner = Runner(folder))
                Run(run => runner.Complete(shards, Force, run));
            foreach (var shard in shards)
                Write(shard, Run(run => AnalysisFile.Read(folder.ResultPath(shard.Name), run, request)));
        }
        if (WorkFolder is not null)
            return;
        Directory.Delete(folder.Path, recursive: true);
        if (!Directory.EnumerateFileSystemEntries(root).Any())
            Directory.Delete(root);
    }

    private ShardRunner Runner(JobFolder folder)
    {
        string[] worker = ShardWorker.CommandLine($"{GetVariableValue("PSHOME")}");
        return Slurm
            ? new SlurmRunner(folder, worker, Options)
            : new LocalRunner(folder, worker, ThrottleLimit, CoreCount, Memory);
    }

    private void Write(Shard shard, AnalysisFile result)
    {
        foreach (object? value in ShardWorker.Output(result))
        {
            if (value is WarningRecord warning)
                WriteWarning($"Shard {shard.Index}: {warning.Message}");
            else
                WriteObject(value);
        }
    }
}
