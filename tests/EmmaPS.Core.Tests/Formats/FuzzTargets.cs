namespace EmmaPS.Tests;

/// <summary>
/// Every parser as a function of bytes. The mutation tests and the fuzzer in tests/EmmaPS.Fuzz share it.
/// </summary>
internal static class FuzzTargets
{
    /// <summary>What PureHDF has reserved for reads that were then refused. Nothing can stop it earlier.</summary>
    [ThreadStatic]
    private static long reservedInVain;

    /// <summary>Each parser, with the extensions of the fixtures that its inputs start from.</summary>
    public static Dictionary<string, (string[] Extensions, Action<InputFile, RunContext> Parse)> All { get; } =
        new()
        {
            ["table"] = ([".xvg", ".colvar", ".gz", ".csv", ".matrix"], ReadTable),
            ["compressed"] = ([".bz2", ".xz", ".zst"], (file, run) => Unpacking.Decompressed(file, run)),
            ["xtc"] = ([".xtc"], Frames(TrajectoryFormat.Xtc)),
            ["dcd"] = ([".dcd"], Frames(TrajectoryFormat.Dcd)),
            ["npz"] = ([".npz"], Frames(TrajectoryFormat.Npz)),
            ["netcdf"] = ([".nc", ".ncrst"], Frames(TrajectoryFormat.NetCdf)),
            ["pdb"] = ([".pdb"], Frames(TrajectoryFormat.Pdb)),
            ["gro"] = ([".gro"], Frames(TrajectoryFormat.Gro)),
            ["npy"] = ([".npy"], ReadArray),
            ["trr"] = ([".trr"], Frames(TrajectoryFormat.Trr)),
            ["matrix"] = ([".matrix", ".sets"], ReadMatrix),
            ["psf"] = ([".psf"], ReadTopology),
            ["prmtop"] = ([".prmtop"], ReadTopology),
            ["tpr"] = ([".tpr"], Frames(TrajectoryFormat.Tpr)),
            ["mmcif"] = ([".cif"], ReadMmcif),
            ["hdf5"] = ([".h5", ".h5md", ".nc4"], ReadHdf5),
            ["mdcrd"] = ([".mdcrd"], ReadMdcrd),
            ["rst7"] = ([".rst7"], Frames(TrajectoryFormat.Rst7)),
            ["index"] = ([".ndx"], (file, run) => IndexFile.Read(file, run)),
            ["selection"] = ([".selection"], Select),
        };

    public static string[] Seeds(string target, string fixtures) =>
        [
            .. Directory
                .GetFiles(fixtures)
                .Where(path => All[target].Extensions.Contains(Path.GetExtension(path)))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>
    /// Throws if the parser does anything but succeed or refuse the input, or allocates out of proportion to it.
    /// </summary>
    public static void Run(string target, byte[] input, CancellationToken timeCap = default)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        reservedInVain = 0;
        Refusable(() =>
            All[target].Parse(InputFile.InMemory("input", input), new RunContext(threadCount: 1, cancellation: timeCap))
        );

        // Deflate packs up to about a thousand bytes into one.
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before - reservedInVain;
        if (allocated > (32 << 20) + 4000L * input.Length)
            throw new InvalidOperationException($"{input.Length} bytes made {target} allocate {allocated}.");
    }

    private static Action<InputFile, RunContext> Frames(TrajectoryFormat format) =>
        (file, run) => ReadFrames(file, new ImportRecord { Format = format }, run);

    private static void ReadFrames(InputFile file, ImportRecord options, RunContext run)
    {
        foreach (var content in FormatDetection.Open(file, options, run))
        {
            content.Times?.Step(0, "input", run);
            content.Times?.Of(0);
            ReadAll(content.Frames, run);
            if (content.Frames is CoordinateFrames coordinates)
                ReadAll(coordinates.FirstAtoms(1), run);
        }
    }

    private static void ReadAll(FrameSource frames, RunContext run)
    {
        var (values, boxes) = (new float[frames.Dimension], new PeriodicBox[frames.HasBox ? 1 : 0]);
        for (int frame = 0; frame < Math.Min(frames.FrameCount, 100); frame++)
        {
            frames.Read(new FrameRange(frame, 1), values, boxes, run);
            if (!values.All(float.IsFinite))
                throw new InvalidOperationException($"Frame {frame} is not finite.");
        }
    }

    private static void ReadTable(InputFile file, RunContext run)
    {
        Refusable(() => ReadFrames(file, new ImportRecord(), run));
        Refusable(() =>
            ReadFrames(
                file,
                new ImportRecord { TimeColumn = true, DecimalSeparator = DecimalSeparator.Comma },
                new RunContext(1, memoryLimit: 0)
            )
        );
        Refusable(() => ReadFrames(file, new ImportRecord { Columns = ["1"] }, run));
        StateFile.Read(file, new ImportRecord(), run);
    }

    private static void ReadArray(InputFile file, RunContext run)
    {
        Refusable(() => ReadFrames(file, new ImportRecord { Format = TrajectoryFormat.Npy }, run));
        using var stream = new InputStream(file);
        NpyArray.Read<float>(stream, "input", run);
    }

    private static void ReadMatrix(InputFile file, RunContext run)
    {
        Refusable(() => MatrixFile.Read(file, run));
        MatrixFile.ReadSets(file, run);
    }

    private static void ReadMmcif(InputFile file, RunContext run)
    {
        Refusable(() => ReadTopology(file, run));
        ReadFrames(file, new ImportRecord { Format = TrajectoryFormat.Mmcif }, run);
    }

    private static void ReadHdf5(InputFile file, RunContext run)
    {
        Refusable(() => ReadFrames(file, new ImportRecord { Format = TrajectoryFormat.Hdf5 }, run));
        ReadFrames(file, new ImportRecord { Format = TrajectoryFormat.Hdf5, ArrayNames = ["even"] }, run);
    }

    private static void ReadMdcrd(InputFile file, RunContext run)
    {
        Refusable(() => ReadFrames(file, new ImportRecord(), run));
        ReadFrames(file, new ImportRecord { Format = TrajectoryFormat.Mdcrd, FileAtomCount = 10 }, run);
    }

    private static void ReadTopology(InputFile file, RunContext run) => TopologyFile.Read(file, run);

    private static void Select(InputFile file, RunContext run)
    {
        using var text = new StreamReader(new InputStream(file));
        Atom[] atoms =
        [
            new(0, "N", "N", "ALA", 1, 0, "A", 0),
            new(1, "CA", "C", "ALA", 1, 0, "A", 0),
            new(2, "O", "O", "HOH", 7, 1, "", 1),
        ];
        run.ThrowIfCancelled();
        var index = new AtomIndex("index", [new IndexGroup("Protein", [1, 0]), new IndexGroup("System", [0, 1, 2, 3])]);
        float[] positions = [0, 0, 0, 0.15f, 0, 0, 1, 1, 1];
        AtomSelection.Indices(new Topology("atoms", atoms, positions) { Index = index }, text.ReadToEnd(), run);
    }

    private static void Refusable(Action parse)
    {
        try
        {
            parse();
        }
        catch (EmmaException refusal)
        {
            // A clear error is a right answer to damage. A pooled buffer is up to twice as long as was asked for.
            if (refusal.InnerException is Hdf5OverrunException overrun)
                reservedInVain += 2L * overrun.Bytes;
        }
    }
}
