namespace EmmaPS.Tests;

public class MmCommandClusteringTests : MmCommandTest
{
    private const string Generate = "mm_generate -potdef well -o traj";

    public MmCommandClusteringTests()
    {
        Write("well", "2 1 -1 4 2\n");
        WriteColumn("line.dat", "0 1 2 10 11 12");

        // Two atoms at the distances 1, 1 (turned and moved) and 3.
        WriteRows(
            "atoms",
            [
                [0, 0, 0, 1, 0, 0],
                [9, 9, 9, 9, 10, 9],
                [0, 0, 0, 3, 0, 0],
            ]
        );
    }

    [Fact]
    public void GenerateWithoutNoiseFollowsTheForce()
    {
        Run($"{Generate} -steps 3 -start -1 -.5e0 -sigma 0 -dt 0.25");
        double depth = 2 * Math.Exp(-4.0 / 32 - 0.25 / 8);
        Assert.Equal("0 -1 -0.5", Lines("traj")[0]);
        Expect.Close([0.25, -1 + 0.25 * depth * 2 / 16, -0.5 - 0.25 * depth * 0.5 / 4], Rows("traj")[1], 1e-6);
        Assert.Equal(3, Lines("traj").Length);
    }

    [Theory]
    [InlineData("", 0.36 * 0.1)]
    [InlineData("-sigma 0.2 -dt 0.05", 0.04 * 0.05)]
    public void GenerateAddsNoiseOfSigmaRootDt(string flags, double variance)
    {
        Run($"{Generate} -steps 5000 -start 1 -1 -randomseed 1 {flags}");
        var rows = Rows("traj");
        Expect.Close(
            variance,
            rows.Zip(rows[1..], (from, to) => Math.Pow(to[1] - from[1], 2)).Average(),
            relative: 0.08
        );
    }

    [Fact]
    public void GenerateRepeatsWithThePrintedSeed()
    {
        string seed = Assert.Single(Run($"{Generate} -steps 5 -start 0 0"))[2..];
        string[] first = Lines("traj");
        Assert.Empty(Run($"{Generate} -steps 5 -start 0 0 {seed}"));
        Assert.Equal(first, Lines("traj"));
        Run($"{Generate} -steps 5 -start 0 0 -randomseed -7");
        Assert.NotEqual(first, Lines("traj"));
    }

    [Theory]
    [InlineData("-algorithm kmeans -clustercenters 2 -metric euclidian", "1 11")]
    [InlineData("-clustercenters 2 -maxiterations 0 -metric euclidean", "1 11")]
    [InlineData("-algorithm kmeans -clustercenters 1", "6")]
    [InlineData("-algorithm kmeans -clustercenters 2 -istepwidth 2", "1 11")]
    [InlineData("-algorithm kmeans -clustercenters 2 -istepwidth 3", "0 10")]
    [InlineData("-algorithm kcenters -clustercenters 6", "0 1 2 10 11 12")]
    [InlineData("-algorithm regularspatial -dmin 1", "0 2 10 12")]
    [InlineData("-dmin 5", "0 10")]
    [InlineData("-algorithm regulartemporal -spacing 4", "0 11")]
    [InlineData("-spacing 2 -istepwidth 2 -iformat ascii", "0 11")]
    public void ClusterFindsTheCentres(string flags, string centres)
    {
        Run($"mm_cluster -i line.dat {flags} -o c");
        Assert.Equal(Parse([centres])[0], Numbers("c").Order());
    }

    [Fact]
    public void KMeansStopsAtMaxiterationsAndRepeatsWithItsSeed()
    {
        WriteRows("even", Enumerable.Range(0, 300).Select(i => new double[] { i * 7 % 300 }));
        const string Line = "mm_cluster -i even -algorithm kmeans -clustercenters 10 -randomseed";
        var stopped = Run($"{Line} 1 -maxiterations 1");
        Warned("Raise -maxiterations");
        Assert.Equal(stopped, Run($"{Line} 1 -maxiterations 1"));
        Assert.NotEqual(stopped, Run($"{Line} 2 -maxiterations 1"));
        Assert.NotEqual(stopped, Run($"{Line} 1"));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("-algorithm kmeans -clustercenters 2 -metric minrmsd", "only -metric euclidean")]
    [InlineData("-algorithm kcenters -clustercenters 2 -dmin 1", "-dmin does not apply")]
    [InlineData("-algorithm regularspatial", "Missing: -dmin")]
    [InlineData("", "Missing: -clustercenters")]
    public void ClusterRefusesFlagsOfAnotherAlgorithm(string flags, string fragment) =>
        Misused($"mm_cluster -i line.dat {flags}", fragment);

