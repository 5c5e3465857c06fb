using System.Numerics;

namespace EmmaPS.Tests;

public sealed class TrajectoryWriterTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.xtc", 0)]
    [InlineData("a.pdb", 1e-6)]
    [InlineData("a.dcd", 1e-6)]
    [InlineData("a.gro", 1e-6)]
    [InlineData("a.nc", 1e-6)]
    public void CoordinatesBoxesAndTimesComeBack(string name, double tolerance)
    {
        var source = Molecule.Ala2Run(stride: 1).Thin(new FrameRange(2, 1900, 3));
        var copy = RoundTrip(source, name);
        Expect.Close(source.Values(), copy.Values(), tolerance);
        Assert.Equal((8, 12, "ps"), (copy.StartTime, copy.TimeStep, copy.TimeUnit));
        Assert.Equal(source.FirstBox(new RunContext()), copy.FirstBox(new RunContext()));
    }

    [Theory]
    [InlineData("a.xtc")]
    [InlineData("a.pdb")]
    [InlineData("a.dcd")]
    [InlineData("a.gro")]
    [InlineData("a.nc")]
    public void ATriclinicBoxComesBackAndAnUnknownTimeStaysUnknown(string name)
    {
        var box = PeriodicBox.FromLengthsAndAngles(3, 4, 5, 70, 80, 110);
        var copy = RoundTrip(
            Molecule.Frames(Molecule.Ala2, box, Molecule.Ala2.Positions!, Molecule.Ala2.Positions!),
            name
        );
        Expect.Close(
            box.ToArray().Select(value => (double)value),
            copy.FirstBox(new RunContext()).ToArray().Select(value => (double)value),
            absolute: 1e-5
        );
        Assert.Equal("frames", copy.TimeUnit);
    }

    [Theory]
    [InlineData("a.gro")]
    [InlineData("a.nc")]
    [InlineData("a.ncrst")]
    public void ATurnedBoxIsSetUprightWithItsAtoms(string name)
    {
        // A quarter turn about z takes (x, y, z) to (−y, x, z).
        var box = new PeriodicBox(new Vector3(0, 3, 0), new Vector3(-4, 1, 0), new Vector3(0, 0, 5));
        float[] upright = Molecule.Ala2.Positions!;
        float[] turned = [.. upright.Chunk(3).SelectMany(atom => new[] { -atom[1], atom[0], atom[2] })];
        var copy = RoundTrip(Molecule.Frames(Molecule.Ala2, box, turned), name);
        Expect.Close(upright.Select(value => (double)value), copy.Values(), 5.1e-4);
        Expect.Close([3, 0, 0, 1, 4, 0, 0, 0, 5], copy.Box().ToArray().Select(value => (double)value), 1e-5);
    }

    [Fact]
    public void GroHasTheLinesThatMDTrajWrites()
    {
        RoundTrip(Fixture.Import("ala2.gro"), "a.gro");
        static string[] Atoms(string path) =>
            [.. File.ReadLines(path).Skip(2).Take(22).Select(line => line[..15] + line[20..])];
        Assert.Equal(Atoms(Fixture.Path("ala2.gro")), Atoms(folder["a.gro"]));
    }

    [Fact]
    public void ARestartFileHoldsOneFrame() =>
        Expect.Error("SeveralFrames", () => RoundTrip(Fixture.Import("ala2.gro"), "a.ncrst"), "-PerFrame");

    [Fact]
    public void XtcKeepsEveryGridPointAtAnySizeAndSpread()
    {
        var random = new Random(1);
        foreach (int count in new[] { 1, 9, 10, 11, 37, 500 })
        {
            foreach (
                var (step, jump) in new[]
                {
                    (0f, 0f),
                    (0.002f, 0.002f),
                    (0.1f, 3),
                    (2, 2),
                    (0.1f, 500),
                    (300, 3000),
                    (0.1f, 900_000),
                }
            )
            {
                // Clusters of a few atoms, like molecules.
                var point = Vector3.Zero;
                float[] values = Molecule.Flat(
                    Enumerable
                        .Range(0, 3 * count)
                        .Select(_ =>
                            point = random.Next(6) == 0 ? random.NextPoint(jump) : point + random.NextPoint(step)
                        )
                );
                var source = Sample.Frames(values, 3 * count);
                Expect.Close(
                    source.Values(),
                    RoundTrip(source, "a.xtc").Values(),
                    absolute: count < 10 ? 0 : 5e-4,
                    relative: 2e-7
                );
                if (jump < 1000)
                {
                    Expect.Close(
                        source.Values(),
                        RoundTrip(source, "a.xtc", new WriterOptions { Precision = 5 }).Values(),
                        absolute: 5e-6,
                        relative: 2e-7
                    );
                }
            }
        }
    }

    [Fact]
    public void XtcIsNoLargerThanTheOriginalAndTheSameOnAnyNumberOfThreads()
    {
        TrajectoryWriter.Write(Molecule.Ala2Run(stride: 1), folder["1.xtc"], ExportFormat.Auto, new RunContext(1));
        TrajectoryWriter.Write(Molecule.Ala2Run(stride: 1), folder["4.xtc"], ExportFormat.Auto, new RunContext(4));
        Assert.Equal(File.ReadAllBytes(folder["1.xtc"]), File.ReadAllBytes(folder["4.xtc"]));
        Assert.InRange(new FileInfo(folder["1.xtc"]).Length, 1, new FileInfo(Sample.Ala2("run1.xtc")).Length);
    }

    [Fact]
    public void PdbKeepsNamesChainsRepeatedNumbersAndBonds()
    {
        var topology = Molecule.Build(
            ["A GLY -3 N CA HH31", "A GLY 184 CA", "A GLY 184 CA", "PROB CA 1 CA", "- TIP3 9999 OH2 H1"],
            atom => new Vector3(-0.0004f * atom, -99.9f, 999.9f),
            bonds: [(0, 1), (6, 7)]
        );
        var copy = RoundTrip(Molecule.Frames(topology, default, topology.Positions!), "a.pdb").Topology!;
        Assert.Equal(topology.Atoms, copy.Atoms.Select(atom => atom with { InsertionCode = "", Segment = "" }));
        Assert.Equal("GLY184A-CA", $"{copy.Atoms[4]}");
        Assert.Equal(topology.Bonds, copy.Bonds);
        Assert.Contains(
            "ATOM      2  CA  GLY A  -3      -0.004-999.0009999.000  1.00  0.00           C  ",
            File.ReadAllLines(folder["a.pdb"])
        );
    }

    [Theory]
    [InlineData("a.txt")]
    [InlineData("a.csv")]
    [InlineData("a.npy")]
    public void FeaturesComeBackBitForBit(string name)
    {
        FeatureRequest[] requests =
        [
            new() { BackboneTorsion = true, Distance = "heavy" },
            new() { Distance = "name CH3" },
        ];
        foreach (var features in requests.Select(request => Molecule.Ala2Run().Features(request)))
        {
            var copy = RoundTrip(features, name);
            Assert.Equal(features.Values(), copy.Values());
            if (name != "a.npy")
                Assert.Equal(features.ColumnNames, copy.ColumnNames);
        }
    }

    [Fact]
    public void NamesInATableStayText()
    {
        string[] names = ["=1+1", " @SUM(A1)", "-x", "a,\"b\"", "two\n=lines"];
        var source = new Trajectory(
            "t",
            new MemoryFrames([0.1f, -2, 1e-20f, 3, 4], 5),
            new Timing(0.2, "ns"),
            ColumnSet.Of(names)
        )
        {
            StartTime = 0.6,
        };
        TrajectoryWriter.Write(
            source,
            folder["a.csv"],
            ExportFormat.Auto,
            new RunContext(),
            new WriterOptions { TimeColumn = true }
        );
        Assert.Equal(
            ["\"time (ns)\",\"_=1+1\",\"_ @SUM(A1)\",\"_-x\",\"a,\"\"b\"\"\",\"two =lines\"", "0.6,0.1,-2,1E-20,3,4"],
            File.ReadAllLines(folder["a.csv"])
        );
    }

    [Fact]
    public void TextCanBeWrittenInTheUnitOfTheSourceFile()
    {
        TrajectoryWriter.Write(
            Sample.Frames([0.25f, 1.5f], 2),
            folder["centres"],
            ExportFormat.Text,
            new RunContext(),
            new WriterOptions { NoHeader = true, NanometresPerUnit = 0.1 }
        );
        Assert.Equal("2.5\t15\n", File.ReadAllText(folder["centres"]));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        var topology = Molecule.Build(
            Enumerable.Range(1, 10).Select(number => $"A GLY {number} CA"),
            atom => new Vector3(0, atom == 9 ? 3e6f : 0, 0)
        );
        foreach (string name in new[] { "a.pdb", "a.xtc" })
        {
            folder.Write(name, "old");
            Expect.Error(
                "CoordinateOutOfRange",
                () => RoundTrip(Molecule.Frames(topology, default, topology.Positions!), name),
                "frame 0",
                "y GLY10-CA"
            );
            Assert.Equal("old", File.ReadAllText(folder[name]));
        }

        Expect.Error("NotCoordinates", () =>
            RoundTrip(Molecule.Ala2Run().Features(new FeatureRequest { Distance = "index 0 to 2" }), "b.dcd")
        );
        Expect.Error("TopologyRequired", () => RoundTrip(Sample.Frames([1, 2, 3], 3), "b.pdb"));
        Assert.Equal(2, Directory.GetFiles(folder.Path).Length);
    }

    [Fact]
    public void GatheredFramesKeepTheirOrderAtomsAndBoxes()
    {
        var run = Molecule.Ala2Run();
        var boxless = Molecule.Frames(Molecule.Ala2, default, Molecule.Ala2.Positions!);
        var gathered = GatheredFrames.Of(
            "picks",
            [
                (run.Features(new FeatureRequest { BackboneTorsion = true }).CoordinatesBehind(), 7),
                (boxless, 0),
                (run, 3),
            ]
        );
        Assert.Equal([run.GetFrame(7), boxless.GetFrame(0), run.GetFrame(3)], gathered.ToArray());
        var copy = RoundTrip(gathered, "a.pdb");
        Assert.Equal(
            [true, false, true],
            Enumerable
                .Range(0, 3)
                .Select(frame => copy.Thin(new FrameRange(frame, 1)).FirstBox(new RunContext()).IsPeriodic)
        );
        Expect.Error("FrameOutOfRange", () => GatheredFrames.Of("picks", [(boxless, 1)]));
        Expect.Error("ColumnMismatch", () => GatheredFrames.Of("picks", [(run, 0), (Molecule.Ala2Run("heavy"), 0)]));
    }

    [Fact]
    public void FileNamesInAFolderAreDistinctAndStayInIt()
    {
        string[] Names(params string[] names) =>
            [.. ExportPaths.InFolder("out", names, ".csv").Select(path => Path.GetRelativePath("out", path))];
        Assert.Equal(["_up.csv", "all_arr_0.csv"], Names("../up.xtc", "all.npz:arr_0"));
        Assert.Equal(3, Names("a.xtc", "A.xtc", "a.dcd").Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    private Trajectory RoundTrip(Trajectory source, string name, WriterOptions? options = null)
    {
        TrajectoryWriter.Write(source, folder[name], ExportFormat.Auto, new RunContext(), options);
        return TrajectoryImport.Open([folder[name]], new ImportRecord(), new RunContext())[0];
    }
}
