using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel;
using System.Management.Automation.Language;
using System.Text.Json.Nodes;

namespace EmmaPS.Commands;

/// <summary>The worker's side of Invoke-TrajectoryJob. It is public only so that Start-Shard.ps1 can use it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ShardWorker
{
    private readonly ConcurrentDictionary<string, FileVersion> read = new();
    private readonly RunContext run = new();
    private readonly JobFolder folder;
    private readonly AnalysisFile request;
    private readonly string shard;

    public ShardWorker(string taskList, int task)
    {
        folder = new JobFolder(Path.GetDirectoryName(taskList)!);
        (shard, Files) = JobFolder.ReadTask(taskList, task);
        request = AnalysisFile.Read(folder.RequestPath, run);
        var values = request.Attachment!;
        var packed = new PackedValues([.. request.Items]);
        Location = (string)values["location"]!;
        Script = ScriptBlock.Create((string)values["script"]!);
        Arguments = (object?[])packed.Unpack(values["arguments"])!;
        Variables = (Hashtable)packed.Unpack(values["variables"])!;
        foreach (string file in Files)
            Record(file);
        InputFile.Opening += Record;
    }

    public IReadOnlyList<string> Files { get; }

    public string Location { get; }

    public ScriptBlock Script { get; }

    public IReadOnlyList<object?> Arguments { get; }

    public Hashtable Variables { get; }

    /// <summary>
    /// Piping the files to a block that does not read them would be an error if it has cmdlet binding.
    /// </summary>
    public bool ReadsPipeline =>
        Script.Ast is ScriptBlockAst { ProcessBlock: not null }
        || Script.Ast.Find(IsInputVariable, searchNestedScriptBlocks: false) is not null;

    /// <summary>The program and arguments that start a worker with this PowerShell and this module.</summary>
    internal static string[] CommandLine(string powerShellHome)
    {
        string host = Environment.ProcessPath!;
        string script = Path.Combine(Path.GetDirectoryName(typeof(ShardWorker).Assembly.Location)!, "Start-Shard.ps1");
        string[] program = Path.GetFileNameWithoutExtension(host) switch
        {
            "dotnet" => [host, Path.Combine(powerShellHome, "pwsh.dll")],
            "pwsh" => [host],
            _ => [Path.Combine(powerShellHome, OperatingSystem.IsWindows() ? "pwsh.exe" : "pwsh")],
        };
        return [.. program, "-NoLogo", "-NoProfile", "-NonInteractive", "-File", script];
    }

    /// <summary>Everything that a result depends on, apart from the files that the worker reads.</summary>
    internal static JsonObject Request(JobScript script, object?[] arguments, string location, PackedValues packed) =>
        new()
        {
            ["build"] = $"{typeof(Trajectory).Module.ModuleVersionId} {typeof(ShardWorker).Module.ModuleVersionId}",
            ["location"] = location,
            ["script"] = script.Text,
            ["arguments"] = packed.Pack(arguments),
            ["variables"] = packed.Pack(script.Variables),
        };

    /// <summary>The output of a shard, with its warnings as <see cref="WarningRecord"/>s.</summary>
    internal static object?[] Output(AnalysisFile result)
    {
        var values = result.Attachment!["values"]!;
        return
        [
            .. values["warnings"]!.AsArray().Select(warning => new WarningRecord((string)warning!)),
            .. (object?[])new PackedValues([.. result.Items]).Unpack(values["output"])!,
        ];
    }

    public void Save(object?[] output)
    {
        List<object> items = [];
        var values = new JsonObject
        {
            ["output"] = new PackedValues(items).Pack(output.Where(value => Inputs.Bare(value) is not WarningRecord)),
            ["warnings"] = AnalysisWriter.List(
                output.Select(Inputs.Bare).OfType<WarningRecord>().Select(warning => warning.Message)
            ),
        };
        folder.WriteResult(shard, request, items, values, read.Values, run);
    }

    private static bool IsInputVariable(Ast node) =>
        node is VariableExpressionAst variable
        && variable.VariablePath.UserPath.Equals("input", StringComparison.OrdinalIgnoreCase);

    private void Record(string path) => read.GetOrAdd(path, FileVersion.Of);
}
