namespace EmmaPS.Tests;

/// <summary>The sample files of the readers' tests, and short ways to read them.</summary>
internal static class Fixture
{
    public static string Folder { get; } =
        System.IO.Path.Combine(Sample.Root, "tests", "EmmaPS.Core.Tests", "Formats", "Fixtures");

    public static string Path(string name) => System.IO.Path.Combine(Folder, name);

    public static byte[] Bytes(string name) => File.ReadAllBytes(Path(name));

    public static Trajectory Import(string path, ImportRecord? options = null, RunContext? run = null) =>
        Assert.Single(
            TrajectoryImport.Open(
                [System.IO.Path.Combine(Folder, path)],
                options ?? new ImportRecord(),
                run ?? new RunContext()
            )
        );

    public static PeriodicBox Box(this Trajectory trajectory, int frame = 0)
    {
        var boxes = new PeriodicBox[1];
        trajectory.Read(new FrameRange(frame, 1), new float[trajectory.Dimension], boxes, new RunContext());
        return boxes[0];
    }

    public static double[] LengthsAndAngles(this PeriodicBox box) =>
        [box.A.Length(), box.B.Length(), box.C.Length(), box.Angles.Alpha, box.Angles.Beta, box.Angles.Gamma];
}
