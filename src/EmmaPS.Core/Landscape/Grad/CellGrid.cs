namespace EmmaPS;

/// <summary>
/// The cells of a rectangular lattice, numbered with y running fastest. Lengths are in cells, and an axis may wrap
/// around.
/// </summary>
internal sealed record CellGrid(int Width, int Height, bool WrapsX, bool WrapsY)
{
    public const int Outside = -1;

    private static readonly (int X, int Y)[] Sides = [(-1, 0), (1, 0), (0, -1), (0, 1)];

    public int CellCount => Width * Height;

    public (int X, int Y) PlaceOf(int cell) => Math.DivRem(cell, Height);

    /// <summary>The cell at an offset from another, or <see cref="Outside"/>.</summary>
    public int Shift(int cell, int dx, int dy)
    {
        var (x, y) = PlaceOf(cell);
        x = Wrap(x + dx, Width, WrapsX);
        y = Wrap(y + dy, Height, WrapsY);
        return x == Outside || y == Outside ? Outside : x * Height + y;
    }

    /// <summary>Whether a cell shares a side with a marked one.</summary>
    public bool Touches(int cell, bool[] marked)
    {
        foreach (var (x, y) in Sides)
        {
            int next = Shift(cell, x, y);
            if (next != Outside && marked[next])
                return true;
        }

        return false;
    }

    /// <summary>All offsets that are no longer than the radius.</summary>
    public static (int X, int Y)[] Disk(double radius)
    {
        var steps = Enumerable.Range(-(int)radius, 2 * (int)radius + 1);
        return [.. steps.SelectMany(x => steps.Where(y => x * x + y * y <= radius * radius).Select(y => (x, y)))];
    }

    /// <summary>
    /// The cells after <paramref name="start"/> along a direction, to the edge or once around (Bresenham 1965).
    /// </summary>
    public IEnumerable<int> Ray(int start, double dx, double dy)
    {
        // Each step goes one cell along the longer component, and to the cell nearest the line along the other.
        double longer = Math.Max(Math.Abs(dx), Math.Abs(dy));
        return Enumerable
            .Range(1, Math.Max(Width, Height))
            .Select(step => Shift(start, (int)Math.Round(step * dx / longer), (int)Math.Round(step * dy / longer)))
            .TakeWhile(cell => cell != Outside);
    }

    /// <summary>Central differences, one-sided at an edge.</summary>
    public (double X, double Y) Gradient(double[] surface, int cell)
    {
        double Slope(int before, int after)
        {
            double from = surface[before == Outside ? cell : before];
            double to = surface[after == Outside ? cell : after];
            int distance = before == Outside || after == Outside ? 1 : 2;
            return (to - from) / distance;
        }

        double alongX = Slope(Shift(cell, -1, 0), Shift(cell, 1, 0));
        double alongY = Slope(Shift(cell, 0, -1), Shift(cell, 0, 1));
        return (alongX, alongY);
    }

    /// <summary>Gives each cell with a negative label the label of the cell that is the fewest steps away.</summary>
    public void FillFromNearest(int[] labels)
    {
        var front = new Queue<int>(Enumerable.Range(0, CellCount).Where(cell => labels[cell] >= 0));
        while (front.TryDequeue(out int cell))
        {
            foreach (var (x, y) in Sides)
            {
                int next = Shift(cell, x, y);
                if (next == Outside || labels[next] >= 0)
                    continue;
                labels[next] = labels[cell];
                front.Enqueue(next);
            }
        }
    }

    private static int Wrap(int position, int length, bool wraps)
    {
        if ((uint)position < length)
            return position;
        return wraps ? (position % length + length) % length : Outside;
    }
}
