using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Tests;

public class GradLatticeTests
{
    private static readonly CellGrid Plain = new(13, 9, false, false),
        Torus = new(13, 9, true, true);

    [Theory]
    [InlineData(5, 2, false)]
    [InlineData(7, 3, false)]
    [InlineData(9, 4, true)]
    [InlineData(3, 0, true)]
    public void SmoothingIsTheLeastSquaresFitOverEachWindow(int window, int order, bool wrapsX)
    {
        var (grid, random) = (Plain with { WrapsX = wrapsX }, new RandomStream(window));
        double[] surface = [.. Enumerable.Range(0, grid.CellCount).Select(_ => random.NextGaussian())];
        double Fit(int cell)
        {
            var (x, y) = grid.PlaceOf(cell);
            int left = wrapsX ? x - window / 2 : Math.Clamp(x - window / 2, 0, 13 - window),
                bottom = Math.Clamp(y - window / 2, 0, 9 - window);
            var points = Enumerable
                .Range(left, window)
                .SelectMany(u => Enumerable.Range(bottom, window).Select(v => (U: u, V: v)))
                .ToList();
            var design = Matrix<double>.Build.DenseOfRows(
                points.Select(point =>
                    Enumerable
                        .Range(0, order + 1)
                        .SelectMany(i =>
                            Enumerable
                                .Range(0, order + 1 - i)
                                .Select(j => Math.Pow(point.U - x, i) * Math.Pow(point.V - y, j))
                        )
                )
            );
            return design
                .QR()
                .Solve(
                    Vector<double>.Build.DenseOfEnumerable(
                        points.Select(point => surface[(point.U + 13) % 13 * 9 + point.V])
                    )
                )[0];
        }

        Expect.Close(
            Enumerable.Range(0, grid.CellCount).Select(Fit),
            SavitzkyGolay.Smooth(grid, surface, window, order, new RunContext()),
            1e-9
        );
    }

    [Fact]
    public void ARayFollowsBresenhamsLine()
    {
        Assert.Equal([(1, 0), (2, 1), (3, 1), (4, 2), (5, 2)], Plain.Ray(0, 5, 2).Take(5).Select(Plain.PlaceOf));
        Assert.Equal([(2, 1), (1, 0)], Plain.Ray(2 * 9 + 2, -1, -3).Select(Plain.PlaceOf));
        Assert.Equal([(12, 0), (11, 0)], Torus.Ray(0, -1, 0).Take(2).Select(Torus.PlaceOf));
    }

    [Fact]
    public void TheGradientOfAPlaneIsTheSameUpToTheEdges()
    {
        double[] plane =
        [
            .. Enumerable.Range(0, Plain.CellCount).Select(Plain.PlaceOf).Select(place => 2.0 * place.X - 3 * place.Y),
        ];
        Assert.All(Enumerable.Range(0, Plain.CellCount), cell => Assert.Equal((2, -3), Plain.Gradient(plane, cell)));
    }

    [Fact]
    public void MicrobordersAreTheVoronoiCellsOfAMaximalPoissonDiskSample() =>
        Gen.Select(Gen.Int, Gen.Bool, Gen.Double[2, 8])
            .ForAll(drawn =>
            {
                var (seed, wraps, spacing) = drawn;
                var (grid, random) = (wraps ? Torus : Plain, new RandomStream(seed));
                double Distance(int a, int b)
                {
                    int dx = Math.Abs(a / 9 - b / 9),
                        dy = Math.Abs(a % 9 - b % 9);
                    return wraps
                        ? Math.Sqrt(Math.Pow(Math.Min(dx, 13 - dx), 2) + Math.Pow(Math.Min(dy, 9 - dy), 2))
                        : Math.Sqrt(dx * dx + dy * dy);
                }

                int[] region = [.. Enumerable.Range(0, grid.CellCount).Where(_ => random.NextDouble() < 0.6)];
                var pieces = Microborder.Split(grid, region, spacing, random, new RunContext());
                Assert.Equal(region, pieces.SelectMany(piece => piece.Cells).Order());
                foreach (var piece in pieces)
                {
                    Assert.Contains(piece.Middle, piece.Cells);
                    Assert.All(pieces.Where(other => other != piece), other =>
                        Assert.True(Distance(other.Site, piece.Site) > spacing)
                    );
                    Assert.All(piece.Cells, cell =>
                        Assert.True(
                            Distance(cell, piece.Site)
                                <= Math.Min(spacing, pieces.Min(other => Distance(cell, other.Site)))
                        )
                    );
                }
            });

    [Fact]
    public void AMicroborderDrainsDownhillAndNotAtAllWhereItIsFlat()
    {
        var piece = new Microborder(5 * 9 + 4, 5 * 9 + 4, [4 * 9 + 4, 5 * 9 + 4, 6 * 9 + 4]);
        Assert.Equal(
            (3, 4),
            Plain.PlaceOf(
                piece.Outlet(Plain, [.. Enumerable.Range(0, Plain.CellCount).Select(cell => (double)(cell / 9))])
            )
        );
        Assert.Equal(CellGrid.Outside, piece.Outlet(Plain, new double[Plain.CellCount]));
    }

    [Fact]
    public void MovingGroupsGivesTheCountsOfTheMovedFrames() =>
        Gen.Int.ForAll(seed =>
        {
            var (random, run) = (new RandomStream(seed), new RunContext());
            int[] cells = [.. Enumerable.Range(0, 400).Select(_ => random.Next(12))],
                sets = [.. cells.Select(_ => random.Next(4) - 1)];
            var groups = new CellGroups([Sample.States(sets)], 3, [cells], 12, lag: 2, run);
            for (int move = 0; move < 20; move++)
                groups.Move(random.Next(groups.FrameCounts.Length), random.Next(3));

            int[] moved = [.. groups.GroupOfFrame[0].Select(group => group < 0 ? -1 : groups.SetOf(group))];
            var pairs = moved.Zip(moved[2..]).Where(pair => pair is { First: >= 0, Second: >= 0 }).ToList();
            Expect.Close(
                Enumerable
                    .Range(0, 3)
                    .Sum(set =>
                        2.0
                        * pairs.Count(pair => pair == (set, set))
                        / (pairs.Count(pair => pair.First == set) + pairs.Count(pair => pair.Second == set))
                    ),
                groups.Metastability,
                1e-12
            );
            Expect.Close(
                (double)moved.Zip(sets).Count(pair => pair.First != pair.Second) / sets.Count(set => set >= 0),
                groups.MovedFraction,
                1e-12
            );
        });
}