    [Theory]
    [InlineData("-algorithm regularspatial -dmin 0.1")]
    [InlineData("-algorithm kcenters -clustercenters 2 -randomseed 1")]
    public void TheMinimalRmsdIgnoresTurnsAndShifts(string flags)
    {
        foreach (var (metric, firstTwoTogether) in new[] { ("minrmsd", true), ("euclidean", false) })
        {
            Run($"mm_cluster -i atoms {flags} -metric {metric} -o c");
            Run($"mm_assign -i atoms -ic c -metric {metric} -o .");
            Assert.Equal(firstTwoTogether, Lines("atoms.disctraj")[0] == Lines("atoms.disctraj")[1]);
        }
    }

    [Fact]
    public void TheTimeColumnIsLeftOut()
    {
        Write("t1.traj", "0 5\n100 7\n");
        Write("t2.traj", "0 7\n3 5\n6 5\n");
        Assert.Equal(["5", "7"], Run("mm_cluster -i t#.traj -timecolumn -dmin 1"));
        WriteColumn("c", "7 5");
        Run("mm_assign -i t#.traj -ic c -timecolumn -o new/folder/");
        Assert.Equal(["1", "0"], Lines("new/folder/t1.disctraj"));
        Assert.Equal(["0", "1", "1"], Lines("new/folder/t2.disctraj"));
        Fails("mm_assign -i t#.traj -ic c -o other/folder", "ColumnMismatch", "t1.traj", "c'");
    }

    [Fact]
    public void AssignRefusesTwoInputsOfOneName()
    {
        WriteColumn("again/line.dat", "1 2");
        Fails("mm_assign -i line.dat again/line.dat -ic line.dat -o out", "OutputRepeated", "line.disctraj");
    }

    [Fact]
    public void LengthsAreInTheUnitOfTheFile()
    {
        var nanometres = Sample.Frames([0, 0, 0, 0.25f, 0, 0, 0, 0, 0, 0.5f, 0, 0], 6);
        TrajectoryWriter.Write(nanometres, Folder["a.dcd"], ExportFormat.Dcd, new RunContext());
        TrajectoryWriter.Write(nanometres, Folder["b.xtc"], ExportFormat.Xtc, new RunContext());
        Assert.Equal(["0 0 0 2.5 0 0", "0 0 0 5 0 0"], Run("mm_cluster -i a.dcd -iformat dcd -dmin 1 -timecolumn"));
        Assert.Equal(["0 0 0 0.25 0 0"], Run("mm_cluster -i b.xtc -ifformat xtc -dmin 1"));
        Assert.Equal(2, Run("mm_cluster -i a.dcd b.xtc -dmin 1").Count);
        Warned("converted to that of the first");
        Run("mm_tica --trajectories a.dcd --mean mean");
        Assert.Equal(3.75, Numbers("mean")[3]);

        foreach (string input in new[] { "a.dcd", "b.xtc" })
        {
            foreach (string centres in new[] { "c.txt", "c.dcd" })
            {
                Run($"mm_cluster -i {input} -spacing 1 -o {centres}");
                Run($"mm_assign -i {input} -ic {centres} -o .");
                Assert.Equal(["0", "1"], Lines(Path.ChangeExtension(input, "disctraj")));
                Assert.Empty(Warnings);
            }
        }

        Assert.Equal(Run("mm_cluster -i a.dcd -spacing 1"), Run("mm_cluster -i c.dcd -spacing 1"));
        TrajectoryWriter.Write(
            nanometres,
            Folder["bare.dcd"],
            ExportFormat.Dcd,
            new RunContext(),
            new WriterOptions { NanometresPerUnit = 1 }
        );
        Run("mm_assign -i b.xtc -ic bare.dcd -o .");
        Assert.Equal(["0", "1"], Lines("b.disctraj"));
        Warned("bare numbers");
    }

    [Theory]
    [InlineData("mm_cluster -i line.dat -ifformat xtc -dmin 1", "line.dat")]
    [InlineData("mm_assign -i line.dat -iformat dcd -ic atoms -o .", "line.dat")]
    [InlineData("mm_assign -i line.dat -ic well -iformat dcd -o .", "well")]
    [InlineData("mm_assign -i line.dat -iformat ascii -ic well -o . -iformat dcd", "well")]
    [InlineData("mm_assign -icformat dcd -i line.dat -ic well -o .", "well")]
    [InlineData("mm_assign -i line.dat -ic well -iformat xtc -o .", "line.dat")]
    public void AFormatAppliesToTheFileBeforeIt(string line, string file) => Fails(line, "WrongFormat", file);
}
