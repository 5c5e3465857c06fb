using System.Numerics;
using System.Text.Json;

namespace EmmaPS.Tests;

public class FeaturizerTests
{
    [Fact]
    public void CombinedKindsAreTheSingleOnesSideBySideInAnyBlock()
    {
        var run = Molecule.Ala2Run();
        FeatureRequest[] kinds =
        [
            new() { BackboneTorsion = true },
            new() { Distance = "heavy" },
            new() { Position = "backbone" },
            new() { Rmsd = "heavy" },
        ];
        var combined = run.Features(
            new FeatureRequest
            {
                BackboneTorsion = true,
                Distance = "heavy",
                Position = "backbone",
                Rmsd = "heavy",
            }
        );
        Trajectory[] singles = [.. kinds.Select(kind => run.Features(kind))];
        Assert.Equal(singles.SelectMany(single => single.ColumnNames), combined.ColumnNames);
        Assert.All(combined.ToArray().Index(), frame =>
            Assert.Equal(singles.SelectMany(single => single.GetFrame(frame.Index)), frame.Item)
        );
    }

    [Fact]
    public void TrajectoriesOfOneTopologyShareAPlanWhoseRequestSurvivesJson()
    {
        var run = Molecule.Ala2Run();
        var featurizer = new Featurizer(
            new FeatureRequest
            {
                Angle =
                [
                    ["4", "6", "8"],
                ],
                Rmsd = "heavy",
                Reference = ReferenceStructure.Of(run, new RunContext()),
            }
        );
        var features = featurizer.Apply(run, new RunContext());
        Assert.Same(features.Columns, featurizer.Apply(run.Thin(new FrameRange(1, 2)), new RunContext()).Columns);
        var restored = JsonSerializer.Deserialize<FeatureRequest>(
            JsonSerializer.Serialize(((FeatureFrames)features.Frames).Request)
        )!;
        Assert.Equal(features.Values(), run.Features(restored).Values());
    }

    [Fact]
    public void RmsdIsTheMinimalRmsdOfTheWholeMoleculeWithOrWithoutASelectionAtImport()
    {
        var run = Molecule.Ala2Run();
        int[] heavy = AtomSelection.Indices(Molecule.Ala2, "heavy");
        double[][] centred =
        [
            .. AlignedFrames
                .Of(run, null, null, new RunContext())
                .ToArray()
                .Select(frame => MinimalRmsd.Centre(TopologySubset.Positions(frame, heavy))),
        ];
        int split = Array.FindIndex(
            run.Features(new FeatureRequest { Distance = "index 0 18", NoPeriodic = true }).Values(),
            distance => distance > 2
        );
        var reference = ReferenceStructure.Of(run.Thin(new FrameRange(split, 1)), new RunContext());
        double[] expected = [.. centred.Select(frame => MinimalRmsd.Between(frame, centred[split]))];
        Expect.Close(
            expected,
            run.Features(new FeatureRequest { Rmsd = "heavy", Reference = reference }).Values(),
            absolute: 1e-6
        );
        foreach (var given in new[] { reference, reference with { Atoms = null } })
        {
            Expect.Close(
                expected,
                Molecule.Ala2Run("heavy").Features(new FeatureRequest { Rmsd = "all", Reference = given }).Values(),
                absolute: 1e-6
            );
        }
    }

    [Fact]
    public void ALigandIsPlacedInTheFrameOfTheAlignedAtoms()
    {
        var topology = Molecule.Build(["A GLY 1 N CA C O", "A LIG 2 C1"], Molecule.Zigzag);
        var moved = Molecule.Points(topology.Positions!);
        moved[4].Z += 0.5f;
        var turn = Quaternion.CreateFromYawPitchRoll(1, 2, 3);
        var frames = Molecule.Frames(
            topology,
            default,
            Molecule.Flat(moved.Select(point => Vector3.Transform(point, turn) + Vector3.One))
        );
        var features = frames.Features(
            new FeatureRequest
            {
                Position = "resname LIG",
                Rmsd = "resname LIG",
                Align = "protein",
            }
        );
        Assert.Equal(["x LIG2-C1", "y LIG2-C1", "z LIG2-C1", "rmsd"], features.ColumnNames);
        Expect.Close([moved[4].X, moved[4].Y, moved[4].Z, 0.5], features.Values(), absolute: 1e-5);
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(1, false, true)]
    [InlineData(1, true, false)]
    public void TrajectoriesThatAreFittedOntoDifferentStructuresGiveOneWarning(int shift, bool hasReference, bool warns)
    {
        Trajectory[] runs =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => Molecule.Build(["A GLY 1 N CA C O"], atom => Molecule.Zigzag(atom + i * shift)))
                .Select(topology => Molecule.Frames(topology, default, topology.Positions!)),
        ];
        var reference = hasReference ? ReferenceStructure.Of(runs[0].Topology!) : null;
        var (featurizer, features, export) = (
            new Featurizer(new FeatureRequest { Position = "all", Reference = reference }),
            new RunContext(),
            new RunContext()
        );
        foreach (var trajectory in runs)
            featurizer.Apply(trajectory, features);
        AlignedFrames.Of(runs, "all", reference, export);
        foreach (var run in new[] { features, export })
        {
            if (warns)
                Expect.Warning(run, "one -Reference");
            else
                Assert.Empty(run.Warnings);
        }
    }

    [Fact]
    public void RequestsThatCannotBeMetAreRefused()
    {
        var run = Molecule.Ala2Run();
        var other = ReferenceStructure.Of(TopologySubset.Of(Molecule.Ala2, [0, 4, 5]));
        Expect.Error("MissingParameter", () => run.Features(new FeatureRequest()));
        Expect.Error(
            "ConflictingParameters",
            () => run.Features(new FeatureRequest { Distance = "all", CosSin = true }),
            "-CosSin"
        );
        Expect.Error("InvalidNumber", () =>
            run.Features(new FeatureRequest { Distance = "all", ContactCutoff = double.NaN })
        );
        Expect.Error("NoAtomPairs", () => run.Features(new FeatureRequest { Distance = "name CA" }), "1 atom");
        Expect.Error(
            "NoAtomPairs",
            () => run.Features(new FeatureRequest { ResidueDistance = "all" }),
            "-MinimumSeparation"
        );
        Expect.Error("TooFewAtoms", () => run.Features(new FeatureRequest { Position = "all", Align = "name CA" }));
        Expect.Error("TooFewAtoms", () => run.Features(new FeatureRequest { Position = "name CA" }), "-Align");
        Expect.Error(
            "ReferenceMismatch",
            () => run.Features(new FeatureRequest { Rmsd = "heavy", Reference = other }),
            "10 atoms",
            "3 of"
        );
        Expect.Error(
            "TopologyRequired",
            () => run.Features(new FeatureRequest { Rmsd = "all" }).Features(new FeatureRequest { Rmsd = "all" }),
            "holds features"
        );
    }
}
