namespace EmmaPS.Tests;

/// <summary>
/// Files of format version 1 keep their meaning. The numbers are closed forms, or those of the objects before they were
/// saved.
/// </summary>
public class AnalysisVersion1Tests
{
    [Fact]
    public void Trajectories()
    {
        Assert.Equal(["C", "N", "CA", "C", "N"], Load<Topology>("topology").Atoms.Select(atom => atom.Name));
        var atoms = Load<Trajectory>("trajectory");
        Assert.Equal((201, 30, 120, 2.535f), (atoms.FrameCount, atoms.Dimension, atoms.TimeStep, atoms.GetFrame(7)[0]));
        Expect.Close(
            [-3.0412385, 0.23028895, 0.35471264, 0.42879128, 0.25575396, 0.35353222, 0.23338175, 0.05824433],
            Load<Trajectory>("features").GetFrame(7).Select(value => (double)value),
            absolute: 1e-5
        );
        Assert.Equal([1.2f, 0.5f], Load<Trajectory>("frames").GetFrame(11));
        Assert.Equal([0, 2, 2, 2, 5, 5, 5, 2, 9, -1], Load<DiscreteTrajectory>("labels").ToArray());
        Assert.Equal(GaussianPotential.Tutorial.Wells, Load<GaussianPotential>("potential").Wells);
    }

    [Fact]
    public void Projections()
    {
        Expect.Close(0.2, Load<Covariance>("covariance").GetMean()[0], absolute: 1e-7);
        Assert.Equal(-0.18552893950465044, Load<Projection>("tica").Eigenvalues[0]);
        Assert.Equal(0.5933501166697646, Load<Projection>("dihedral-pca").Eigenvalues[0]);
        Assert.Equal(1.9056018906975583, Load<Projection>("vamp").Score);
    }

    [Theory]
    [InlineData("k-means", 6, 1.5565266914127278)]
    [InlineData("k-centers", 3, 0.5785009181854548)]
    [InlineData("grid", 4, 11.490000888705254)]
    [InlineData("density", 2, 5.329999816603959)]
    public void Clusterings(string name, int clusterCount, double inertia)
    {
        var clusters = Load<Clustering>(name);
        Assert.Equal((clusterCount, inertia), (clusters.ClusterCount, clusters.Inertia));
        Assert.Equal(
            clusters.DiscreteTrajectories[0].Labels,
            clusters.Assign(clusters.Source, new RunContext())[0].Labels
        );
    }

    [Fact]
    public void KineticModels()
    {
        Assert.Equal([0.5, 2.5, 1.5, 1.5], Load<CountMatrix>("counts").ToArray()[1]);
        var model = Load<MarkovModel>("markov-model");
        Expect.Close([2.0 / 3, 1.0 / 3, 1], [.. model.Chain.Stationary, model.LagTime], absolute: 1e-15);
        Expect.Close(0.5825904866788773, Load<MetastableSets>("sets").Sets[0].Population, relative: 1e-14);
        Assert.Equal(1.1294838145231845, Load<GradSets>("grad-sets").Metastability);
        var flux = Load<ReactiveFlux>("flux");
        Expect.Close([0.0016372885487961736, 0.001585997975731395], [flux.Rate, flux.Lower!.Value], relative: 1e-12);
        Assert.Equal(-330.9205126891095, Load<HiddenMarkovModel>("hidden-model").LogLikelihood);
    }

    [Fact]
    public void SetsWithTheirTree()
    {
        var sets = Load<MppSets>("mpp-sets");
        var again = Mpp.Lump(sets.Model, sets.MinimumMetastability, sets.MinimumPopulation, new RunContext());
        Assert.Equal(0.3, sets.MinimumMetastability);
        Assert.Equal(again.MergeTree, sets.MergeTree);
    }

    [Fact]
    public void Ensembles()
    {
        Expect.Close(1.036699115318622, Load<TramModel>("tram").Rows().Last().FreeEnergy, relative: 1e-12);
        Expect.Close(-0.5552126039268317, Load<TramModel>("umbrellas").Rows().Last().FreeEnergy, relative: 1e-12);
        Assert.Equal(0.9526315789473684, Load<MarkovModel>("ensemble-model").Chain.Stationary[0]);
    }

    [Fact]
    public void AnAutomaticAnalysis()
    {
        var analysis = Load<MarkovAnalysis>("analysis");
        Assert.Equal(
            (AnalysisStatus.InsufficientData, 8, 15, 3, 1),
            (
                analysis.Status,
                analysis.Verdict.TransitionCount!.Value,
                analysis.Lag!.Value,
                analysis.SetCount!.Value,
                analysis.Seed
            )
        );
        Assert.Equal(106.42908399387503, analysis.Timescales[0].Timescale);
        Expect.Close(106.42908399387503, Chains.Timescales(analysis.Model!, 1)[0], relative: 1e-9);
        Assert.Same(analysis.Projection, analysis.Clustering!.Projection);
    }

    private static T Load<T>(string name) =>
        Assert.IsType<T>(
            Assert.Single(
                AnalysisFile.Read(Path.Combine(AnalysisFileTests.Fixtures, $"{name}.emma"), new RunContext()).Items
            )
        );
}
