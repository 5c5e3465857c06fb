using System.Numerics;

namespace EmmaPS.Tests;

public class DistanceFeatureTests
{
    private static readonly Topology Complex = Molecule.Build(
        [
            .. Enumerable.Range(1, 6).Select(number => $"{(number <= 4 ? 'A' : 'B')} ALA {number} N H CA CB C"),
            "B LIG 7 C1 C2",
        ],
        atom => Molecule.Zigzag(atom < 30 ? atom : atom + 2)
    );

    [Fact]
    public void TheMinimumImageIsExactInAnyBoxAndTheSameAtEveryWidth()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            // A basis with short search range for the brute force, and a strongly sheared basis of the same lattice.
            // Sixty-fourths add exactly.
            float Length() => random.Next(128, 400) / 64f;
            float Tilt(float length) =>
                trial % 10 == 0 ? 0 : MathF.Round(64 * length * (random.NextSingle() - 0.5f)) / 64;
            float x = Length(),
                y = Length();
            Vector3 a = new(x, 0, 0),
                b = new(Tilt(x), y, 0),
                c = new(Tilt(x), Tilt(y), Length());
            int shear = trial % 3 * 10;
            var shearedB = b + random.Next(-shear, shear + 1) * a;
            var image = MinimumImage.Of(
                new PeriodicBox(
                    a,
                    shearedB,
                    c + random.Next(-shear, shear + 1) * a + random.Next(-shear, shear + 1) * shearedB
                )
            );

