using System.Numerics;
using static EmmaPS.Tests.ToySystems;

namespace EmmaPS.Tests;

public sealed class AutomaticFeatureTests
{
    private const int ProteinAtoms = 36;

    private static readonly AnalysisOptions Quick = new() { Seed = 1, SampleCount = 0 };

    private static MarkovAnalysis Analyse(params Trajectory[] runs) =>
        AutomaticAnalysis.OfFrames(runs, Quick, new RunContext());

    /// <summary>A peptide of 12 residues, with a partner that lies against it.</summary>
    private static Topology Complex(IEnumerable<string> partner) =>
        Molecule.Build([.. Peptide("A", 12), .. partner], atom =>
            atom < ProteinAtoms ? Helix(atom) : Helix(atom - ProteinAtoms) + new Vector3(0, 0.75f, 0)
        );

    private static (string Chosen, string Reason) FeaturesOf(MarkovAnalysis analysis) =>
        (analysis.Choices[0].Value, analysis.Choices[0].Reason);

    [Fact]
    public void ARigidProteinThatTumblesInATightBoxHasNoSlowProcess()
    {
        var topology = Molecule.Build(Peptide("A", 16), Helix);
        var rigid = Positions(topology);
        var random = new Random(1);

        // It turns slowly, so that distances to periodic images would have a memory.
        float[] Frame(int t)
        {
            var turn = Quaternion.CreateFromYawPitchRoll(0.01f * t, 0.0073f * t, 0);
            var points = rigid.Select(point => Vector3.Transform(point + random.NextPoint(0.01f), turn));
            return Molecule.Flat(points.Select(point => point - 3 * Vector3.Round(point / 3)));
        }

        var box = PeriodicBox.FromLengthsAndAngles(3, 3, 3, 90, 90, 90);
        var analysis = Analyse(Molecule.Frames(topology, box, [.. Enumerable.Range(0, 3000).Select(Frame)]));
        Assert.Equal(AnalysisStatus.NoSlowProcess, analysis.Verdict.Status);
        Assert.Contains("No slow process shows", FeaturesOf(analysis).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("L UNK 1 C1 C2 C3 C4 C5 N1", "inverse distances of the residues to UNK")]
    [InlineData(null, "inverse residue distances between the chains")]
    public void BindingIsTheSubjectEvenBesideASlowerTorsion(string? ligand, string expected)
    {
        var topology = Complex(ligand is null ? Peptide("B", 4) : [ligand]);
        var random = new Random(2);
        int[] isFree = Switching(random, 4000, 0.02);
        int[] isTwisted = Switching(random, 4000, 0.004);
        Vector3[] Shape(int t)
        {
            var points = Twisted(Positions(topology), 33, ProteinAtoms, 2 * isTwisted[t]);
            var away = new Vector3(0, 2.5f, 0) + random.NextPoint(1);
            return Moved(points, ProteinAtoms, isFree[t] * away);
        }

        var analysis = Analyse(Run(topology, 4000, Shape, random));
        Assert.StartsWith(expected, FeaturesOf(analysis).Chosen, StringComparison.Ordinal);

        // No set mixes bound frames with free ones.
        var sets = analysis.MetastableSets!.DiscreteTrajectories[0].Labels.Zip(isFree).GroupBy(pair => pair.First);
        Assert.All(sets, set => Assert.True(set.Average(pair => pair.Second) is < 0.02 or > 0.98));
    }

    [Fact]
    public void ALigandThatStaysBoundLeavesTheChoiceToTheProtein()
    {
        var topology = Complex(["L LIG 1 C1 C2 C3 C4 C5 N1"]);
        var random = new Random(3);
        int[] isTwisted = Switching(random, 4000, 0.01);
        Vector3[] Shape(int t) =>
            Moved(
                Twisted(Positions(topology), 33, ProteinAtoms, 2 * isTwisted[t]),
                ProteinAtoms,
                random.NextPoint(0.05f)
            );
        var analysis = Analyse(Run(topology, 4000, Shape, random));
        Assert.StartsWith("backbone torsions", FeaturesOf(analysis).Chosen, StringComparison.Ordinal);
        Assert.True(Agreement(analysis, isTwisted) > 0.99);
    }

    [Fact]
    public void TriesFewerFeaturesWhenItsOwnChoiceOverfits()
    {
        var topology = Molecule.Build(Peptide("A", 100), Helix);
        var random = new Random(4);
        int[] isTwisted = Switching(random, 700, 0.04);
        Vector3[] Shape(int t) => Twisted(Positions(topology), 297, 300, 2 * isTwisted[t]);
        var analysis = Analyse(Run(topology, 700, Shape, random));
        Assert.Contains(" of 396 columns", FeaturesOf(analysis).Chosen, StringComparison.Ordinal);
        Assert.DoesNotContain(analysis.Checks, check => check is { Name: "Projection", Passed: false });
        Assert.True(Agreement(analysis, isTwisted) > 0.99);
    }

    /// <summary>
    /// Column 1 holds the process, column 2 the constant of the run's batch, and column 3 only noise.
    /// </summary>
    private static Trajectory Table(int[] states, Func<int, double> offset, RandomStream noise, string name)
    {
        double[] Frame(int state, int t) => [4 * state, offset(t), 0];
        var values = states.SelectMany(Frame).Select(value => (float)(value + noise.NextGaussian()));
        return Sample.Frames([.. values], 3, name);
    }

    [Theory]
    [InlineData(2, 50)]
    [InlineData(2, 15)]
    [InlineData(3, 20)]
    public void ADifferenceBetweenBatchesIsReportedAndIsNoProcess(int batches, double offset)
    {
        var random = new Random(5);
        var noise = new RandomStream(5);
        int[][] truth = [.. Enumerable.Range(0, 6).Select(_ => Switching(random, 3000, 0.02))];
        var runs = truth.Select(
            (states, index) => Table(states, _ => offset * (index % batches), noise, $"run{index}")
        );
        var run = new RunContext();
        var analysis = AutomaticAnalysis.OfFrames([.. runs], Quick, run);
        Assert.Single(run.Warnings, warning => warning.Contains("set up alike", StringComparison.Ordinal));
        Assert.Contains(analysis.Choices, choice =>
            choice is { Name: "Between runs", Value: "a difference, left out" }
        );
        Assert.True(Agreement(analysis, truth) > 0.95);

        // The script of a report goes on from the clusters.
        var again = AutomaticAnalysis.OfStates(analysis.DiscreteTrajectories, Quick, new RunContext());
        Assert.Contains(analysis.Choices.Single(choice => choice.Name == "Between runs"), again.Choices);
        Assert.Equal(analysis.Verdict, again.Verdict);
    }

    [Theory]
    [InlineData(3, 0, true)]
    [InlineData(50, 0, true)]
    [InlineData(50, 3, false)]
    [InlineData(0, 0, false)]
    public void OneShortVisitMakesADifferenceAProcess(double offset, int visit, bool isDifference)
    {
        var noise = new RandomStream(6);
        double Offset(int run, int t) => run % 2 == 1 || (run == 0 && t >= 900 && t < 900 + visit) ? offset : 0;
        Trajectory[] runs =
        [
            .. Enumerable.Range(0, 6).Select(run => Table(new int[3000], t => Offset(run, t), noise, "")),
        ];
        var extent = DataExtent.Of(runs.Select(run => run.FrameCount), Timing.Frames);
        Assert.Equal(isDifference, RunDifference.In(runs, extent, new RunContext()) is not null);
    }

    [Fact]
    public void ShortRunsThatOverlapAlongASlowCoordinateDoNotDiffer()
    {
        var noise = new RandomStream(7);
        Trajectory Walk(int index)
        {
            var values = new float[200];
            values[0] = index == 0 ? 150 : (float)(100 * noise.NextDouble());
            for (int t = 1; t < values.Length; t++)
                values[t] = values[t - 1] + (float)(0.3 * noise.NextGaussian());
            return Sample.Frames(values);
        }

        Trajectory[] runs = [.. Enumerable.Range(0, 200).Select(Walk)];
        var extent = DataExtent.Of(runs.Select(run => run.FrameCount), Timing.Frames);
        Assert.Null(RunDifference.In(runs, extent, new RunContext()));
    }
}
