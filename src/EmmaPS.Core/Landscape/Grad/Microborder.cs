namespace EmmaPS;

/// <summary>One Voronoi cell of the padding along the border of a set.</summary>
/// <param name="Site">The lattice cell that it was grown from.</param>
/// <param name="Middle">Its lattice cell nearest to its median.</param>
internal sealed record Microborder(int Site, int Middle, int[] Cells)
{
    /// <summary>A slope below this, in kT per cell, is rounding on a flat stretch of empty cells.</summary>
    private const double Flat = 1e-9;

    /// <summary>
    /// Cuts a region into Voronoi cells around a Poisson-disk sample: random sites, all more than the spacing apart.
    /// </summary>
    public static List<Microborder> Split(
        CellGrid grid,
        int[] region,
        double spacing,
        RandomStream random,
        RunContext run
    )
    {
        int[] darts = [.. region];
        random.Shuffle<int>(darts);
        var disk = CellGrid.Disk(spacing);
        var nearest = new (int Site, int X, int Y)?[grid.CellCount];

        // Every cell is tried once, so no further site fits, and each cell lies in the disk of its nearest site.
        foreach (int site in darts.Where(dart => nearest[dart] is null))
        {
            run.ThrowIfCancelled();
            foreach (var (x, y) in disk)
            {
                int cell = grid.Shift(site, x, y);
                if (
                    cell != CellGrid.Outside
                    && (nearest[cell] is not { } known || x * x + y * y < known.X * known.X + known.Y * known.Y)
                )
                {
                    nearest[cell] = (site, x, y);
                }
            }
        }

        return
        [
            .. region
                .GroupBy(cell => nearest[cell]!.Value.Site)
                .Select(members =>
                    Around(members.Key, [.. members], cell => (nearest[cell]!.Value.X, nearest[cell]!.Value.Y))
                ),
        ];
    }

    /// <summary>
    /// The first cell beyond the microborder, straight down its mean gradient; <see cref="CellGrid.Outside"/> if there
    /// is none.
    /// </summary>
    public int Outlet(CellGrid grid, double[] surface)
    {
        double x = Cells.Average(cell => grid.Gradient(surface, cell).X);
        double y = Cells.Average(cell => grid.Gradient(surface, cell).Y);
        return double.Hypot(x, y) < Flat
            ? CellGrid.Outside
            : grid.Ray(Middle, -x, -y).FirstOrDefault(cell => !Cells.Contains(cell), CellGrid.Outside);
    }

    /// <param name="offsetOf">From the site, which keeps the median right where an axis wraps.</param>
    private static Microborder Around(int site, int[] cells, Func<int, (int X, int Y)> offsetOf)
    {
        int Median(Func<int, int> coordinate) => cells.Select(coordinate).Order().ElementAt(cells.Length / 2);
        int x = Median(cell => offsetOf(cell).X);
        int y = Median(cell => offsetOf(cell).Y);
        return new Microborder(
            site,
            cells.MinBy(cell => double.Hypot(offsetOf(cell).X - x, offsetOf(cell).Y - y)),
            cells
        );
    }
}
