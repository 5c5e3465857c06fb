namespace EmmaPS.Commands;

/// <summary>
/// A cmdlet that reads files. Wildcard matches and piped files are taken in natural order, a typed list as it stands.
/// </summary>
public abstract class ImportCommand : ParallelCommand
{
    private readonly List<string> files = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public virtual string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    private protected abstract void Import(IReadOnlyList<string> paths);

    private protected sealed override void Receive() =>
        files.AddRange(
            ParameterSetName == nameof(LiteralPath)
                ? LiteralPath.Select(this.ExistingFile)
                : Path.SelectMany(this.MatchingFiles)
        );

    private protected sealed override void End()
    {
        if (MyInvocation.ExpectingInput)
            files.Sort(NaturalOrder.Instance);
        WarnOfRepeats();
        Import(files);
    }

    private void WarnOfRepeats()
    {
        var repeated = files
            .GroupBy(AtomicFile.RealPath, AtomicFile.SameFile)
            .Where(copies => copies.Count() > 1)
            .Select(copies => $"'{copies.Key}' ({copies.Count()} times)")
            .ToList();
        if (repeated.Count > 0)
        {
            WriteWarning(
                $"{Phrase.Count(repeated.Count, "file is", "files are")} named more than once: "
                    + $"{Phrase.List(repeated)}. Every copy is kept, so the same data count as independent, "
                    + "and error bars come out too narrow."
            );
        }
    }

    private protected string OneFile(string pattern, string parameter) =>
        this.MatchingFiles(pattern).ToList() switch
        {
            [var only] => only,
            var several => throw EmmaException.Argument(
                "AmbiguousPath",
                $"-{parameter} takes one file, but '{pattern}' matches "
                    + $"{Phrase.List(several.Select(System.IO.Path.GetFileName))}."
            ),
        };
}
