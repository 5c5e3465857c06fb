namespace EmmaPS.Tests;

public class LagScanTests
{
    private static readonly TransitionCounter Counter = new([Sample.States([0, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 1])]);

    /// <summary>At lag 11 the only pair connects nothing; at lag 12 there is none.</summary>
    [Theory]
    [InlineData(11, "no states are connected")]
    [InlineData(12, "only 12 frames")]
    public void ALagThatIsTooLongLeavesTheOtherRows(int lag, string cause)
    {
        var run = new RunContext();
        Assert.Equal([1, 2], Scan([1, lag, 2], run).Select(row => row.Lag));
        Expect.Warning(run, $"Lag {lag} is left out", cause);
    }

    [Fact]
    public void AScanWithNoUsableLagIsAnError() =>
        Expect.Error("LagTooLong", () => Scan([12, 20], new RunContext()), "12 frames");

    private static List<ImpliedTimescale> Scan(int[] lags, RunContext run) =>
        ImpliedTimescale.OverLags(
            lags,
            (lag, inner) => ModelRecipe.Default.Estimate(Counter, lag, inner),
            1,
            0.95,
            run
        );
}
