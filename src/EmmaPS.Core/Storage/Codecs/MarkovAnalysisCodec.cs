using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace EmmaPS;

/// <summary>Links to the stages, and the rows under the names of their properties.</summary>
internal sealed class MarkovAnalysisCodec() : Codec<MarkovAnalysis>("markov-analysis")
{
    private static readonly JsonSerializerOptions Rows = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    protected override JsonObject Write(MarkovAnalysis value, AnalysisWriter writer) =>
        new()
        {
            ["features"] = writer.Links(value.Features),
            ["projection"] = writer.Link(value.Projection),
            ["clustering"] = writer.Link(value.Clustering),
            ["discreteTrajectories"] = writer.Links(value.DiscreteTrajectories),
            ["model"] = writer.Link(value.Model),
            ["sets"] = writer.Link(value.MetastableSets),
            ["finerSets"] = writer.Link(value.FinerSets),
            ["findings"] = JsonSerializer.SerializeToNode(value.Findings, Rows),
        };

    protected override MarkovAnalysis Read(SavedFields saved)
    {
        var stages = new AnalysisStages
        {
            Features = saved.Links<Trajectory>("features"),
            Projection = saved.OptionalLink<Projection>("projection"),
            Clustering = saved.OptionalLink<Clustering>("clustering"),
            States = saved.Links<DiscreteTrajectory>("discreteTrajectories"),
            Model = saved.OptionalLink<MarkovModel>("model"),
            Sets = saved.OptionalLink<MetastableSets>("sets"),
            FinerSets = saved.OptionalLink<MppSets>("finerSets"),
        };
        var findings = ReadFindings(saved);
        object[][] lists =
        [
            findings.Checks,
            findings.Choices,
            findings.ClusterScores,
            findings.LagScan,
            findings.Timescales,
            findings.ChapmanKolmogorov,
        ];
        saved.Require(lists.All(rows => rows.All(row => row is not null)), "one of its rows is empty");
        saved.Require(
            stages.Features.Length + stages.States.Length > 0
                && (stages.Sets is null || stages.Sets.Model == stages.Model),
            "its stages do not belong together"
        );
        saved.Require(
            stages.Model?.StateCount > 1 == findings.Timescales.Length > 0
                && findings.LagScan.All(row => row.Lag > 0 && stages.States.Length > 0),
            "its timescales are not those of its stages"
        );
        return new MarkovAnalysis(stages, findings);
    }

    private static AnalysisFindings ReadFindings(SavedFields saved)
    {
        try
        {
            return saved.Node("findings").Deserialize<AnalysisFindings>(Rows)
                ?? throw saved.Damaged("'findings' is missing");
        }
        catch (JsonException failure)
        {
            throw saved.Damaged($"'findings' has a missing or wrong value at {failure.Path}");
        }
    }
}