            int count = 2 + trial % 37;
            Vector3[] points = [.. Enumerable.Range(0, count).Select(_ => random.NextPoint(3))];
            int[] others = [.. Enumerable.Range(1, count - 1)];
            double[] expected = [.. others.Select(other => BruteForce(points[other] - points[0], a, b, c))];
            var results = Enum.GetValues<SimdWidth>()
                .Select(width =>
                {
                    var distances = new float[count - 1];
                    using var kernel = new PairDistanceKernel(Molecule.Flat(points), others, image, width);
                    kernel.Compute([0], [new PairRun(0, 0, count - 1, 0)], distances);
                    return distances;
                })
                .ToList();
            Expect.Close(expected, results[0].Select(value => (double)value), absolute: 2e-6);
            Expect.Close(
                expected,
                others.Select(other => (double)image.Shortest(points[other] - points[0]).Length()),
                absolute: 2e-6
            );
            Assert.All(results, distances => Assert.Equal(results[0], distances));
        }
    }

    [Theory]
    [InlineData("name CA", null, 0, 15)]
    [InlineData("name CA", null, 2, 11)]
    [InlineData("all", null, 0, 496)]
    [InlineData("name CA", "name CA CB", 0, 51)]
    [InlineData("name CA CB", "name CA", 1, 45)]
    [InlineData("resname LIG", "name CA", 3, 12)]
    public void EachPairComesOnceUnderItsOwnName(string first, string? second, int separation, int count)
    {
        var random = new Random(1);
        var points = Complex.Atoms.ToDictionary(atom => atom.ToString(), _ => random.NextPoint(1));
        var frames = Molecule.Frames(Complex, default, Molecule.Flat(points.Values));
        var features = frames.Features(
            new FeatureRequest
            {
                Distance = first,
                DistanceTo = second,
                MinimumSeparation = separation,
            }
        );
        string[][] pairs = [.. features.ColumnNames.Select(name => name.Split(' ')[1..])];
        Assert.Equal(count, features.Dimension);
        Assert.Equal(count, pairs.DistinctBy(pair => string.Concat(pair.Order())).Count());
        Expect.Close(
            pairs.Select(pair => (double)Vector3.Distance(points[pair[0]], points[pair[1]])),
            features.Values(),
            absolute: 1e-6
        );
        Assert.Equal("nm", features.Columns.UnitOf(0));
    }

    [Theory]
    [InlineData("GLY 1 N CA C O OXT", "GLY 2 N CA C O", 2)]
    [InlineData("GLY 1 N CA C OC1 OC2", "GLY 2 N CA C O", 2)]
    [InlineData("GLY 1 N CA C O1 O2", "GLY 2 N CA C O", 2)]
    [InlineData("NME 1 N CH3", "ACE 2 CH3 C O", 0.3f)]
    public void SeparationDropsNoPairBetweenPeptidesThatAreNumberedStraightOn(string last, string first, float gap)
    {
        int length = last.Split(' ').Length - 2;
        Vector3 Position(int atom) =>
            atom < length ? Molecule.Zigzag(atom) : Molecule.Zigzag(atom - length) + gap * Vector3.UnitZ;
        foreach (
            var topology in new[]
            {
                Molecule.Build([$"- {last}", $"- {first}"], Position),
                Molecule.Build([$"- {last}", $"- {first}"], bonds: [(0, 1)]),
            }
        )
        {
            var frames = Molecule.Frames(
                topology,
                default,
                Molecule.Flat(topology.Atoms.Select(atom => Position(atom.Index)))
            );
            Assert.Equal(1, frames.Features(new FeatureRequest { ResidueDistance = "all" }).Dimension);
        }
    }

    [Fact]
    public void SeparationCountsTheResiduesThatASelectionLeftOut()
    {
        var subset = TopologySubset.Of(Complex, AtomSelection.Indices(Complex, "name CA and resSeq 1 2 4"));
        var features = Molecule
            .Frames(subset, default, subset.Positions!)
            .Features(new FeatureRequest { Distance = "all", MinimumSeparation = 2 });
        Assert.Equal(["dist ALA1-CA ALA4-CA", "dist ALA2-CA ALA4-CA"], features.ColumnNames);
    }

    [Theory]
    [InlineData("all", null, 15)]
    [InlineData("resname LIG", "protein", 6)]
    [InlineData("sidechain", "backbone", 30)]
    public void AResidueDistanceIsThatOfTheClosestHeavyAtoms(string first, string? second, int count)
    {
        var random = new Random(1);
        var frames = Molecule.Frames(
            Complex,
            Molecule.Dodecahedron(2),
            Molecule.Flat(Complex.Atoms.Select(_ => random.NextPoint(2)))
        );
        var request = new FeatureRequest { ResidueDistance = first, DistanceTo = second };
        var features = frames.Features(request);
        var allPairs = new FeatureRequest { Distance = "all", NearestImage = first == "resname LIG" };
        double[] atomDistances = frames.Features(allPairs).Values();
        int[] Heavy(string selection, string residue) =>
            AtomSelection.Indices(Complex, $"{selection} and not name H and resSeq {residue[3..]}");
        double Between(int one, int other)
        {
            int low = Math.Min(one, other);
            int rowStart = low * (2 * Complex.AtomCount - low - 1) / 2;
            return atomDistances[rowStart + Math.Abs(one - other) - 1];
        }

        double[] expected =
        [
            .. features
                .ColumnNames.Select(name => name.Split(' '))
                .Select(words =>
                    Heavy(first, words[1])
                        .Min(one => Heavy(second ?? first, words[2]).Min(other => Between(one, other)))
                ),
        ];
        Assert.Equal(count, features.Dimension);
        Assert.Equal(expected, features.Values());

        var contacts = frames.Features(request with { ContactCutoff = expected.Order().ElementAt(2) });
        Assert.Equal(
            expected.Select(distance => distance <= expected.Order().ElementAt(2) ? 1.0 : 0),
            contacts.Values()
        );
        Assert.Equal(
            features.ColumnNames[0].Replace("mindist", "contact", StringComparison.Ordinal),
            contacts.ColumnNames[0]
        );
    }

    [Fact]
    public void MillionsOfPairsTakeLittleMemoryAndBillionsAreRefused()
    {
        static Trajectory Beads(int count) =>
            Molecule.Frames(
                Molecule.Build(Enumerable.Range(1, count).Select(number => $"A GLY {number} CA")),
                default,
                new float[3 * count]
            );
        var beads = Beads(3000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var features = beads.Features(new FeatureRequest { Distance = "all" });
        Assert.Equal(4_498_500, features.Dimension);
        Assert.Equal("dist GLY2999-CA GLY3000-CA", features.ColumnNames[^1]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
        Expect.Error(
            "TooLarge",
            () => Beads(70_000).Features(new FeatureRequest { Distance = "all" }),
            "2,449,965,000 pairs"
        );
    }

    private static double BruteForce(Vector3 displacement, Vector3 a, Vector3 b, Vector3 c)
    {
        double least = double.PositiveInfinity;
        for (int cell = 0; cell < 13 * 13 * 13; cell++)
        {
            var image =
                Double3.From(displacement)
                + Double3.From((cell % 13 - 6) * a + (cell / 13 % 13 - 6) * b + (cell / 169 - 6) * c);
            least = Math.Min(least, image.Dot(image));
        }

        return Math.Sqrt(least);
    }
}
