namespace EmmaPS.Tests;

/// <summary>Data in which not every ligand is followed, or not every system has one.</summary>
public sealed class MixedLigandTests
{
    [Fact]
    public void CopiesThatTheFeaturesDoNotFollowLeaveTheConcentration()
    {
        var simulation = new BindingSimulation(OnRate: 1e9, OffRate: 4e7, LigandCount: 3);
        var states = simulation.Run(runCount: 1, frameCount: 500, seed: 1)[0];
        BindingKinetics With(string followed, RunContext run)
        {
            var features = states.Source!.Features(new() { ResidueDistance = "resname GLY", DistanceTo = followed });
            var counter = new TransitionCounter([DiscreteTrajectory.Assigned(features, states.Labels, null)]);
            var model = ModelRecipe.Default.Estimate(counter, 1, run);
            return BindingEstimation.Of(model, null, new BindingOptions(), run);
        }

        var run = new RunContext();
        var all = With("resname LIG", run);
        Assert.Empty(run.Warnings);
        var last = With("resid 10", run);
        Assert.Contains("1 of the 3 copies", Assert.Single(run.Warnings), StringComparison.Ordinal);
        Assert.Equal((3, 1), (all.LigandCount, last.LigandCount));
        Expect.Close(3 * all.OnRate, last.OnRate, relative: 1e-9);
    }

    [Fact]
    public void ALigandThatOneSystemLacksGivesNoFeatures()
    {
        Trajectory Coordinates(int ligandCount) =>
            new BindingSimulation(1e9, 4e7, ligandCount).Run(1, 20, 1)[0].Source!;
        var bound = Coordinates(1);
        var run = new RunContext();
        var solute = new Solute(bound, run);
        Assert.Contains(FeatureCandidates.For(solute, [bound, Coordinates(1)], run), candidate =>
            candidate.ShowsBinding
        );
        Assert.Empty(run.Warnings);

        var candidates = FeatureCandidates.For(solute, [bound, Coordinates(0)], run);
        Assert.DoesNotContain(candidates, candidate => candidate.ShowsBinding);
        Assert.Contains("LIG", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }
}
