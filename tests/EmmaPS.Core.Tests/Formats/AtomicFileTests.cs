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
    public void ADeviceIsNotReplaced() =>
        Expect.Error("NotAFile", () => AtomicFile.WritablePath(OperatingSystem.IsWindows() ? "NUL" : "/dev/null"));

    [Fact]
    public void ARootIsAFolder() =>
        Expect.Error("PathIsFolder", () => AtomicFile.WritablePath(Path.GetPathRoot(Sample.Root)!));

    [Fact]
    public void ATrajectoryIsNotNamedAfterAWindowsDevice() =>
        Assert.Equal(
            ["aux_.csv", "COM1_.part2.csv", "auxiliary.csv", "com10.csv"],
            ExportPaths.InFolder("", ["aux.xtc", "COM1.part2.xtc", "auxiliary.xtc", "com10"], ".csv")
        );

    [Fact]
    public void AFileThatIsHeldForAMomentIsTriedAgain()
    {
        int tries = 0;
        HeldFile.Retry(() =>
        {
            if (++tries < 3)
                throw new IOException("The file is being used by another process.", unchecked((int)0x80070020));
        });
        Assert.Equal(3, tries);
    }

    [Fact]
    public void OnlyAHeldFileIsTriedAgainAndNotForever()
    {
        static int Tries(Exception failure)
        {
            int tries = 0;
            Assert.Same(
                failure,
                Record.Exception(() =>
                    HeldFile.Retry(() =>
                    {
                        tries++;
                        throw failure;
                    })
                )
            );
            return tries;
        }

        Assert.Equal(
            (1, 8),
            (Tries(new IOException("No space left on device")), Tries(new UnauthorizedAccessException()))
        );
    }

    [Fact]
    public void NamesSortNaturally() =>
        Assert.Equal(
            ["a9/run", "a10/run", "run02", "run2", "Run3", "run10"],
            new[] { "run10", "a10/run", "Run3", "run2", "run02", "a9/run" }.Order(NaturalOrder.Instance)
        );
}
