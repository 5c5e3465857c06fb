using System.Globalization;

namespace EmmaPS.Tests;

public sealed class AmberTextTests : IDisposable
{
    private const string Lengths = "  30.000  30.000  30.000\n";

    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void MDTrajsTrajectoryIsReadWhateverItsNameAndTakesItsAnglesFromTheTopology()
    {
        string path = folder.Write("unnamed.dat", Fixture.Bytes("ala2.mdcrd"));
        var trajectory = Fixture.Import(path, new ImportRecord { TopologyPath = Fixture.Path("ala2.pdb") }, run);
        Expect.Close(Fixture.Import("ala2.npy").Values(), trajectory.Values(), 1e-6);
        Expect.Close([3, 3.1, 3.2, 80, 70, 60], trajectory.Box(10).LengthsAndAngles(), 1e-4);
        Assert.Equal(Timing.Frames, trajectory.Timing);
        Assert.Empty(run.Warnings);
        Expect.Close([3, 3.1, 3.2, 90, 90, 90], Fixture.Import(path, run: run).Box().LengthsAndAngles(), 1e-4);
        Expect.Warning(run, "not the angles");
    }

    [Theory]
    [InlineData("")]
    [InlineData(Lengths)]
    [InlineData("  30.000  30.000  30.000 109.471 109.471 109.471\n")]
    public void EveryNumberOfAtomsIsReadWithAndWithoutABox(string box)
    {
        for (int atoms = 3; atoms <= 33; atoms++)
        {
            var options = new ImportRecord { FileAtomCount = atoms };
            var trajectory = Fixture.Import(folder.Write("run.crd", Frames(atoms, box)), options);
            Assert.Equal(
                (4, 3 * atoms, box.Length > 0),
                (trajectory.FrameCount, trajectory.Dimension, trajectory.Frames.HasBox)
            );
            Expect.Close(Enumerable.Range(0, 12 * atoms).Select(i => Value(i) / 10), trajectory.Values(), 1e-4);
        }
    }

    [Theory]
    [InlineData(14, "")]
    [InlineData(11, Lengths)]
    [InlineData(12, "")]
    public void TheLinesShowTheNumberOfAtoms(int atoms, string box) =>
        Assert.Equal(3 * atoms, Fixture.Import(folder.Write("unnamed.dat", Frames(atoms, box))).Dimension);

    [Theory]
    [InlineData("", "full lines")]
    [InlineData(Lengths, "10 atoms and a box, or 11 atoms")]
    public void WhereTheyDoNotATopologyIsAskedFor(string box, string reason) =>
        Expect.Error(
            "TopologyRequired",
            () => Fixture.Import(folder.Write("run.trj", Frames(10, box))),
            reason,
            "-Topology"
        );

    [Fact]
    public void ATableOfTenColumnsStaysATable()
    {
        string rows = string.Concat(Enumerable.Repeat(Lines(Enumerable.Repeat(1.5, 10), "8:F3", 10), 6));
        Assert.Equal(10, Fixture.Import(folder.Write("table.dat", "# ten distances\n" + rows)).Dimension);
        Assert.Equal(10, Fixture.Import(folder.Write("table.trj", rows)).Dimension);
    }

    [Fact]
    public void ReplicaHeadersArePassedOver()
    {
        string frame =
            "REMD         1        1     1000  300.00\n" + Lines(Enumerable.Repeat(2.0, 12), "8:F3", 10) + Lengths;
        var trajectory = Fixture.Import(
            folder.Write("run.001", "title\r\n" + frame + frame.ReplaceLineEndings("\r\n"))
        );
        Assert.Equal((2, 12), (trajectory.FrameCount, trajectory.Dimension));
    }

    [Fact]
    public void ACutFileGivesItsWholeFramesAndOtherDamageIsAnError()
    {
        string text = Frames(14, Lengths);
        foreach (int missing in new[] { 3, 9, 25, 30, 200 })
        {
            var context = new RunContext();
            Assert.Equal(3, Fixture.Import(folder.Write("cut.crd", text[..^missing]), run: context).FrameCount);
            Assert.Contains(context.Warnings, warning => warning.Contains("inside frame 3", StringComparison.Ordinal));
        }

        Expect.Error(
            "DamagedFile",
            () => Fixture.Import(folder.Write("lost.crd", text.Remove(text.Length - 200, 8))),
            "line 22"
        );
        var wrong = new ImportRecord { TopologyPath = Fixture.Path("ala2.pdb") };
        Expect.Error(
            "AtomCountMismatch",
            () => Fixture.Import(folder.Write("run.crd", text), wrong),
            "22 atoms",
            "14 atoms"
        );
    }

