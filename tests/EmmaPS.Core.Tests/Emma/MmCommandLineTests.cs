using EmmaPS.Emma;

namespace EmmaPS.Tests;

public class MmCommandLineTests : MmCommandTest
{
    public MmCommandLineTests()
    {
        WriteColumn("a.disctraj", "0 0 1 1 0");
        Write("T", TwoPairs);
    }

    [Theory]
    [InlineData("mm_estimate -i a.disctraj -bogus", "Unknown flag '-bogus'")]
    [InlineData("mm_estimate -i a.disctraj -lag 1", "Unknown flag '-lag'")]
    [InlineData("mm_estimate -i a.disctraj --", "Unknown flag '--'")]
    [InlineData("mm_estimate a.disctraj", "'a.disctraj' follows no flag")]
    [InlineData("mm_estimate", "Missing: -i")]
    [InlineData("mm_estimate -i", "-i lacks a value")]
    [InlineData("mm_estimate -i \"\"", "-i got an empty value")]
    [InlineData("mm_estimate -i a.disctraj -i a.disctraj", "-i is given twice")]
    [InlineData("mm_estimate -i a.disctraj -lagtime 1 2", "'2' is one value too many for -lagtime")]
    [InlineData("mm_estimate -i a.disctraj -reversible yes", "'yes' is one value too many for -reversible")]
    [InlineData("mm_estimate -i a.disctraj --reversible=no", "-reversible takes no value")]
    [InlineData("mm_estimate -i a.disctraj -lagtime 1.5", "'1.5' after -lagtime is not a whole number")]
    [InlineData("mm_estimate -i a.disctraj -lagtime -1", "'-1' after -lagtime is not a whole number from 1")]
    [InlineData("mm_estimate -i a.disctraj -lagtime 3e9", "'3e9' after -lagtime")]
    [InlineData("mm_estimate -i a.disctraj -prior 0,5", "'0,5' after -prior is not a number")]
    [InlineData("mm_estimate -i a.disctraj -prior NaN", "'NaN' after -prior is not a number")]
    [InlineData("mm_estimate -i a.disctraj -prior -.5", "must not be negative")]
    [InlineData("mm_estimate -i a.disctraj -sampling all", "not 'all'")]
    public void AWrongCommandLineIsNamed(string line, string fragment) => Misused(line, fragment);

    [Fact]
    public void EveryCommandShowsAllOfItsFlags()
    {
        foreach (var command in Command.All)
        {
            foreach (string name in command.Names)
            {
                var usage = Run($"{name} -help");
                Assert.StartsWith($"Usage: {name} ", usage[0], StringComparison.Ordinal);
                Assert.All(command.Flags, flag =>
                    Assert.Single(usage, line => line.StartsWith($"  {flag} ", StringComparison.Ordinal))
                );
                Assert.Equal(usage, Run($"{name} -h"));
            }
        }
    }

    [Fact]
    public void DashesLetterCaseAndEqualsSignsMakeNoDifference() =>
        Assert.Equal(Run("mm_estimate -i a.disctraj -lagtime 2"), Run("mm_estimation --I=a.disctraj --LagTime=2"));

    [Theory]
    [InlineData("traj#.x", "traj2.x traj10.x")]
    [InlineData("*.x", "exp4.x traj2.x traj10.x traj.x trajA.x")]
    [InlineData("run#/*", "run1/a+b[1].x")]
    [InlineData("run1/a+b[#].x", "run1/a+b[1].x")]
    [InlineData("run1/../e*#.x", "run1/../exp4.x")]
    [InlineData("own#.y", "own#.y")]
    [InlineData("traj?.x", "")]
    public void PatternsMatchInNaturalOrder(string pattern, string expected)
    {
        foreach (
            string name in "traj10.x traj2.x traj.x trajA.x exp4.x .hidden.x run1/a+b[1].x runs/c.x own#.y own1.y".Split(
                ' '
            )
        )
        {
            Write(name, "");
        }

        string[] wanted =
        [
            .. expected
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(name => Path.GetFullPath(Folder[name]))
                .Order(NaturalOrder.Instance),
        ];
        Assert.Equal(wanted, FilePattern.Matches(Folder.Path, pattern, new RunContext()).Select(Path.GetFullPath));
        Assert.Equal(
            wanted,
            FilePattern.Matches("elsewhere", Folder[pattern], new RunContext()).Select(Path.GetFullPath)
        );
    }

    [Fact]
    public void MissingInputsAreNamed()
    {
        Fails("mm_estimate -i a.disctraj b#.disctraj", "FileNotFound", "b#.disctraj", "-i");
        Fails("mm_pcca -inputtransitionmatrix . -nclusters 2", "PathIsFolder", "-inputtransitionmatrix");
    }

    [Fact]
    public void TheManualsOtherExtensionFindsTheFileWithAWarning()
    {
        Assert.Equal(Run("mm_estimate -i a.disctraj"), Run("mm_estimate -i a.discstraj"));
        Warned("'a.disctraj' is read");
    }

    [Fact]
    public void AnInputNamedTwiceGetsAWarning()
    {
        Run("mm_estimate -i a.disctraj *.disctraj");
        Warned("more than once");
    }

    [Fact]
    public void NoOutputIsWrittenUnlessAllCanBe()
    {
        Write("old", "kept");
        const string Pcca = "mm_pcca -inputtransitionmatrix T -nclusters 2 -ofuzzy old -ocrisp new";
        Fails($"{Pcca} -osets missing/sets", "FolderNotFound", "missing");
        Fails($"{Pcca} -osets .", "PathIsFolder");
        Fails($"{Pcca} -osets ./new", "OutputRepeated", "new");

        // The fault shows only after the first outputs are computed.
        Write("A", "0");
        Write("B", "3");
        Write("sets", "0 1\n1 2 3");
        Fails("mm_tpt -inputtransitionmatrix T -seta A -setb B -oflux old -onetflux new -coarse sets", "SetsOverlap");
    }

