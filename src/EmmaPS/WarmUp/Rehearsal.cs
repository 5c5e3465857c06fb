namespace EmmaPS.Commands;

/// <summary>
/// The usual stages, on every 20th frame of a run of the alanine dipeptide example. Running one loads its types and
/// compiles its code. It takes one thread, and reads no file.
/// </summary>
internal sealed class Rehearsal
{
    private const double Confidence = 0.95;
    private const int StateCount = 20;

    private static readonly Stage Features = rehearsal => rehearsal.Featurize();
    private static readonly Stage Components = rehearsal => rehearsal.Project();
    private static readonly Stage Clusters = rehearsal => rehearsal.Cluster();
    private static readonly Stage Model = rehearsal => rehearsal.Estimate();
    private static readonly Stage Sets = rehearsal => rehearsal.Lump();
    private static readonly Stage NearestStructures = rehearsal => rehearsal.CompareStructures();

    private readonly RunContext run = new(threadCount: 1);
    private readonly Dictionary<Stage, object> results = [];
    private readonly Trajectory coordinates;

    /// <summary>Reads a table and a trajectory, as nearly every analysis does first.</summary>
    public Rehearsal()
    {
        Import("table.txt", null);

        // The stages run on one thread, which leaves out the code that starts others.
        new RunContext(threadCount: 2).For(2, _ => { });
        coordinates = Import("ala2.xtc", TopologyFile.Read(Embedded("ala2.pdb"), run));
        coordinates.ToMatrix();
    }

    public delegate object Stage(Rehearsal rehearsal);

    /// <summary>In the usual order of use.</summary>
    public static Stage[] Stages => [Features, Components, Clusters, Model, Sets, NearestStructures];

    /// <summary>The stage that a command is about to need, if there is time to rehearse it.</summary>
    public static Stage? StageFor(PSCmdlet command) =>
        command switch
        {
            ImportDiscreteTrajectoryCommand => Sets,

            // The first command of a pipeline starts at once, but the others wait for their input.
            { MyInvocation.PipelinePosition: 1 } => null,
            GetFeatureCommand => Features,
            ProjectionCommand => Components,
            InvokeKMeansCommand => Clusters,
            CountingCommand or GetImpliedTimescaleCommand or InvokePccaCommand => Sets,
            ConvertToDiscreteTrajectoryCommand { Metric: ClusterMetric.MinRmsd } => NearestStructures,
            _ => null,
        };

    /// <summary>Runs the stage, and those that it needs, unless they have run.</summary>
    public object Result(Stage stage)
    {
        if (!results.ContainsKey(stage))
            results[stage] = stage(this);
        return results[stage];
    }

    private static InputFile Embedded(string name)
    {
        using var stream = typeof(Rehearsal).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return InputFile.InMemory(name, bytes);
    }

    /// <summary>Labels for a model, where no clusters are wanted.</summary>
    private static DiscreteTrajectory RandomLabels()
    {
        var random = new RandomStream(seed: 1);
        var labels = new int[StateCount * StateCount];
        for (int frame = 0; frame < labels.Length; frame++)
            labels[frame] = random.Next(StateCount);
        return new DiscreteTrajectory("random", labels, Timing.Frames);
    }

    private Trajectory Import(string name, Topology? atoms) =>
        new TrajectoryImport(new ImportRecord(), atoms, run).Open(1, _ => Embedded(name), concatenate: false)[0];

    /// <summary>Enough columns for TICA to take the path of wide data.</summary>
    private TrajectorySet Featurize()
    {
        var request = new FeatureRequest
        {
            BackboneTorsion = true,
            CosSin = true,
            Distance = "index 0 to 11",
        };
        var features = TrajectorySet.Of([new Featurizer(request).Apply(coordinates, run)]);
        features.Keep(run);
        return features;
    }

    private Projection Project()
    {
        var options = new ProjectionOptions { Dimension = 2 };
        return Projection.Fit(ProjectionMethod.Tica, (TrajectorySet)Result(Features), lag: 1, options, run);
    }

    private Clustering Cluster()
    {
        var projection = (Projection)Result(Components);
        return new KMeans(StateCount) { Seed = 1 }.Fit(projection.Trajectories, run);
    }

    private MarkovModel Estimate()
    {
        var clusters = results.GetValueOrDefault(Clusters) as Clustering;
        var counter = new TransitionCounter([clusters?.DiscreteTrajectories[0] ?? RandomLabels()]);
        var sampled = new EstimationOptions { SampleCount = 4, Seed = 1 };
        var model = MarkovEstimation.Estimate(counter, lag: 1, CountMode.Effective, prior: 0, sampled, run);
        ImpliedTimescale.Of(model, wanted: 2, Confidence, run);
        return model;
    }

    private MetastableSet[] Lump()
    {
        var sets = Pcca.Lump((MarkovModel)Result(Model), 3, run);
        return [.. SetDescriptions.Rows(sets, Confidence, run)];
    }

    private DiscreteTrajectory[] CompareStructures()
    {
        var structures = coordinates.Thin(new FrameRange(0, 8));
        return ClusterAssignment.ToCenters([structures], structures, ClusterMetric.MinRmsd, run);
    }
}
