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
    public void OnlyAFewPartsWaitBehindASlowOne()
    {
        int started = 0,
            startedAtFirstMerge = 0;
        new RunContext(2).MapInOrder(
            "",
            100,
            index =>
            {
                if (index == 0)
                    Thread.Sleep(50);
                return Interlocked.Increment(ref started);
            },
            _ => Interlocked.CompareExchange(ref startedAtFirstMerge, started, 0)
        );
        Assert.InRange(startedAtFirstMerge, 1, 8);
        Assert.Equal(100, started);
    }

    [Theory]
    [InlineData(5, 9, "Compute")]
    [InlineData(9, 5, "Merge")]
    public void TheEarliestFailureOfAPartOrItsMergeEndsTheRest(int badPart, int badMerge, string id) =>
        Expect.Error(id, () => new RunContext(3).MapInOrder(
                "",
                200,
                index =>
                {
                    if (index == 5)
                        Thread.Sleep(20);
                    return index == badPart ? throw EmmaException.Input("Compute", "") : index;
                },
                index =>
                {
                    if (index == badMerge)
                        throw EmmaException.Input("Merge", "");
                }
            ));

    [Fact]
    public void TheFirstFailureIsReportedOnAnyThreadCount() =>
        Expect.Error("E13", () => new RunContext(8).For(200, index =>
            {
                if (index == 13)
                    Thread.Sleep(20);
                if (index >= 13)
                    throw EmmaException.Input($"E{index}", "");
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
