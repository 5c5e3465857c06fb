namespace EmmaPS;

/// <summary>What an analysis has made and chosen so far. It is kept when a later stage finds too few data.</summary>
internal sealed class AnalysisLog(DataExtent extent, int seed, int? givenLag, RunContext run)
{
    private readonly List<AnalysisChoice> choices = [];

    public DataExtent Extent => extent;

    public int Seed => seed;

    /// <summary>The model's lag in frames, if the user gave it.</summary>
    public int? GivenLag => givenLag;

    public AnalysisStages Stages { get; set; } = new();

    public CrossValidatedScore[] ClusterScores { get; set; } = [];

    public Evidence Evidence { get; } = new(extent);

    public IReadOnlyList<AnalysisChoice> Choices => choices;

    public void Record(AnalysisChoice choice)
    {
        choices.Add(choice);
        run.Note($"{choice.Name}: {choice.Value}. {choice.Reason}");
    }
}
