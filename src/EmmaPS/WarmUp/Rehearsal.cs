namespace EmmaPS.Commands;

/// <summary>
/// Runs the usual stages, in the order of their use, on every 20th frame of a run of the alanine dipeptide example.
/// That loads their types and compiles their code. It reads no file, and keeps nothing.
/// </summary>
internal static class Rehearsal
{
    private const double Confidence = 0.95;

    /// <param name="giveWay">Called every few milliseconds.</param>
    public static IEnumerable<MetastableSet> Run(Action giveWay)
    {
        var run = new RunContext(threadCount: 1) { GiveWay = giveWay };
        Trajectory Import(string name, Topology? atoms) =>
            new TrajectoryImport(new ImportRecord(), atoms, run).Open(1, _ => Embedded(name), concatenate: false)[0];

        Import("table.txt", null);
        new RunContext(threadCount: 2).For(2, _ => { });
        var coordinates = Import("ala2.xtc", TopologyFile.Read(Embedded("ala2.pdb"), run));
        coordinates.ToMatrix();
        var request = new FeatureRequest
        {
            BackboneTorsion = true,
            CosSin = true,
            Distance = "index 0 to 11",
        };
        var features = TrajectorySet.Of([new Featurizer(request).Apply(coordinates, run)]);
        var options = new ProjectionOptions { Dimension = 2 };
        var projection = Projection.Fit(ProjectionMethod.Tica, features, lag: 1, options, run);
        var clustering = new KMeans(20) { Seed = 1 }.Fit(projection.Trajectories, run);
        var counter = new TransitionCounter(clustering.DiscreteTrajectories);
        var sampled = new EstimationOptions { SampleCount = 4, Seed = 1 };
        var model = MarkovEstimation.Estimate(counter, lag: 1, CountMode.Effective, prior: 0, sampled, run);
        ImpliedTimescale.Of(model, wanted: 2, Confidence, run);
        return SetDescriptions.Rows(Pcca.Lump(model, 3, run), Confidence, run);
    }

    private static InputFile Embedded(string name)
    {
        using var stream = typeof(Rehearsal).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return InputFile.InMemory(name, bytes);
    }
}
