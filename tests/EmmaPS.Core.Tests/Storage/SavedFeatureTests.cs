namespace EmmaPS.Tests;

/// <summary>Saved features keep their meaning, or say that they never had one.</summary>
public sealed class SavedFeatureTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The numbers are MDTraj's: φ, ψ, a selected pair, a listed pair, and the centres of the caps.</summary>
    [Fact]
    public void FeaturesOfWholeMoleculesKeepTheirValues()
    {
        var features = Load("features-2", new RunContext());
        Expect.Close(
            [-1.4560448, 2.9872031, 0.35353222, 0.6691532, 0.526775],
            features.GetFrame(7).Select(value => (double)value),
            absolute: 1e-5
        );
    }

    [Fact]
    public void TheReferenceOfAnOldFileIsWhole()
    {
        var run = new RunContext();
        Load("features", run);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void AReferenceThatWasSavedInPiecesIsReported(int firstMovedAtom, bool isSplit)
    {
        var run = new RunContext();
        var atoms = Load("features", run).Source!;
        var plan = ((FeatureFrames)atoms.Features(new() { Position = "all" }).Frames).Plan;
        float[] reference = ((FittedAtoms)plan.Atoms.Values.Single()).Fit.Positions;
        for (int x = 3 * firstMovedAtom; x < reference.Length; x += 3)
            reference[x] += 3;
        AnalysisFile.Write(folder["a.emma"], [plan.Apply(atoms, run)], run);

        AnalysisFile.Read(folder["a.emma"], run);
        Assert.Equal(isSplit, run.Warnings.Any(warning => warning.Contains("split", StringComparison.Ordinal)));
    }

    private static Trajectory Load(string name, RunContext run) =>
        (Trajectory)AnalysisFile.Read(Path.Combine(AnalysisFileTests.Fixtures, $"{name}.emma"), run).Items[0];
}
