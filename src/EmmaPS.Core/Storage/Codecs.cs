namespace EmmaPS;

/// <summary>Everything that an analysis file can hold. A new model type joins with one line here.</summary>
internal static class Codecs
{
    /// <summary>The first that accepts an object saves it.</summary>
    public static IReadOnlyList<Codec> All { get; } =
    [
        new ColumnsCodec(),
        new TopologySelectionCodec(),
        new TopologyCodec(),
        new SourceFileCodec(),
        new FeaturePlanCodec(suitsFirstRelease: true),
        new FeaturePlanCodec(suitsFirstRelease: false),
        new ThinnedCodec(),
        new ImportedCodec(),
        new FeaturesCodec(),
        new SelectedCodec(),
        new JoinedCodec(),
        new InverseCodec(),
        new SmoothedCodec(),
        new ProjectedCodec(),
        new GatheredCodec(),
        new FramesCodec(),
        new DiscreteCodec(),
        new CovarianceCodec(isWeighted: false),
        new CovarianceCodec(isWeighted: true),
        new ProjectionCodec(),
        new ClusteringCodec(),
        new CountsCodec(),
        new MarkovModelCodec(),
        new GradSetsCodec(),
        new MppSetsCodec(),
        new SetsCodec(),
        new FluxCodec(),
        new HiddenModelCodec(),
        new MemoryModelCodec(),
        new SampledRunCodec(),
        new EnsembleCodec(),
        new TramCodec(),
        new MbarCodec(),
        new PotentialCodec(),
        new MarkovAnalysisCodec(),
    ];

    public static Codec? For(object value) => All.FirstOrDefault(codec => codec.Accepts(value));

    public static Codec? Named(string name) => All.FirstOrDefault(codec => codec.Name == name);

    /// <summary>Whether this is something that users hold and can save.</summary>
    public static bool IsItem(object value) => value.GetType().IsPublic && For(value) is not null;
}
