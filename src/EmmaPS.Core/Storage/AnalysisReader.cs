using System.Text.Json;

namespace EmmaPS;

/// <summary>
/// Rebuilds the objects of one file in order. A link can only lead to an earlier one, so there are no cycles.
/// </summary>
internal sealed class AnalysisReader
{
    /// <summary>
    /// Far beyond any analysis, and far below what would overflow the stack when the links are followed.
    /// </summary>
    private const int MostStages = 200;

    private readonly List<int> depths = [];
    private int deepestLink;

    public AnalysisReader(AnalysisArchive archive, RunContext run)
    {
        Archive = archive;
        Run = run.Quiet();
        Warn = run.Warn;
        var root = archive.Manifest();
        Manifest = new SavedFields(root, AnalysisFile.ManifestName, this);
        if (root.ValueKind != JsonValueKind.Object || Manifest.OptionalText("format") != AnalysisFile.FormatName)
            throw archive.NotAnalysis($"its {AnalysisFile.ManifestName} is of another kind");
        int version = Manifest.Integer("version", 1);
        if (version > AnalysisFile.Version)
        {
            throw EmmaException.Input(
                "LaterFormat",
                $"'{archive.Path}' has format version {version}, and this EmmaPS reads up to version "
                    + $"{AnalysisFile.Version}. Update EmmaPS."
            );
        }
    }

    public AnalysisArchive Archive { get; }

    /// <summary>Quiet, since the warnings of each stage were given when it was computed.</summary>
    public RunContext Run { get; }

    /// <summary>For what was not known when the file was saved, and so must reach the user now.</summary>
    public Action<string> Warn { get; }

    public SavedFields Manifest { get; }

    public List<object> Objects { get; } = [];

    public void ReadObjects(AnalysisFile? basis)
    {
        foreach (var saved in Manifest.Groups("objects"))
        {
            Run.ThrowIfCancelled();
            deepestLink = 0;
            Objects.Add(Rebuild(saved, basis));
            saved.Require(deepestLink < MostStages, $"it has more than {MostStages} stages behind it");
            depths.Add(deepestLink + 1);
        }
    }

    public object Follow(int link)
    {
        deepestLink = Math.Max(deepestLink, depths[link]);
        return Objects[link];
    }

    public EmmaException Unknown(string what) =>
        EmmaException.Input(
            "LaterFormat",
            $"'{Archive.Path}' holds {what}, which this EmmaPS does not know. Update EmmaPS."
        );

    private static object Part(SavedFields saved)
    {
        object owner = saved.Link<object>("of");
        var parts = Codecs.For(owner)?.FindParts(owner).GetValueOrDefault(saved.Text("name"))
            ?? throw saved.Damaged("its model has no such part");
        return parts[saved.Integer("index", 0, parts.Count - 1)];
    }

    private object Rebuild(SavedFields saved, AnalysisFile? basis)
    {
        string type = saved.Text("type");
        if (type == AnalysisWriter.PartType)
            return Part(saved);
        if (type == AnalysisWriter.BasisType)
        {
            return basis?.Objects[saved.Integer("index", 0, basis.Objects.Count - 1)]
                ?? throw saved.Damaged("it refers to another file, but none is named");
        }

        var codec = Codecs.Named(type) ?? throw Unknown($"an object of type '{type}'");
        try
        {
            return codec.Load(saved);
        }
        catch (EmmaException failure) when (failure.Id is not ("DamagedFile" or "TooLarge" or "LaterFormat"))
        {
            // A stage refuses data that it could never have been made from.
            throw saved.Damaged(failure.Message);
        }
    }
}
