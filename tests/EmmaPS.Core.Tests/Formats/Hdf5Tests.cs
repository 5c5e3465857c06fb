namespace EmmaPS.Tests;

public sealed class Hdf5Tests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public static TheoryData<string> Files => ["ala2.h5", "ala2.h5md", "ala2.nc4"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryLayoutGivesTheSameFramesBoxesAndStep(string name)
    {
        var trajectory = Fixture.Import(folder.Write("unnamed.dat", Fixture.Bytes(name)), run: run);
        Expect.Close(Fixture.Import("ala2.npy").Values(), trajectory.Values(), 1e-6);
        foreach (int frame in new[] { 0, 1, 10 })
            Expect.Close([3, 3.1, 3.2, 80, 70, 60], trajectory.Box(frame).LengthsAndAngles(), 1e-4);
        Assert.Equal(Timing.Picoseconds(4), trajectory.Timing);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void AnyFramesUpToAnyAtomAreFoundInTheirChunks(string name)
    {
        float[][] all = Fixture.Import("ala2.npy").ToArray();
        var frames = (CoordinateFrames)Fixture.Import(name).Frames;
        FrameRange[] ranges = [new(10, 1), new(3, 6), new(1, 4, 3), new(2, 3, 4), new(0, 3, 5), new(1, 2, 9)];
        foreach (var range in ranges)
        {
            foreach (int atoms in new[] { 1, 9, 10, 22 })
            {
                var values = new float[range.Count * 3 * atoms];
                frames.FirstAtoms(atoms).Read(range, values, [], run);
                var expected = Enumerable.Range(0, range.Count).SelectMany(i => all[range[i]][..(3 * atoms)]);
                Expect.Close(expected.Select(value => (double)value), values.Select(value => (double)value), 1e-6);
            }
        }
    }

    [Fact]
    public void MDTrajsFileIsItsOwnTopology()
    {
        var expected = TopologyFile.Read(Fixture.Path("ala2.pdb"), run);
        var found = TopologyFile.Read(Fixture.Path("ala2.h5"), run);
        Assert.Equal(
            expected.Atoms.Select(atom => $"{atom} {atom.Element}"),
            found.Atoms.Select(atom => $"{atom} {atom.Element}")
        );
        Assert.Equal(21, found.Bonds.Length);
        Assert.Equal(Fixture.Import("ala2.npy").GetFrame(0), found.Positions);
        Assert.Equal(3, Fixture.Import("ala2.h5", new ImportRecord { Selection = "name CA" }).Dimension);
        Expect.Error("WrongFormat", () => TopologyFile.Read(Fixture.Path("ala2.h5md"), run), "not a topology");
    }

    [Fact]
    public void AFixedIntervalAndAFixedBoxHoldForAllFrames()
    {
        var even = Group("even");
        Assert.Equal((Timing.Picoseconds(100), 2000.0), (even.Timing, even.StartTime));
        Expect.Close([3, 4, 5, 90, 90, 90], even.Box(10).LengthsAndAngles(), 1e-6);
        Assert.Equal(Fixture.Import("ala2.npy").GetFrame(7)[..9], even.GetFrame(7));
    }

    [Fact]
    public void AStructureWithoutAUnitIsOneFrameWithAWarning()
    {
        Assert.Equal(Fixture.Import("ala2.npy").GetFrame(0)[..9], Assert.Single(Group("still").ToArray()));
        Expect.Warning(run, "no unit of length");
    }

    [Fact]
    public void AKilledJobGivesTheFramesThatAreWhole()
    {
        Assert.Equal(10, Group("killed").FrameCount);
        Expect.Warning(run, "inside frame 10");
    }

    [Fact]
    public void WhatCannotBeReadIsNamed()
    {
        Expect.Error("ArrayNotFound", () => Fixture.Import("groups.h5md"), "even, killed", "-ArrayName");
        Expect.Error("DamagedFile", () => Group("unwritten").GetFrame(10), "never written");
        Expect.Error("UnsupportedFormat", () => Group("lzf").GetFrame(0), "'lzf'", "h5py");
        Expect.Error("UnsupportedFormat", () => Fixture.Import("roomy.h5md"), "chunk index", "h5repack");
        Expect.Error("UnsupportedFormat", () => Group("shuffled"), "order changes");
        Expect.Error(
            "DamagedFile",
            () => Fixture.Import(folder.Write("cut.h5", Fixture.Bytes("ala2.h5")[..5000])),
            "ends before"
        );
    }

    [Fact]
    public void AnIndexThatLeadsToItselfIsDamage()
    {
        // A node of a chunk index is its signature, its type 1, its level, 2 + 16 bytes, a key, and its first child.
        byte[] bytes = Fixture.Bytes("ala2.h5");
        int node = bytes.AsSpan().IndexOf("TREE\u0001"u8);
        bytes[node + 5] = 1;
        const int KeyBytes = 8 + 4 * sizeof(long);
        BitConverter.GetBytes((long)node).CopyTo(bytes, node + 24 + KeyBytes);
        Expect.Error("DamagedFile", () => Fixture.Import(folder.Write("loop.h5", bytes)).Values(), "loop");
    }

    private Trajectory Group(string name) =>
        Fixture.Import("groups.h5md", new ImportRecord { ArrayNames = [name] }, run);
}
