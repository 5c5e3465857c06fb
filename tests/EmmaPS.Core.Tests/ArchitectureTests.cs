using System.Text.RegularExpressions;

namespace EmmaPS.Tests;

public partial class ArchitectureTests
{
    /// <summary>The folders of EmmaPS.Core in the order that data flows; docs/architecture.md describes them.</summary>
    private static readonly string[] Layers =
    [
        "Execution",
        "Numerics",
        "Trajectories",
        "Formats",
        "Structure",
        "Features",
        "Projection",
        "Clustering",
        "Counting",
        "Markov",
        "Metastability",
        "Pathways",
        "Simulation",
        "Landscape",
        "Observables",
        "Ensembles",
        "Hidden",
        "Memory",
        "Validation",
        "Sampling",
        "Interpretation",
        "Analysis",
        "Scripts",
        "Figures",
        "Storage",
        "Jobs",
    ];

    [Fact]
    public void AFolderUsesOnlyEarlierOnes()
    {
        string core = Path.Combine(Sample.Root, "src", "EmmaPS.Core");
        var files = Directory
            .GetFiles(core, "*.cs", SearchOption.AllDirectories)
            .Select(path =>
            {
                string name = Path.GetRelativePath(core, path);
                return (
                    Name: name,
                    Layer: Array.IndexOf(Layers, name.Split(Path.DirectorySeparatorChar)[0]),
                    Code: Prose().Replace(File.ReadAllText(path), "")
                );
            })
            .ToList();
        Assert.DoesNotContain(files, file => file.Layer < 0);
        var home = files
            .SelectMany(file =>
                Declaration().Matches(file.Code).Select(match => (Type: match.Groups[1].Value, file.Layer))
            )
            .GroupBy(entry => entry.Type)
            .ToDictionary(group => group.Key, group => group.Min(entry => entry.Layer));
        var upward = files.SelectMany(file =>
            TypeName()
                .Matches(file.Code)
                .Where(match => home.GetValueOrDefault(match.Value) > file.Layer)
                .Select(match => $"{file.Name} uses {match.Value}")
        );
        Assert.Empty(upward.Distinct());
    }

    [GeneratedRegex(
        """//.*|"(?:[^"\\\n]|\\.)*"|(?<=enum \w+\s*)\{[^}]*\}(?#comments, strings and the members of enums)"""
    )]
    private static partial Regex Prose();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|record|interface|enum) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+")]
    private static partial Regex TypeName();
}
