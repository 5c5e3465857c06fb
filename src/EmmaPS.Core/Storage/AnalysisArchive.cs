using System.IO.Compression;
using System.Numerics;
using System.Text.Json;

namespace EmmaPS;

/// <summary>The entries of an analysis file, each checked against its stated size and checksum.</summary>
internal sealed class AnalysisArchive : IDisposable
{
    /// <summary>1 GiB. The parser holds the text in one array, which cannot be twice as long.</summary>
    private const int MostManifestBytes = 1 << 30;

    private readonly Stream stream;
    private readonly RunContext run;
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];
    private readonly Dictionary<string, (Array Values, int[] Shape)> arrays = [];

    public AnalysisArchive(string path, RunContext run)
    {
        var file = InputFile.At(path);
        Path = path;
        this.run = run;
        if (!NpzArchive.Recognizes(file.Head(4)))
            throw NotAnalysis("it is not a zip archive");
        stream = File.OpenRead(path);
        try
        {
            foreach (var entry in Unzip("its zip directory", () => new ZipArchive(stream).Entries))
            {
                if (!entries.TryAdd(entry.FullName, entry))
                    throw Damaged("its zip directory", $"'{entry.FullName}' is there twice");
            }

            MemoryBudget.Require(
                entries.Values.Sum(entry => (double)(ulong)entry.Length),
                $"The content of '{path}'",
                "If that is not its real size, the file is damaged."
            );
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public JsonElement Manifest()
    {
        const string Name = AnalysisFile.ManifestName;
        if (!entries.TryGetValue(Name, out var entry))
            throw NotAnalysis($"it has no {Name}");

        // Parsed, the text takes several times its size.
        long limit = Math.Min(MostManifestBytes, MemoryBudget.Available / 8);
        if (entry.Length > limit)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"The {Name} of '{Path}' has {Phrase.Bytes(entry.Length)}, "
                    + $"and the limit is {Phrase.Bytes(limit)}. If that is not its real size, the file is damaged."
            );
        }

        return Read(entry, content =>
        {
            using var document = JsonDocument.Parse(
                content,
                new JsonDocumentOptions { AllowDuplicateProperties = false, MaxDepth = AnalysisFile.DeepestJson }
            );
            return document.RootElement.Clone();
        });
    }

    /// <summary>Null if there is no such array of this type.</summary>
    public (T[] Values, int[] Shape)? Array<T>(string name)
        where T : unmanaged, INumber<T>
    {
        if (!arrays.TryGetValue(name, out var array) && entries.TryGetValue($"{name}.npy", out var entry))
        {
            array = Read(entry, content => NpyArray.Read<T>(content, entry.FullName, run));
            arrays[name] = array;
        }

        return array.Values is T[] values ? (values, array.Shape) : null;
    }

    public void Verify()
    {
        foreach (var entry in entries.Values)
        {
            run.ThrowIfCancelled();
            Read(entry, content =>
            {
                content.CopyTo(Stream.Null);
                return true;
            });
        }
    }

    public EmmaException Damaged(string place, string fault) =>
        EmmaException.Input("DamagedFile", $"'{Path}' is damaged at {place}: {fault.TrimEnd('.')}.");

    public EmmaException NotAnalysis(string reason) =>
        EmmaException.Input("WrongFormat", $"'{Path}' is not an analysis file from Export-Analysis: {reason}.");

    public void Dispose() => stream.Dispose();

    private T Read<T>(ZipArchiveEntry entry, Func<Stream, T> read) => Unzip(entry.FullName, () =>
        {
            using var content = new CheckedEntry(entry);
            var result = read(content);
            content.RequireIntact();
            return result;
        });

    private T Unzip<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure
                    is InvalidDataException
                        or IOException
                        or NotSupportedException
                        or ArgumentException
                        or InvalidOperationException
                        or JsonException
                        or EmmaException
            )
        {
            throw Damaged(place, failure.Message);
        }
    }
}
