using System.Text.Json.Nodes;
using CsCheck;

namespace EmmaPS.Tests;

public class JobShardTests
{
    [Fact]
    public void ShardsKeepTheOrderAndAreNearTheirShare() =>
        Gen.Select(Gen.Long[1, 1000].Array[1, 200], Gen.Int[1, 30])
            .ForAll(given =>
            {
                var (lengths, count) = given;
                FileVersion[] files = [.. lengths.Select((length, i) => new FileVersion($"run{i}", length, 0))];
                var shards = Shard.Split(files, count);
                Assert.Equal(Math.Min(count, files.Length), shards.Length);
                Assert.Equal(files, shards.SelectMany(shard => shard.Files));
                Assert.All(shards, shard =>
                    Assert.InRange(
                        shard.Files.Sum(file => file.Length),
                        1,
                        lengths.Sum() / shards.Length + 2 * lengths.Max()
                    )
                );
            });

    [Fact]
    public void OneLargeFileGetsAShardOfItsOwn() =>
        Assert.Equal(
            [1, 4],
            Shard
                .Split([.. new long[] { 40, 10, 10, 10, 10 }.Select(length => new FileVersion("run", length, 0))], 2)
                .Select(shard => shard.Files.Length)
        );

    [Fact]
    public void ADamagedResultIsNotFinished()
    {
        using var root = new TemporaryFolder();
        var run = new RunContext();
        var (folder, request) = JobFolder.Create(root.Path, [], new JsonObject(), run);
        var shard = new Shard(0, [FileVersion.Of(root.Write("run.txt", "1"))]);
        folder.WriteResult(shard.Name, request, [Sample.Frames(new float[1000])], new JsonObject(), shard.Files, run);
        Assert.True(folder.IsFinished(shard, run));

        byte[] bytes = File.ReadAllBytes(folder.ResultPath(shard.Name));
        bytes[2000]++;
        File.WriteAllBytes(folder.ResultPath(shard.Name), bytes);
        Assert.False(folder.IsFinished(shard, run));
    }

    [Theory]
    [InlineData("PartitionTimeLimit", true)]
    [InlineData("QOSMaxWallDurationPerJobLimit", true)]
    [InlineData("AssocMaxMemPerNode", true)]
    [InlineData("DependencyNeverSatisfied", true)]
    [InlineData("QOSMaxJobsPerUserLimit", false)]
    [InlineData("AssocGrpCpuLimit", false)]
    [InlineData("PartitionNodeLimit", false)]
    [InlineData("ReqNodeNotAvail, Reserved for maintenance", false)]
    [InlineData("Priority", false)]
    public void OnlyAReasonThatCannotClearStopsAJob(string reason, bool isFinal) =>
        Assert.Equal(isFinal, PendingReason.IsFinal(reason, new SlurmOptions(null, null, null, null, null, [])));

    [Fact]
    public void TwoCommandsDoNotShareAJob()
    {
        using var root = new TemporaryFolder();
        using var first = new JobFolder(root.Path).Lock();
        Expect.Error("JobRunning", () => new JobFolder(root.Path).Lock());
    }
}
