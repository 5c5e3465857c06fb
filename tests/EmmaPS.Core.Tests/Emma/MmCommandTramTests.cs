namespace EmmaPS.Tests;

public class MmCommandTramTests : MmCommandTest
{
    private const string Tram = "mm_tram -i *.disctraj -ie *.pot";

    public MmCommandTramTests()
    {
        // State 1 lies ln 4 above state 0, so the populations are 4:1 at kT = 1 and 2:1 at kT = 2. The counts agree
        // exactly.
        WriteRun("0/t", "0 0 0 0 1 0");
        WriteRun("1/t", "0 0 1 0");
        WriteColumn("kt.dat", "1 2");
    }

    [Theory]
    [InlineData("-i *.disctraj -ie *.pot -kt kt.dat")]
    [InlineData("-i t.disctraj -ie t.pot")]
    [InlineData("-i 1/t.disctraj 0/t.disctraj -ie #/*.pot")]
    public void TramGivesALinePerTemperature(string files)
    {
        Run($"mm_tram {files} -discontinuityInterval 9 -nstates 2 -o result");
        Expect.Close([0.8, 0.2, 2.0 / 3, 1.0 / 3], Numbers("result"), 1e-7);
        Assert.Equal(Lines("result"), Run($"mm_tram {files} -discontinuityInterval 9 -nstates 2"));
    }

    [Fact]
    public void TramFollowsTheTemperaturesTheIntervalAndTheNumberOfStates()
    {
        WriteColumn("same", "1 1");
        var rows = Parse(Run($"{Tram} -kt same -discontinuityInterval 9 -nstates 3"));
        Expect.Close([0.75, 0.25, 0, 0.75, 0.25, 0], rows.SelectMany(row => row), 1e-7);
        Warned("probability 0: 2");

        // The counts now add up to [[5, 2], [1, 0]]. With a break after every third frame only folder 0 changes state:
        // [[2, 1], [1, 0]].
        WriteRun("1/t", "0 0 0 1");
        Expect.Close([7.0 / 9, 2.0 / 9], Parse(Run($"{Tram} -kt same -discontinuityInterval 9 -nstates 2"))[0], 1e-7);
        Expect.Close([0.75, 0.25], Parse(Run($"{Tram} -kt same -discontinuityInterval 3 -nstates 2"))[0], 1e-7);
    }

    [Fact]
    public void TramNamesTheFileThatDoesNotFit()
    {
        const string Line = $"{Tram} -discontinuityInterval 9 -o result -nstates";
        Fails($"{Line} 1", "InvalidState", "t.disctraj", "-nstates 1");
        WriteColumn("one", "1");
        Fails($"{Line} 2 -kt one", "EnsembleMismatch", "one'", "no temperature for");
        Fails(
            "mm_tram -i ./one -ie ./one -discontinuityInterval 9 -nstates 2",
            "EnsembleMismatch",
            "not in a numbered folder"
        );
        WriteColumn("1/t.pot", "0 0");
        Fails($"{Line} 2", "LengthMismatch", "t.pot");
        WriteColumn("1/u.pot", "0 0");
        Fails($"{Line} 2", "EnsembleMismatch", "In folder 1");
    }

    [Fact]
    public void TheGeneratorWritesTheLayoutOfTheManual()
    {
        Run("mm_remdGeneration -o remd -lowT 2 -highT 8 -nT 3 -steps 7 -exchanges 5 -randomseed 1");
        Expect.Close([2, 4, 8], Numbers("remd/kt.dat"), 1e-12);
        Assert.Equal(7, Directory.GetFiles(Folder["remd"], "*", SearchOption.AllDirectories).Length);
        Assert.Equal(35, Lines("remd/2/discrete.distrj").Length);
        string[] energies = Lines("remd/2/potential.ascii");
        Assert.Equal(35, energies.Length);
        Run("mm_remdGenerator -o remd -lowT 2 -highT 8 -nT 3 -steps 7 -exchanges 5 -randomseed 1");
        Assert.Equal(energies, Lines("remd/2/potential.ascii"));
        Run("mm_remdGenerator -o remd -lowT 2 -highT 8 -nT 3 -steps 7 -exchanges 5 -randomseed 2");
        Assert.NotEqual(energies, Lines("remd/2/potential.ascii"));
        Fails("mm_remdGenerator -o other -lowT 9", "InvalidTemperature");
    }

    private void WriteRun(string name, string labels)
    {
        WriteColumn($"{name}.disctraj", labels);
        WriteRows($"{name}.pot", Parse([labels])[0].Select(state => new[] { state * Math.Log(4) }));
    }
}
