using System.Globalization;
using System.Runtime.CompilerServices;
using CsCheck;

namespace EmmaPS.Tests;

/// <summary>Data that the tests share.</summary>
internal static class Sample
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Ala2(string file) => Path.Combine(Root, "examples", "ala2", file);

    public static Trajectory Frames(float[] values, int dimension = 1, string name = "frames", Timing? timing = null) =>
        new(name, new MemoryFrames(values, dimension), timing ?? Timing.Frames);

    public static DiscreteTrajectory States(int[] labels, string name = "states", Timing? timing = null) =>
        new(name, labels, timing ?? Timing.Frames);

    /// <summary>A property test on the same cases at every run: CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> check, int cases = 50)
    {
        for (int i = 0; i < cases; i++)
            generator.Sample(check, seed: new PCG(1, (ulong)i).ToString(), iter: 1, threads: 1);
    }

    /// <summary>Messages are formatted in the invariant culture, as the cmdlets do.</summary>
    [ModuleInitializer]
    internal static void UseInvariantCulture() =>
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "EmmaPS.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}
