using System.Numerics;

namespace EmmaPS.Tests;

public class NeighbourhoodTests
{
    /// <summary>A chain along x that nearly meets its own copy, and a water just beyond the box's edge.</summary>
    private static readonly Topology Rod = Molecule.Build(
        [.. Enumerable.Range(1, 10).Select(number => $"A ALA {number} CA"), "- HOH 11 O"],
        atom => atom < 10 ? new Vector3(0.38f * atom, 0, 0) : new Vector3(0, 3.7f, 0),
        PeriodicBox.FromLengthsAndAngles(4, 4, 4, 90, 90, 90)
    );

    [Theory]
    [InlineData("within 0.6 of index 0", "0 1 10")]
    [InlineData("around 6A index 0", "1 10")]
    [InlineData("protein and exwithin 0.6 nm of index 0", "1")]
    [InlineData("within 0.35 of protein and resSeq 1", "0 10")]
    [InlineData("(within 0.35 of water) and protein", "0")]
    [InlineData("x > 3.1 or y > 1", "9 10")]
    public void TheBoxLiesBetweenMoleculesAndNotWithinOne(string selection, string indices) =>
        Assert.Equal(indices, string.Join(' ', AtomSelection.Indices(Rod, selection)));

    [Fact]
    public void TheSearchFindsWhatAllPairsDo()
    {
        var random = new Random(1);
        var box = Molecule.Dodecahedron(3);
        var waters = Molecule.Build(
            Enumerable.Range(1, 400).Select(number => $"- HOH {number} O"),
            _ => random.NextPoint(3),
            box
        );
        var points = Molecule.Points(waters.Positions!);
        var image = MinimumImage.Of(box);
        var expected = Enumerable
            .Range(20, 380)
            .Where(atom => points[..20].Any(centre => image.Shortest(points[atom] - centre).Length() <= 0.5f));
        Assert.Equal(expected, AtomSelection.Indices(waters, "around 0.5 index < 20"));
    }

    [Theory]
    [InlineData("around 0.1 water", "is ALA1-CA, at 0.3 nm")]
    [InlineData("within 0.5 of water and protein", "end it with parentheses")]
    public void AnEmptyNeighbourhoodSaysWhy(string selection, string fragment) =>
        Expect.Error("EmptySelection", () => AtomSelection.Indices(Rod, selection), fragment);

    [Fact]
    public void ARadiusThatLooksLikeAngstromsGivesAWarning()
    {
        var run = new RunContext();
        AtomSelection.Indices(Rod, "within 5 of water", run);
        Expect.Warning(run, "is in nm", "5A");
    }
}
