namespace EmmaPS.Tests;

public sealed class CompressionTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("two.xvg.bz2")]
    [InlineData("two.xvg.xz")]
    [InlineData("two.xvg.zst")]
    public void EveryStreamIsReadAndTheInnerExtensionCounts(string name)
    {
        var trajectory = Fixture.Import(name);
        Expect.Close([1.5, -2.5, 3.5], trajectory.Values());
        Assert.Equal(2, trajectory.TimeStep);
    }

    [Theory]
    [InlineData("two.xvg.bz2", 46)]
    [InlineData("two.xvg.xz", 68)]
    [InlineData("two.xvg.zst", 22)]
    public void ACutWithinAStreamIsDamage(string name, int firstStreamBytes)
    {
        byte[] whole = Fixture.Bytes(name);
        foreach (int length in Enumerable.Range(10, whole.Length - 10).Where(length => length != firstStreamBytes))
            Expect.Error("DamagedFile", () => Unpack(whole[..length]));
    }

    [Theory]
    [InlineData("two.xvg.bz2")]
    [InlineData("two.xvg.xz")]
    [InlineData("two.xvg.zst")]
    public void AFlippedBitNeverChangesTheContent(string name)
    {
        byte[] whole = Fixture.Bytes(name);
        for (int at = 10; at < whole.Length; at++)
        {
            byte[] flipped = [.. whole];
            flipped[at] ^= 4;
            var failure = Record.Exception(() => Assert.Equal(Unpack(whole), Unpack(flipped)));
            Assert.True(failure is null or EmmaException, $"Byte {at}: {failure}");
        }
    }

    [Fact]
    public void XzMayBePaddedWithZeros()
    {
        byte[] whole = Fixture.Bytes("two.xvg.xz");
        Assert.Equal([.. Unpack(whole), .. Unpack(whole)], Unpack([.. whole, 0, 0, 0, 0, .. whole, 0, 0, 0, 0]));
    }

    [Fact]
    public void ATitleThatStartsLikeBzip2IsText() =>
        Expect.Close([1, 2], Fixture.Import(folder.Write("table.txt", "BZh9distance\n1\n2\n")).Values());

    private static byte[] Unpack(byte[] packed) =>
        [.. Compression.Unpack(InputFile.InMemory("packed", packed), new RunContext())];
}
