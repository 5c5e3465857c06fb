namespace EmmaPS.Tests;

public class RunContextTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void PartsMergeInOrder(int threads)
    {
        List<int> merged = [];
        new RunContext(threads).MapInOrder("", 100, index => index, merged.Add);
        Assert.Equal(Enumerable.Range(0, 100), merged);
    }

    [Fact]
    public void TheFirstFailureIsReportedOnAnyThreadCount() => Expect.Error("E13", () => new RunContext(8).For(200, index =>
    {
        if (index == 13) Thread.Sleep(20);
        if (index >= 13) throw EmmaException.Input($"E{index}", "");
    }));

    [Fact]
    public void CancellationStopsALoop()
    {
        using var source = new CancellationTokenSource();
        int visited = 0;
        Assert.Throws<OperationCanceledException>(() => new RunContext(2, cancellation: source.Token).For(1000, _ =>
        {
            Interlocked.Increment(ref visited);
            source.Cancel();
        }));
        Assert.InRange(visited, 1, 2);
    }
}