    [Fact]
    public void FilesThatAreAlreadyInPlaceAreTakenBackIfALaterOneFails()
    {
        Write("old", "kept");
        using (var outputs = new Outputs())
        {
            foreach (string name in new[] { "old", "new", "blocked" })
            {
                outputs.Reserve(Folder[name]);
                outputs.Write(Folder[name], path => File.WriteAllText(path, "fresh"));
            }

            Directory.CreateDirectory(Folder["blocked"]);
            Expect.Error("WriteFailed", outputs.Commit, "blocked");
        }

        Assert.Equal(["kept"], Lines("old"));
        Assert.Equal(
            ["a.disctraj", "old", "T"],
            Directory.GetFiles(Folder.Path).Select(Path.GetFileName).Order(StringComparer.OrdinalIgnoreCase)
        );
    }

    [Fact]
    public void ASuccessfulCommandReplacesItsOutputAndLeavesNothingElse()
    {
        Write("old", "stale");
        Run("mm_connectivity -i a.disctraj -o old");
        Assert.Equal(["0 1"], Lines("old"));
        Assert.Equal(3, Directory.GetFiles(Folder.Path).Length);
    }

    [Fact]
    public void AnOutputNeverReplacesAnInput()
    {
        Fails("mm_estimate -i *.disctraj -outputtransitionmatrix ./a.disctraj", "OutputIsInput", "a.disctraj");
        Write("c", "0");
        Fails("mm_assign -i a.disctraj -ic c -o .", "OutputIsInput", "a.disctraj");
        if (OperatingSystem.IsWindows())
            return;
        File.CreateSymbolicLink(Folder["link"], Folder["T"]);
        Fails("mm_pcca -inputtransitionmatrix T -nclusters 2 -osets link", "OutputIsInput");
    }

    [Fact]
    public void TheNameOfStandardOutputMeansTheScreen() =>
        Assert.Equal(["0 1", "2 3"], Run($"mm_pcca -inputtransitionmatrix T -nclusters 2 -osets {Outputs.Screen}"));

    [Theory]
    [InlineData("0\n1\n3.5\n", "mm_estimate -i bad -outputtransitionmatrix out", "InvalidState")]
    [InlineData("", "mm_estimate -i bad -outputtransitionmatrix out", "EmptyFile")]
    [InlineData("0 7", "mm_estimate -i a.disctraj -restrictToStates bad", "StateNotFound")]
    [InlineData("DENSE 2 2\n1 0\n", "mm_pcca -inputtransitionmatrix bad -nclusters 2 -osets out", "DamagedFile")]
    [InlineData("DENSE 2 2\n5 1\n1 5\n", "mm_pcca -inputtransitionmatrix bad -nclusters 2 -osets out", "InvalidMatrix")]
    [InlineData("SPARSE 2 2\n0 2 1\n", "mm_transitionmatrixAnalysis -inputtransitionmatrix bad", "InvalidIndex")]
    [InlineData("1 2\n3\n", "mm_acf -trajectories bad -acf out", "RaggedRows")]
    [InlineData("1 0 0 1\n", "mm_generate -potdef bad -steps 5 -start 0 0 -o out", "InvalidWell")]
    public void AMalformedFileIsNamed(string content, string line, string id)
    {
        Write("bad", content);
        Fails(line, id, "bad'");
    }

    [Fact]
    public void AdviceNamesFlagsAndNotCmdletParameters()
    {
        Write("timed", "0 5\n1 3\n2 4\n3 1\n");
        Run("mm_acf -trajectories timed -acf out");
        Assert.EndsWith("Give -timecolumn if it is time.", Warnings, StringComparison.Ordinal);
        Write("falling", "3 5\n2 3\n1 4\n");
        Fails("mm_estimate -i falling", "SeveralColumns", "one label per row.");
    }

    [Fact]
    public void AFileThatIsNamedLikeAParameterKeepsItsName()
    {
        Write("a-SampleCount", "0 5\n1 3\n2 4\n3 1\n");
        Run("mm_acf -trajectories a-SampleCount -acf out");
        Assert.Contains("a-SampleCount' looks like time", Warnings, StringComparison.Ordinal);
        Write("Get-ConnectedSet", "3 5\n2 3\n1 4\n");
        Fails("mm_estimate -i Get-ConnectedSet", "SeveralColumns", "Get-ConnectedSet' has 2 columns");
    }

    [Fact]
    public void AnErrorThatGainsItsFileStillLeavesOutAdviceForCmdlets()
    {
        Write("counts", "5 2\n1 7\n");
        var failure = Assert.Throws<EmmaException>(() => Run("mm_pcca -inputtransitionmatrix counts -nclusters 2"));
        Assert.StartsWith("In '", failure.Message, StringComparison.Ordinal);
        Assert.EndsWith("sums to 8.", failure.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mm_acf", "Too long. Raise -stride.")]
    [InlineData("mm_estimate", "Too long. Use -sampling effective.")]
    [InlineData("mm_generate", "Too long.")]
    public void AdviceNamesOnlyFlagsThatTheCommandHas(string name, string expected)
    {
        var message = "Too long. " + Advice.Of($"Raise {Option.Stride}.", $"Use {Option.EffectiveCounts}.");
        var run = new RunContext { Spelling = Command.Named(name)!.Spell }.Quiet();
        run.Warn(message);
        Assert.Equal(expected, Assert.Single(run.Warnings));
        Assert.Equal("Too long. Raise -Stride.", EmmaException.Argument("TooLarge", message).Message);
    }
}