    [Fact]
    public void APrmtopFileGivesTheAnglesOfATruncatedOctahedronAlsoToASavedRecord()
    {
        string[] pointers = [.. Enumerable.Repeat("       0", 30)];
        pointers[0] = "      10";
        pointers[11] = "       1";
        pointers[27] = "       2";
        string prmtop = $"""
            %FLAG POINTERS
            %FORMAT(30I8)
            {string.Concat(pointers)}
            %FLAG ATOM_NAME
            %FORMAT(20a4)
            C1  C2  C3  C4  C5  C6  C7  C8  C9  C10
            %FLAG RESIDUE_LABEL
            %FORMAT(20a4)
            DEC
            %FLAG RESIDUE_POINTER
            %FORMAT(10I8)
                   1
            %FLAG BONDS_INC_HYDROGEN
            %FLAG BONDS_WITHOUT_HYDROGEN
            %FLAG BOX_DIMENSIONS
            %FORMAT(5E16.8)
              1.09471219E+02  3.10000000E+01  3.10000000E+01  3.10000000E+01
            """;
        var options = new ImportRecord { TopologyPath = folder.Write("decane.prmtop", prmtop) };
        var trajectory = Fixture.Import(folder.Write("run.trj", Frames(10, Lengths)), options, run);
        var again = TrajectoryImport.Reopen(trajectory.Import! with { TopologyPath = null }, run);
        Expect.Close([3, 3, 3, 109.47122, 109.47122, 109.47122], again.Box(3).LengthsAndAngles(), 1e-4);
        Assert.Equal(trajectory.Values(), again.Values());
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void MDTrajsRestartIsOneFrame()
    {
        var restart = Fixture.Import(folder.Write("unnamed.dat", Fixture.Bytes("ala2.rst7")));
        Expect.Close(Fixture.Import("ala2.npy").Values()[..66], restart.Values(), 1e-6);
        Expect.Close([3, 3.1, 3.2, 80, 70, 60], restart.Box().LengthsAndAngles(), 1e-4);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void VelocitiesAreToldFromABox(bool hasVelocities, bool hasBox)
    {
        for (int atoms = 1; atoms <= 6; atoms++)
        {
            string text =
                $"title\n{atoms, 5}  0.3000000E+02\n" + Lines(Enumerable.Range(0, 3 * atoms).Select(Value), "12:F7", 6);
            text += hasVelocities ? Lines(Enumerable.Repeat(0.5, 3 * atoms), "12:F7", 6) : "";
            text += hasBox ? Lines([30, 30, 30, 90, 90, 90], "12:F7", 6) : "";
            var restart = Fixture.Import(folder.Write("run.rst", text));
            Assert.Equal((1, hasBox), (restart.FrameCount, restart.Frames.HasBox));
            Expect.Close(Enumerable.Range(0, 3 * atoms).Select(i => Value(i) / 10), restart.Values(), 1e-4);
        }
    }

    /// <summary>Every seventh fills its field, and so touches the one before.</summary>
    private static double Value(int index) => index % 7 == 6 ? -100.5 - index : 1 + index / 8.0;

    private static string Lines(IEnumerable<double> values, string format, int perLine)
    {
        string Field(double value) => string.Format(CultureInfo.InvariantCulture, $"{{0,{format}}}", value);
        return string.Concat(values.Select(Field).Chunk(perLine).Select(line => string.Concat(line) + "\n"));
    }

    private static string Frames(int atoms, string box)
    {
        var frames = Enumerable.Range(0, 4 * 3 * atoms).Select(Value).Chunk(3 * atoms);
        return "title\n" + string.Concat(frames.Select(frame => Lines(frame, "8:F3", 10) + box));
    }
}
