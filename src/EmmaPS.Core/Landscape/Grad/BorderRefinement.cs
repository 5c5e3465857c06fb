namespace EmmaPS;

/// <summary>
/// Moves the borders between sets on a lattice towards the ridges of its free energy (Romano and Guenza 2017).
/// </summary>
internal sealed class BorderRefinement
{
    /// <summary>Microborders are random, so one iteration without gain does not show that the next has none.</summary>
    private const int QuietIterations = 5;

    private readonly CellGrid grid;
    private readonly double[] surface;
    private readonly CellGroups groups;
    private readonly GradOptions options;
    private readonly RunContext run;

    /// <param name="surface">The smoothed free energy of each cell.</param>
    public BorderRefinement(CellGrid grid, double[] surface, CellGroups groups, GradOptions options, RunContext run)
    {
        this.grid = grid;
        this.surface = surface;
        this.groups = groups;
        this.options = options;
        this.run = run;
        SetOfCell = [.. Enumerable.Range(0, grid.CellCount).Select(SetOfMostFrames)];
        grid.FillFromNearest(SetOfCell);
    }

    /// <summary>
    /// At first the set of most of a cell's frames, and for an empty cell that of the nearest cell with frames.
    /// </summary>
    public int[] SetOfCell { get; }

    /// <summary>
    /// Refines at each padding in turn until the metastability stops rising. The history starts with the sets as they
    /// are.
    /// </summary>
    public (List<GradStep> History, bool Converged) Run(int setCount, MarkovModel model, RandomStream random)
    {
        List<GradStep> history = [];
        void Record(int iteration, double? padding) =>
            history.Add(
                new GradStep(
                    history.Count,
                    iteration,
                    padding,
                    groups.Metastability,
                    model.LagTime * groups.SlowestTimescale(run),
                    groups.MovedFraction,
                    model.TimeUnit
                )
            );
        Record(0, null);

        using var progress = run.Begin("Refining borders", options.Padding.Length);
        int[] order = [.. Enumerable.Range(0, setCount)];
        var iterations = 0;
        var converged = true;
        foreach (double padding in options.Padding)
        {
            int quiet = 0;
            for (int count = 0; count < options.MaximumIteration && quiet < QuietIterations; count++)
            {
                double before = groups.Metastability;
                iterations++;
                random.Shuffle<int>(order);
                foreach (int set in order)
                {
                    Refine(set, padding, random);
                    if (groups.Metastability > history[^1].Metastability)
                        Record(iterations, padding);
                }

                quiet = groups.Metastability - before <= options.Tolerance * before ? quiet + 1 : 0;
            }

            converged &= quiet == QuietIterations;
            run.Note($"Padding {padding}: metastability {groups.Metastability:G7} after iteration {iterations}.");
            progress.Advance();
        }

        return (history, converged);
    }

    private int SetOfMostFrames(int cell)
    {
        var largestFirst = groups.In(cell).OrderByDescending(group => groups.FrameCounts[group]);
        return largestFirst.Select(groups.SetOf).FirstOrDefault(DiscreteTrajectory.Unassigned);
    }

    private void Refine(int set, double padding, RandomStream random)
    {
        double width = Math.Max(1, padding * ShortestAxis(set));
        List<(int[] Cells, int To)> transfers = [];
        foreach (var microborder in Microborder.Split(grid, PaddedBorder(set, width), 2 * width, random, run))
        {
            int outlet = microborder.Outlet(grid, surface);
            if (outlet != CellGrid.Outside && SetOfCell[outlet] != set)
                transfers.Add((microborder.Cells, SetOfCell[outlet]));
        }

        // All or none, as in the paper: accepting microborders one by one fits the noise of the counts and inflates t₂.
        Try(set, transfers);
    }

    /// <summary>The fewer of the columns and of the rows in which the set has frames.</summary>
    private int ShortestAxis(int set)
    {
        var places = Enumerable
            .Range(0, grid.CellCount)
            .Where(cell => groups.Holds(cell, set))
            .Select(grid.PlaceOf)
            .ToList();
        return Math.Min(places.DistinctBy(place => place.X).Count(), places.DistinctBy(place => place.Y).Count());
    }

    /// <summary>
    /// The cells that belong to the set or hold frames of it, within <paramref name="width"/> of a cell of another set.
    /// </summary>
    private int[] PaddedBorder(int set, double width)
    {
        bool[] inside = [.. SetOfCell.Select((owner, cell) => owner == set || groups.Holds(cell, set))];
        var padded = new bool[grid.CellCount];
        var disk = CellGrid.Disk(width);
        for (int wall = 0; wall < grid.CellCount; wall++)
        {
            if (SetOfCell[wall] == set || !(inside[wall] || grid.Touches(wall, inside)))
                continue;
            run.ThrowIfCancelled();
            foreach (var (x, y) in disk)
            {
                int cell = grid.Shift(wall, x, y);
                if (cell != CellGrid.Outside)
                    padded[cell] = inside[cell];
            }
        }

        return [.. Enumerable.Range(0, grid.CellCount).Where(cell => padded[cell])];
    }

    /// <summary>
    /// Hands over what a set has in some cells, unless that lowers the metastability. A tie lets a border cross empty
    /// cells.
    /// </summary>
    private void Try(int set, List<(int[] Cells, int To)> transfers)
    {
        double before = groups.Metastability;
        var moves = transfers
            .SelectMany(transfer =>
                transfer
                    .Cells.SelectMany(groups.In)
                    .Where(group => groups.SetOf(group) == set)
                    .Select(group => (Group: group, transfer.To))
            )
            .ToList();
        foreach (var (group, to) in moves)
            groups.Move(group, to);
        if (groups.Metastability >= before && groups.IsConnected)
        {
            foreach (var (cells, to) in transfers)
            {
                foreach (int cell in cells.Where(cell => SetOfCell[cell] == set))
                    SetOfCell[cell] = to;
            }
        }
        else
        {
            foreach (var (group, _) in moves)
                groups.Move(group, set);
        }
    }
}
