namespace EmmaPS.Tests;

public class SetRowTests
{
    [Fact]
    public void TheFrameShareLeavesOutFramesOutsideTheModel()
    {
        var model = Chains.Estimate([0, 2, 2, 2, 5, 5, 5, 2, 9]);

        var sets = Pcca.Lump(model, 2, new RunContext());

        var shares = sets.Sets.ToDictionary(set => set.States[0], set => set.FrameShare);
        Assert.Equal(4 / 7.0, shares[2]!.Value, 12);
        Assert.Equal(3 / 7.0, shares[5]!.Value, 12);
    }

    [Fact]
    public void AModelWithoutTrajectoriesHasNoFrameShare()
    {
        var sets = Pcca.Lump(Chains.Model([0.9, 0.1], [0.2, 0.8]), 2, new RunContext());

        Assert.All(sets.Sets, set => Assert.Null(set.FrameShare));
    }
}
