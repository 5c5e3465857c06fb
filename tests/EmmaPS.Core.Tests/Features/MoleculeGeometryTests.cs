using System.IO.Compression;
using System.Numerics;
using System.Text;
using System.Text.Json.Nodes;

namespace EmmaPS.Tests;

/// <summary>Rods of CA atoms that are longer than half their box, with every atom in a random periodic image.</summary>
public sealed class MoleculeGeometryTests : IDisposable
{
    private const float Step = 0.38f;

    /// <summary>In nm: the rounding of float32 coordinates some boxes from the origin.</summary>
    private const double Rounding = 2e-5;

    private static readonly PeriodicBox Box = Molecule.Dodecahedron(6);
    private static readonly MinimumImage Image = MinimumImage.Of(Box);
    private static readonly FeatureRequest AllPairs = new() { Distance = "all" };

    private readonly TemporaryFolder folder = new();
    private readonly Random random = new(1);
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("AAAAAAAAAAAAA", true)]
    [InlineData("AAAAAAAAAAAAA", false)]
    [InlineData("AAAAAAABBBBBB", true)]
    [InlineData("AAAAAAABBBBBB", false)]
    [InlineData("AAAACCCCCBBBB", true)]
    public void ARigidChainOrComplexThatTumblesHasConstantDistances(string chains, bool hasStructure)
    {
        var rod = Rod(13);
        var frames = Molecule.Frames(Trace(chains, hasStructure ? rod : null), Box, Tumbling(rod));
        foreach (float[] row in frames.Features(AllPairs).ToArray())
            Expect.Close(Distances(rod, MinimumImage.None), Doubles(row), Rounding);

        // The two ends alone, whatever lies between them.
        var ends = new FeatureRequest { ResidueDistance = "index 0", DistanceTo = "index 12" };
        Assert.All(frames.Features(ends).Values(), distance => Expect.Close(12 * Step, distance, Rounding));
        Assert.All(frames.Features(ends with { ContactCutoff = 4 }).Values(), contact => Assert.Equal(0, contact));
        Assert.All(frames.Features(ends with { NearestImage = true }).Values(), distance =>
            Assert.InRange(distance, 1, 4.3)
        );

        var bend = new FeatureRequest
        {
            Angle =
            [
                ["0", "12", "1"],
            ],
        };
        Assert.All(frames.Features(bend).Values(), angle => Expect.Close(0, angle, 1e-4));
    }

    [Fact]
    public void AChainGoesOnAcrossAMissingLoop()
    {
        int[] numbers = [1, 2, 3, 4, 10, 11, 12, 13];
        Vector3[] rod = [.. numbers.Select(number => Rod(13)[number - 1])];
        var topology = Molecule.Build(numbers.Select(number => $"A ALA {number} CA"), atom => rod[atom]);
        Assert.Single(MoleculeMap.Of(topology, Image).All);
        foreach (float[] row in Molecule.Frames(topology, Box, Tumbling(rod)).Features(AllPairs).ToArray())
            Expect.Close(Distances(rod, MinimumImage.None), Doubles(row), Rounding);
    }

    [Fact]
    public void ALigandIsMeasuredToItsNearestImageFromEachResidue()
    {
        var rod = Rod(13);
        var topology = Molecule.Build([
            .. Enumerable.Range(1, 13).Select(number => $"A ALA {number} CA"),
            "B LIG 14 C1",
        ]);
        for (int trial = 0; trial < 50; trial++)
        {
            var ligand = random.NextPoint(6);
            var frames = Molecule.Frames(
                topology,
                Box,
                Molecule.Scattered(Molecule.Flat([.. rod, ligand]), Box, random)
            );
            var expected = rod.Select(residue => (double)Image.Shortest(residue - ligand).Length());
            var request = new FeatureRequest { ResidueDistance = "ligand", DistanceTo = "protein" };
            Expect.Close([.. expected], frames.Features(request).Values(), Rounding);
        }
    }

    [Fact]
    public void TwoChainsPartAndMeetAgainThroughTheBoxWithoutAJump()
    {
        const float Move = 0.002f;
        var rod = Rod(12);
        Vector3[] At(int frame) => [.. rod, .. rod.Select(atom => atom + new Vector3(0, 0.5f + Move * frame, 0))];
        var box = PeriodicBox.FromLengthsAndAngles(7, 5, 5, 90, 90, 90);
        float[][] path =
        [
            .. Enumerable.Range(0, 2000).Select(frame => Molecule.Scattered(Molecule.Flat(At(frame)), box, random)),
        ];
        var topology = Trace(new string('A', 12) + new string('B', 12), At(0));
        float[][] rows = Molecule.Frames(topology, box, path).Features(AllPairs).ToArray();

        Expect.Close(Distances(At(0), MinimumImage.None), Doubles(rows[0]), Rounding);
        int ends = 22;
        Expect.Close(MinimumImage.Of(box).Shortest(At(1000)[23] - rod[0]).Length(), rows[1000][ends], Rounding);

        // The two ways to measure the ends differ by more than 1 nm.
        Assert.True(rows[0][ends] - Distances(At(0), MinimumImage.Of(box))[ends] > 1);
        double largestStep = rows.Zip(rows[1..])
            .Max(pair => pair.First.Zip(pair.Second, (a, b) => Math.Abs(a - b)).Max());
        Assert.InRange(largestStep, 0, 0.15);
    }

    [Fact]
    public void ACentreIsThatOfTheWholeComplex()
    {
        var rod = Rod(13);
        var geometry = new MoleculeGeometry(AllPairs, Trace("AAAAAAABBBBBB", rod), Image);
        int[] atoms = [.. Enumerable.Range(0, 13)];
        geometry.Include(atoms);
        foreach (float[] frame in Tumbling(rod))
        {
            using var placed = geometry.Place(frame, Image);
            var centre = placed.Centre(atoms, [.. atoms.Select(_ => 1.0)]);
            Expect.Close(6 * Step, placed.Distance(centre, 0, placed.Positions[12], 12), Rounding);
        }
    }

    [Theory]
    [InlineData("AAAAAAAAAAAAA")]
    [InlineData("AAAACCCCCBBBB")]
    public void AtomsThatTheImportLeftOutStillHoldTheRestTogether(string chains)
    {
        var rod = Rod(13);
        string path = folder.Write(
            "rod.pdb",
            string.Concat(Tumbling(rod).Select(frame => Pdb(chains, frame, Box, "P 1")))
        );
        var frames = TrajectoryImport.Open([path], new ImportRecord { Selection = "index 0 12", Stride = 2 }, run)[0];
        AnalysisFile.Write(folder["a.emma"], [frames.Features(AllPairs)], run);
        var saved = (Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0];
        var thinned = saved.Source!.Thin(new FrameRange(1, 3, 2)).Features(AllPairs);
        foreach (var features in new[] { frames.Features(AllPairs), saved, thinned })
            Assert.All(features.Values(), distance => Expect.Close(12 * Step, distance, 3e-3));
    }

    [Fact]
    public void FramesWithTooFewAtomsGiveAWarningAndKeepAWholeMolecule()
    {
        var rod = Rod(13);
        var ends = TopologySubset.Of(Trace("AAAAAAAAAAAAA", rod), [0, 12]);
        var features = Molecule.Frames(ends, Box, Molecule.Flat([rod[0], rod[12]])).Features(AllPairs, run);
        Expect.Close([12 * Step], features.Values(), Rounding);
        Expect.Warning(run, "may not be made whole");
    }

    [Theory]
    [InlineData("P 1 21 1", 4.56)]
    [InlineData("P 1", 0.44)]
    public void ACrystalsCellMakesNoContacts(string spaceGroup, double expected)
    {
        var cell = PeriodicBox.FromLengthsAndAngles(5, 5, 5, 90, 90, 90);
        float[] apart = Molecule.Flat([.. Rod(13).Where((_, atom) => atom is < 2 or > 10)]);
        string path = folder.Write("crystal.pdb", Pdb("AABB", apart, cell, spaceGroup));
        var frames = TrajectoryImport.Open([path], new ImportRecord(), run)[0];
        AnalysisFile.Write(folder["a.emma"], [frames.Features(AllPairs)], run);
        Expect.Close(expected, ((Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0]).Values()[2], 1e-3);
    }

    [Theory]
    [InlineData(false, false, "features-2")]
    [InlineData(true, true, "features-2")]
    [InlineData(true, false, "features")]
    public void WhatTheFirstReleaseWouldMisreadHasATypeThatItRefuses(bool nearestImage, bool hasPair, string type)
    {
        var rod = Rod(13);
        var features = Molecule
            .Frames(Trace("AAAAAAAAAAAAA", rod), Box, Tumbling(rod))
            .Features(
                AllPairs with
                {
                    NearestImage = nearestImage,
                    Pair = hasPair
                        ?
                        [
                            ["0", "1"],
                        ]
                        : null,
                }
            );
        AnalysisFile.Write(folder["a.emma"], [features], run);
        Assert.Equal(features.Values(), ((Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0]).Values());

        using var archive = ZipFile.OpenRead(folder["a.emma"]);
        var records = JsonNode.Parse(archive.GetEntry("analysis.json")!.Open())!["objects"]!.AsArray();
        Assert.Equal(type, (string?)records.Single(record => record!["resolved"] is not null)!["type"]);
    }

    [Fact]
    public void FeaturesSavedBeforeTheOptionKeepTheNearestImage()
    {
        var rod = Rod(13);
        var frames = Molecule.Frames(Trace("AAAAAAAAAAAAA", rod), Box, Tumbling(rod));
        var nearest = frames.Features(AllPairs with { NearestImage = true });
        AnalysisFile.Write(folder["a.emma"], [nearest], run);
        using (var archive = ZipFile.Open(folder["a.emma"], ZipArchiveMode.Update))
        {
            using var entry = archive.GetEntry("analysis.json")!.Open();
            var content = JsonNode.Parse(entry)!;
            var record = content["objects"]!.AsArray().Single(record => record!["resolved"] is not null)!;
            Assert.True(record.AsObject().Remove("nearestImage"));
            entry.SetLength(0);
            entry.Write(Encoding.UTF8.GetBytes(content.ToJsonString()));
        }

        var older = (Trajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0];
        Assert.Equal(nearest.Values(), older.Values());
        Assert.NotEqual(frames.Features(AllPairs).Values(), older.Values());
    }

    private static Vector3[] Rod(int count) =>
        [.. Enumerable.Range(0, count).Select(atom => new Vector3(Step * atom, 0, 0))];

    private static Topology Trace(string chains, Vector3[]? structure) =>
        Molecule.Build(
            chains.Select((chain, i) => $"{chain} ALA {i + 1} CA"),
            structure is null ? null : atom => structure[atom]
        );

    private static IEnumerable<double> Doubles(float[] row) => row.Select(value => (double)value);

    private static double[] Distances(Vector3[] points, MinimumImage image) =>
        [
            .. points.SelectMany(
                (first, i) => points[(i + 1)..].Select(second => (double)image.Shortest(second - first).Length())
            ),
        ];

    private static string Pdb(string chains, float[] frame, PeriodicBox box, string spaceGroup)
    {
        var (alpha, beta, gamma) = box.Angles;
        float side = 10 * box.A.Length();
        FormattableString cell =
            $"CRYST1{side, 9:F3}{side, 9:F3}{side, 9:F3}{alpha, 7:F2}{beta, 7:F2}{gamma, 7:F2} {spaceGroup}\n";
        FormattableString Line(Vector3 at, int i) =>
            $"ATOM  {i + 1, 5}  CA  ALA {chains[i]}{i + 1, 4}    {10 * at.X, 8:F3}{10 * at.Y, 8:F3}{10 * at.Z, 8:F3}\n";
        var lines = Molecule.Points(frame).Select(Line).Prepend(cell);
        return string.Concat(lines.Select(FormattableString.Invariant)) + "END\n";
    }

    private float[][] Tumbling(Vector3[] points)
    {
        float[] Turned()
        {
            var turn = Quaternion.CreateFromAxisAngle(Vector3.Normalize(random.NextPoint(1)), 6 * random.NextSingle());
            return Molecule.Scattered(
                Molecule.Flat(points.Select(point => Vector3.Transform(point, turn))),
                Box,
                random
            );
        }

        return [.. Enumerable.Range(0, 30).Select(_ => Turned())];
    }
}
