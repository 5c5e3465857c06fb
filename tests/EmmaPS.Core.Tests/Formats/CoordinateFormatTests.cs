using System.Buffers.Binary;

namespace EmmaPS.Tests;

public sealed class CoordinateFormatTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public static TheoryData<string> Files => ["ala2.xtc", "ala2.trr", "ala2.dcd", "ala2.nc", "ala2.gro", "ala2.pdb"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryFormatGivesTheSameNanometresWhateverItsName(string name)
    {
        var trajectory = Fixture.Import(folder.Write("unnamed.dat", Fixture.Bytes(name)), run: run);
        Expect.Close(Fixture.Import("ala2.npy").Values(), trajectory.Values(), 1e-6);
        Expect.Close([3, 3.1, 3.2, 80, 70, 60], trajectory.Box(10).LengthsAndAngles(), 1e-3);

        // MDTraj writes no times to DCD and PDB files.
        Assert.Equal(name is "ala2.dcd" or "ala2.pdb" ? Timing.Frames : Timing.Picoseconds(4), trajectory.Timing);
        Assert.Equal(name is "ala2.dcd" or "ala2.pdb" or "ala2.nc" ? 0.1 : 1, trajectory.Import!.NanometresPerFileUnit);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [MemberData(nameof(Files))]
    [InlineData("ala2.npy")]
    public void SkipStrideAndSelectionPickTheSameValuesAtEveryBlockSize(string name)
    {
        float[][] all = Fixture.Import("ala2.npy").ToArray();
        double[] expected =
        [
            .. new[] { 2, 5, 8 }
                .SelectMany(frame => all[frame][3..6].Concat(all[frame][24..27]))
                .Select(value => (double)value),
        ];
        var trajectory = Fixture.Import(
            name,
            new ImportRecord
            {
                Skip = 2,
                Stride = 3,
                TopologyPath = Sample.Ala2("ala2.pdb"),
                Selection = "index 1 8",
            }
        );
        foreach (int blockLength in new[] { 1, 2, 64 })
        {
            List<float> found = [];
            TrajectorySet
                .Of([trajectory], blockLength)
                .Reduce("", run, (_, values) => values.ToArray(), found.AddRange);
            Expect.Close(expected, found.Select(value => (double)value), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void AFileCutInsideItsLastFrameGivesTheWholeFramesAndAWarning(string name)
    {
        byte[] bytes = Fixture.Bytes(name);
        foreach (
            int missing in new[] { 3, 50, 120, 165 }.Select(count =>
                name is "ala2.pdb" or "ala2.gro" ? 600 + 3 * count : count
            )
        )
        {
            var context = new RunContext();
            var cut = Fixture.Import(folder.Write(name, bytes[..^missing]), run: context);
            Expect.Warning(context, "inside frame 10", name);
            Expect.Close(Fixture.Import("ala2.npy").Values()[..660], cut.Values(), 1e-6);
        }
    }

    [Theory]
    [InlineData("ala2.xtc")]
    [InlineData("ala2.trr")]
    [InlineData("ala2.dcd")]
    public void LostBytesInTheMiddleAreAnErrorAtImport(string name)
    {
        byte[] bytes = Fixture.Bytes(name);
        int middle = bytes.Length * 6 / 11 - 20;
        Expect.Error(
            "DamagedFile",
            () => Fixture.Import(folder.Write(name, [.. bytes[..middle], .. bytes[(middle + 8)..]])),
            name,
            "frame 6"
        );
    }

    [Theory]
    [InlineData("atoms1")]
    [InlineData("atoms9")]
    [InlineData("atoms10")]
    [InlineData("water")]
    [InlineData("chain")]
    [InlineData("flat")]
    [InlineData("wide")]
    [InlineData("huge")]
    public void XtcIsDecodedAsMDTrajDoesUpToAnyAtom(string system)
    {
        var frames = (CoordinateFrames)Fixture.Import($"{system}.xtc").Frames;
        float[] expected = Fixture.Import($"{system}.npy").GetFrame(1);
        for (int atoms = 1; 3 * atoms <= frames.Dimension; atoms++)
        {
            var values = new float[3 * atoms];
            frames.FirstAtoms(atoms).Read(new FrameRange(1, 1), values, [], run);
            Assert.Equal(expected[..values.Length], values);
        }
    }

    [Fact]
    public void XtcWithTheMagicNumber2023HasAWideByteCount()
    {
        byte[] frame = FirstXtcFrame(),
            large = [0, 0, 0x07, 0xE7, .. frame[4..88], 0, 0, 0, 0, .. frame[88..]];
        Assert.Equal(
            Fixture.Import("ala2.xtc").GetFrame(0),
            Fixture.Import(folder.Write("large.xtc", [.. large, .. large])).GetFrame(1)
        );
    }

    [Fact]
    public void XtcOffsetsPassFourGigabytes()
    {
        // Only these file systems leave the gaps of a sparse file unwritten without being asked.
        if (!OperatingSystem.IsLinux())
            return;
        const int Atoms = 90_000_000,
            Bytes = 1_100_000_000;
        byte[] frame = FirstXtcFrame();
        foreach (var (offset, value) in new[] { (4, Atoms), (52, Atoms), (88, Bytes) })
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(offset), value);
        using (var stream = File.Create(folder["sparse.xtc"]))
        {
            stream.SetLength(5 * (92L + Bytes));
            for (stream.Position = 0; stream.Position < stream.Length; stream.Position += 92L + Bytes - frame.Length)
                stream.Write(frame);
        }

        var frames = (CoordinateFrames)XtcFrames.Open(InputFile.At(folder["sparse.xtc"]), run).Frames;
        var values = new float[15];
        frames.FirstAtoms(5).Read(new FrameRange(4, 1), values, [], run);
        Assert.Equal(Fixture.Import("ala2.xtc").GetFrame(0)[..15], values);
    }

    [Fact]
    public void ADamagedXtcByteCountDoesNotPassForACutFile()
    {
        byte[] frame = FirstXtcFrame(),
            damaged = [.. frame];
        BinaryPrimitives.WriteInt32BigEndian(damaged.AsSpan(88), 280);
        Expect.Error(
            "DamagedFile",
            () => Fixture.Import(folder.Write("run.xtc", [.. frame, .. damaged, .. frame])),
            "frame 1",
            "other frames follow"
        );
    }

    [Fact]
    public void DamagedXtcBitsAreAnErrorWhenTheFrameIsRead()
    {
        byte[] frame = FirstXtcFrame(),
            damaged = [.. frame];
        damaged.AsSpan(100, 30).Fill(0xFF);
        var trajectory = Fixture.Import(folder.Write("run.xtc", [.. frame, .. damaged]));
        Expect.Error("DamagedFile", () => trajectory.GetFrame(1), "run.xtc", "frame 1");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(5000)]
    public void TheFrameCountInADcdHeaderDoesNotDecide(int claimed)
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(8), claimed);
        Assert.Equal(11, Fixture.Import(folder.Write("run.dcd", bytes), run: run).FrameCount);
        Assert.Equal(claimed > 11, !run.Warnings.IsEmpty);
    }

    [Theory]
    [InlineData(24, new[] { 30, 60, 40, 90, 90, 50.0 }, new[] { 3, 4, 5, 90, 90, 60.0 })]
    [InlineData(24, new[] { 30, 0.5, 40, 0, -0.5, 50 }, new[] { 3, 4, 5, 120, 90, 60.0 })]
    [InlineData(46, new[] { 30, 0, 40, 0, 0, 50.0 }, new[] { 3, 4, 5, 90, 90, 90.0 })]
    [InlineData(46, new[] { 30, 90, 40, 90, 90, 50.0 }, new[] { 3, 4, 5, 90, 90, 90.0 })]
    // The rows (0.8, 0.6, 0) and (0.6, 0.8, 0) have length 1 and cos γ = 0.96.
    [InlineData(46, new[] { 0.8, 0.6, 0.8, 0, 0, 50 }, new[] { 0.1, 0.1, 5, 90, 90, 16.260205 })]
    public void ADcdCellIsDegreesCosinesOrAShapeMatrix(int version, double[] stored, double[] expected)
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(84), version);
        Buffer.BlockCopy(stored, 0, bytes, 280, 48);
        Expect.Close(expected, Fixture.Import(folder.Write("cell.dcd", bytes)).Box().LengthsAndAngles(), 1e-4);
    }

    [Fact]
    public void ACubeOfOneAngstromIsNoCell()
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        Buffer.BlockCopy(new double[] { 1, 0, 1, 0, 0, 1 }, 0, bytes, 280, 48);
        Assert.False(Fixture.Import(folder.Write("namd.dcd", bytes)).Frames.HasBox);

        string path = folder.Write(
            "pair.gro",
            "pair\n2\n    1LIG     C1    1   0.000   0.000   0.000\n    1LIG     C2    2   0.520   0.000   "
                + "0.000\n   0.10000   0.10000   0.10000\n"
        );
        Expect.Close([0.52], Fixture.Import(path).Features(new FeatureRequest { Distance = "all" }).Values(), 1e-6);
    }

    [Theory]
    [InlineData(0.1f, false)]
    [InlineData(0.2f, true)]
    public void AnXtcFileHasABoxOnlyAboveOneAngstrom(float side, bool hasBox)
    {
        static int Bits(float value) => BitConverter.SingleToInt32Bits(value);
        int[] words = [XtcFrames.Magic, 1, 0, 0, Bits(side), 0, 0, 0, Bits(side), 0, 0, 0, Bits(side), 1, 0, 0, 0];
        byte[] bytes =
        [
            .. words.SelectMany(word => BitConverter.GetBytes(System.Net.IPAddress.HostToNetworkOrder(word))),
        ];
        Assert.Equal(hasBox, Fixture.Import(folder.Write("one.xtc", bytes)).Frames.HasBox);
    }

    [Theory]
    [InlineData(0.001f, null)]
    [InlineData(0.001f / 0.04888821f, null)]
    [InlineData(10 / 0.04888821f, 10.0)]
    public void ADcdFromCpptrajHasAPlaceholderStepAndMayHaveCosines(float delta, double? step)
    {
        byte[] bytes = Fixture.Bytes("ala2.dcd");
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(16), 1);
        BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(44), delta);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(84), 35);
        "Cpptraj generated dcd file."u8.CopyTo(bytes.AsSpan(100));
        Buffer.BlockCopy(new[] { 40, -1 / 3.0, 40, -1 / 3.0, -1 / 3.0, 40 }, 0, bytes, 280, 48);
        var trajectory = Fixture.Import(folder.Write("octahedron.dcd", bytes));
        Assert.Equal(step, trajectory.Timing.InPicoseconds);
        Expect.Close([4, 4, 4, 109.47122, 109.47122, 109.47122], trajectory.Box().LengthsAndAngles(), 1e-4);
    }

    [Fact]
    public void FixedAtomsOfADcdComeFromItsFirstFrame()
    {
        var trajectory = Fixture.Import("fixed.dcd");
        Expect.Close([0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 3, 4, 5, 16, 17, 18], trajectory.Values(), 1e-5);
        Assert.Equal(Timing.Picoseconds(1), trajectory.Timing);
        Assert.Equal(
            Timing.Picoseconds(1),
            Fixture.Import(folder.Write("one.dcd", Fixture.Bytes("fixed.dcd")[..^96])).Timing
        );
    }

    [Fact]
    public void DoublePrecisionTrrSkipsFramesWithoutPositions()
    {
        static byte[] Frame(double time, bool positions) =>
            [
                .. new[] { 1993, 13, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, positions ? 24 : 0, 24, 0, 1, 0, 0 }.SelectMany(
                    value => BitConverter.GetBytes(value).Reverse()
                ),
                .. new[] { time, 0, time, 2, 3, 7, 8, 9 }
                    .Take(positions ? 8 : 5)
                    .SelectMany(value => BitConverter.GetBytes(value).Reverse()),
            ];
        var trajectory = Fixture.Import(
            folder.Write("run.trr", [.. Frame(1, true), .. Frame(2, false), .. Frame(3, true)])
        );
        Assert.Equal([1, 2, 3, 3, 2, 3], trajectory.Values());
        Assert.Equal((2, 1, false), (trajectory.TimeStep, trajectory.StartTime, trajectory.Frames.HasBox));
    }

    [Fact]
    public void AnAmberRestartFileIsOneFrame() =>
        Expect.Close(Fixture.Import("ala2.npy").Values()[..66], Fixture.Import("restart.ncrst").Values(), 1e-6);

    [Fact]
    public void ACoordinateThatIsNotFiniteNamesItsAtomAndFrame()
    {
        byte[] bytes = Fixture.Bytes("ala2.trr");
        BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(bytes.Length - 16), float.NaN);
        Expect.Error(
            "InvalidNumber",
            () => Fixture.Import(folder.Write("run.trr", bytes)).GetFrame(10),
            "Atom 20 in frame 10"
        );
    }

    private static byte[] FirstXtcFrame()
    {
        byte[] bytes = Fixture.Bytes("ala2.xtc");
        return bytes[..(92 + (BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(88)) + 3) / 4 * 4)];
    }
}
