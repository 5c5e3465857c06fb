namespace EmmaPS;

/// <summary>
/// Gradient adaptive decomposition (Romano and Guenza 2017): from metastable sets to sets with refined borders.
/// </summary>
internal static class Grad
{
    /// <summary>
    /// Where more of a set than this lies in the cells of other sets, the two columns do not show its border.
    /// </summary>
    private const double MostOverlap = 0.1;

    /// <summary>Romano and Guenza found the smoothed gradient reliable from this many frames on.</summary>
    private const int FewestFrames = 10_000;

    /// <param name="given">Stands in for the frames that the states were assigned to.</param>
    public static GradSets Refine(
        MetastableSets initial,
        IReadOnlyList<Trajectory>? given,
        GradOptions options,
        RunContext run
    )
    {
        var model = initial.Model;
        if (model.Counts is not { DiscreteTrajectories.Count: > 0 })
        {
            throw EmmaException.Argument(
                "NoTrajectories",
                "GRAD reassigns frames and counts them again, but the model of these sets was not counted "
                    + "from trajectories. Estimate it with New-MarkovModel from a clustering or discrete "
                    + "trajectories."
            );
        }

        if (options.Padding.Any(padding => !(padding > 0 && padding <= 0.5)))
        {
            throw EmmaException.Argument(
                "InvalidNumber",
                $"-Padding is {Phrase.List(options.Padding)}. "
                    + "Give shares of a set's shortest axis, above 0 and at most 0.5."
            );
        }

        var (frames, axes) = options.Grid.Lay(
            LabelledFrames.Of(model, model.Counts.DiscreteTrajectories, given).RequireSources(),
            run
        );
        if (axes is not [var x, var y] || x.Name == y.Name)
        {
            throw EmmaException.Argument(
                "ColumnMismatch",
                $"GRAD needs two different columns, but has only '{axes[0].Name}'. "
                    + "Name two with -Column, or keep two dimensions in the projection."
            );
        }

        var grid = new CellGrid(x.Bins.BinCount, y.Bins.BinCount, Wraps(x), Wraps(y));
        options = options with { Seed = RandomStream.SeedOrNew(options.Seed), SmoothingWindow = Window(options, grid) };
        run.Note(
            $"A lattice of {grid.Width} × {grid.Height} cells over {Describe(x)} and {Describe(y)}, "
                + $"smoothed over {options.SmoothingWindow} cells at order {options.SmoothingOrder}. "
                + $"Seed {options.Seed}."
        );

        var groups = new CellGroups(
            initial.DiscreteTrajectories,
            initial.SetCount,
            CellsOf(frames, [x.Bins, y.Bins], grid, run),
            grid.CellCount,
            model.Lag,
            run
        );
        long[] frameCounts =
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell => groups.In(cell).Sum(group => groups.FrameCounts[group])),
        ];
        CheckCoverage(frameCounts.Sum(), groups.FrameCounts.Sum(), run);
        double[] surface = SavitzkyGolay.Smooth(
            grid,
            GradLattice.FreeEnergies(frameCounts),
            options.SmoothingWindow.Value,
            options.SmoothingOrder,
            run
        );

        var refinement = new BorderRefinement(grid, surface, groups, options, run);
        var lattice = new GradLattice(x, y, frameCounts, surface, [.. refinement.SetOfCell], []);
        WarnOfOverlap(lattice, groups, run);
        var (history, converged) = refinement.Run(initial.SetCount, model, new RandomStream(options.Seed.Value));
        if (!converged)
        {
            run.Warn(
                $"GRAD did not converge in {Phrase.Count(options.MaximumIteration, "iteration")} per padding, "
                    + "so the borders may still move. Raise -MaximumIteration."
            );
        }

        run.Note(
            $"{Phrase.Count(history.Count - 1, "accepted step")} moved {history[^1].MovedFraction:P2} of the "
                + $"frames, and took t₂ between the sets from {history[0].Timescale:G5} to "
                + $"{history[^1].Timescale:G5} {model.TimeUnit}."
        );

        var (split, setOf) = SplitStates.Estimate(initial, groups, run);
        return new GradSets(
            split,
            setOf,
            initial,
            options,
            lattice with
            {
                Sets = refinement.SetOfCell,
            },
            history,
            converged
        );
    }

    /// <summary>The ends of an axis meet if it spans its period, to within half a cell.</summary>
    private static bool Wraps(SurfaceAxis axis) =>
        axis.Period > 0 && axis.Bins.Maximum - axis.Bins.Minimum >= axis.Period - axis.Width / 2;

    private static string Describe(SurfaceAxis axis)
    {
        string periodic = Wraps(axis) ? ", periodic" : "";
        return $"'{axis.Name}' ({axis.Bins.Minimum:G4} to {axis.Bins.Maximum:G4}{periodic})";
    }

    private static int Window(GradOptions options, CellGrid grid)
    {
        int shorter = Math.Min(grid.Width, grid.Height);
        int oddDefault = Math.Max(shorter / 10, options.SmoothingOrder + 2) | 1;
        int window = options.SmoothingWindow ?? oddDefault;
        return window % 2 == 1 && window > options.SmoothingOrder && window <= shorter
            ? window
            : throw EmmaException.Argument(
                "InvalidWindow",
                $"The smoothing window has {Phrase.Count(window, "cell")}. "
                    + $"-SmoothingWindow must be odd, above -SmoothingOrder ({options.SmoothingOrder}) and at most "
                    + $"-BinCount ({shorter})."
            );
    }

    /// <summary>The cell of each frame; the number of cells for a frame outside the lattice.</summary>
    private static int[][] CellsOf(TrajectorySet frames, GridAxis[] axes, CellGrid grid, RunContext run)
    {
        MemoryBudget.Require(
            32.0 * frames.FrameCount,
            $"Refining the sets of {Phrase.Count(frames.FrameCount, "frame")}",
            "Import the data with -Stride."
        );
        int[][] cells = [.. frames.Trajectories.Select(trajectory => new int[trajectory.FrameCount])];
        frames.ForEachBlock("Binning frames", run, (block, values) =>
        {
            for (int i = 0; i < block.Range.Count; i++)
            {
                long cell = GridPartition.CellOf(axes, values[(2 * i)..]);
                cells[block.Trajectory][block.Range[i]] = cell >= 0 ? (int)cell : grid.CellCount;
            }
        });
        return cells;
    }

    private static void CheckCoverage(long inside, long all, RunContext run)
    {
        if (inside == 0)
        {
            throw EmmaException.Argument(
                "InvalidRange",
                "No frame of the sets lies between -Minimum and -Maximum. Widen the range, or leave it out."
            );
        }

        if (inside < all)
        {
            run.Warn(
                $"{all - inside:N0} of {Phrase.Count(all, "frame")} lie outside -Minimum and -Maximum, "
                    + "and keep their sets."
            );
        }

        if (inside < FewestFrames)
        {
            run.Warn(
                $"The free energy rests on only {Phrase.Count(inside, "frame")}, "
                    + $"so the new borders may follow its noise. GRAD is meant for {FewestFrames:N0} or more."
            );
        }
    }

    private static void WarnOfOverlap(GradLattice lattice, CellGroups groups, RunContext run)
    {
        var hidden = lattice
            .InitialSets.SelectMany(
                (owner, cell) =>
                    groups
                        .In(cell)
                        .Select(group => (Owner: owner, Set: groups.SetOf(group), Frames: groups.FrameCounts[group]))
            )
            .GroupBy(entry => entry.Set)
            .Select(set =>
                (
                    Set: set.Key,
                    Share: (double)set.Sum(entry => entry.Owner == set.Key ? 0 : entry.Frames)
                        / set.Sum(entry => entry.Frames)
                )
            )
            .MaxBy(set => set.Share);
        if (hidden.Share > MostOverlap)
        {
            run.Warn(
                $"'{lattice.X.Name}' and '{lattice.Y.Name}' do not separate the sets: "
                    + $"{Phrase.Percent(hidden.Share)} of the frames of set {hidden.Set} lie in cells that mostly "
                    + "hold another set. "
                    + "Choose others with -Column, or raise -BinCount."
            );
        }
    }
}
