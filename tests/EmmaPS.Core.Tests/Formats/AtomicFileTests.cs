namespace EmmaPS.Tests;

public class AtomicFileTests
{
    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("out.txt", "old");
        Expect.Error("WriteFailed", () => AtomicFile.WriteText(path, new RunContext(), writer =>
        {
            writer.Write(new string('x', 1 << 20));
            throw new IOException("No space left on device");
        }), "No space");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void AnInputIsRecognizedByAnotherSpelling()
    {
        using var folder = new TemporaryFolder();
        string input = folder.Write("in.txt", "data");
        Expect.Error("OutputIsInput", () => AtomicFile.RequireNotInput(folder["sub/../in.txt"], [null, input]));
    }

    [Fact]
    public void ADeviceIsNotReplaced() => Expect.Error(OperatingSystem.IsWindows() ? "FolderNotFound" : "NotAFile", () => AtomicFile.WritablePath("/dev/null"));

    [Fact]
    public void NamesSortNaturally() =>
        Assert.Equal(["a9/run", "a10/run", "run02", "run2", "Run3", "run10"], new[] { "run10", "a10/run", "Run3", "run2", "run02", "a9/run" }.Order(NaturalOrder.Instance));
}
