using System.Text.Json;

namespace EmmaPS.Tests;

/// <summary>These go through all options by their types, so a new option is tested with no change here.</summary>
public class FeatureOptionTests
{
    private static readonly FeatureRequest Everything = FeatureOption.Request(option => Example(option).Value);

    [Fact]
    public void EveryOptionComesBackFromAFile()
    {
        using var folder = new TemporaryFolder();
        var run = new RunContext();
        var frames = Molecule.Ala2Run(stride: 2000);
        var torsions = (FeatureFrames)frames.Features(new FeatureRequest { BackboneTorsion = true }).Frames;
        var plan = new FeaturePlan(new FeatureScope(Everything, frames.Topology!, default, run), torsions.Plan.Atoms);
        AnalysisFile.Write(folder["a.emma"], [plan.Apply(frames, run)], run);

        var copy = (Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0];
        Assert.Equal(
            JsonSerializer.Serialize(Everything),
            JsonSerializer.Serialize(((FeatureFrames)copy.Frames).Request)
        );
    }

    [Fact]
    public void EveryOptionIsWrittenToTheScript()
    {
        var expected = FeatureOption.All.Select(option => $"{option.Name} {Example(option).Text}".TrimEnd());
        Assert.Equal(["Get-Feature", .. expected], StageCommands.Features(Everything, "folded.pdb").Split(" -"));
        Assert.Equal("Get-Feature -Rmsd 'all'", StageCommands.Features(new FeatureRequest { Rmsd = "all" }, null));
    }

    [Theory]
    [InlineData(nameof(LaterOptions.Flag), "{}", true)]
    [InlineData(nameof(LaterOptions.Flag), """{"flag":false}""", false)]
    [InlineData(nameof(LaterOptions.Weighting), "{}", "equal")]
    [InlineData(nameof(LaterOptions.Weighting), """{"weighting":null}""", null)]
    [InlineData(nameof(LaterOptions.Selection), "{}", null)]
    public void OnlyAFileFromBeforeAnOptionGetsItsOlderValue(string name, string json, object? expected)
    {
        var option = new FeatureOption(typeof(LaterOptions).GetProperty(name)!);
        var saved = new SavedFields(JsonElement.Parse(json), "features", reader: null!);
        Assert.Equal(expected, FeatureOptionFields.Read(option, saved));
    }

    /// <summary>A value that is not the default, and how PowerShell writes it.</summary>
    private static (object Value, string Text) Example(FeatureOption option)
    {
        string name = option.Name;
        (object Value, string Text)[] examples =
        [
            (true, ""),
            (2, "2"),
            (0.5, "0.5"),
            (name, $"'{name}'"),
            (new List<int> { 1, 2 }.ToArray(), "1, 2"),
            (new[] { name, "b" }, $"'{name}', 'b'"),
            (new string[][] { [name], ["b", "c"] }, $"@(@('{name}'), @('b', 'c'))"),
            (ReferenceStructure.Of(Molecule.Ala2), "'folded.pdb'"),
        ];
        return examples.Single(example => example.Value.GetType() == option.Type);
    }

    private sealed record LaterOptions(
        [property: InOlderFiles(true)] bool Flag,
        [property: InOlderFiles("equal")] string? Weighting,
        string? Selection
    );
}
