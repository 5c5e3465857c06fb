namespace EmmaPS;

/// <summary>Makes ensembles from runs and lists of parameters. A list with one entry holds for all ensembles.</summary>
/// <param name="Indices">
/// For each run, its one ensemble or that of each frame. Without it, run i has entry i of the lists.
/// </param>
internal sealed record EnsembleSetup(
    IReadOnlyList<SampledRun> Runs,
    IReadOnlyList<double> KT,
    IReadOnlyList<int[]>? Indices = null,
    int? DiscontinuityInterval = null
)
{
    private ColumnSet Columns => Runs[0].Data.Columns;

    /// <summary>The runs hold potential energies.</summary>
    public ThermodynamicEnsemble[] Temperatures()
    {
        foreach (var run in Runs)
            run.RequirePotentialEnergy();
        return Divide([.. KT.Select(kt => new TemperatureBias(kt))]);
    }

    /// <summary>The runs hold one column of bias energies per ensemble.</summary>
    public ThermodynamicEnsemble[] Tabulated() =>
        Divide([
            .. Each(KT, Columns.Count, "The temperature", "column")
                .Select((kt, column) => new TabulatedBias(kt, column)),
        ]);

    /// <summary>
    /// The runs hold the restrained coordinates. Centres and force constants have one row per window.
    /// </summary>
    /// <param name="period">One per coordinate; by default 2π for angles, or a turn by which the frames wrap.</param>
    public ThermodynamicEnsemble[] Umbrellas(
        double[][] centers,
        double[][] forceConstants,
        double[]? period,
        RunContext run
    )
    {
        int axes = Columns.Count;
        if (axes > 1 && centers.Length == axes && centers[0].Length == 1 && Runs.Count == 1 && Indices is null)
        {
            centers =
            [
                [.. centers.Select(row => row[0])],
            ];
        }

        if (centers[0].Length != axes)
        {
            throw EmmaException.Argument(
                "ColumnMismatch",
                $"A centre has {Phrase.Count(centers[0].Length, "number")}, "
                    + $"but the coordinates have the columns {Phrase.List(Columns.Names)}. "
                    + "Choose the restrained ones with -Column."
            );
        }

        if (KT.Distinct().Count() > 1)
        {
            throw EmmaException.Argument(
                "InvalidTemperature",
                "Umbrella windows share one temperature. For several, give the reduced energy of every frame "
                    + "in every ensemble to -BiasEnergy."
            );
        }

        bool isPeriodGiven = period is not null;
        period = period is null
            ? [.. Enumerable.Range(0, axes).Select(axis => IsAngle(axis) ? 2 * Math.PI : 0)]
            : Each(period, axes, "-Period", "coordinate");
        for (int axis = 0; axis < axes; axis++)
        {
            // The slack lets a centre at 2π be rounded up.
            if (IsAngle(axis) && centers.Any(center => Math.Abs(center[axis]) > 2 * Math.PI + 1e-3))
            {
                run.Warn(
                    $"'{Columns.NameOf(axis)}' is in radians, but there are centres beyond ±2π. "
                        + "If they are in degrees, convert them and the force constants."
                );
            }
        }

        int windows = Math.Max(centers.Length, forceConstants.Length);
        ThermodynamicEnsemble[] WindowsWith(double[] periods) =>
            Divide([
                .. Each(centers, windows, "-Center", "window")
                    .Zip(Each(forceConstants, windows, "-ForceConstant", "window"), (center, constants) =>
                        new UmbrellaBias(
                            KT[0],
                            center,
                            Each(constants, axes, "A row of -ForceConstant", "coordinate"),
                            periods
                        )
                    ),
            ]);
        var ensembles = WindowsWith(period);
        if (isPeriodGiven)
            return ensembles;
        double[] found = [.. period.Select((known, axis) => known > 0 ? known : FindPeriod(ensembles, axis, run))];
        return found.SequenceEqual(period) ? ensembles : WindowsWith(found);
    }

    private double FindPeriod(ThermodynamicEnsemble[] windows, int axis, RunContext run)
    {
        double period = Columns.UnitOf(axis) == ColumnSet.Nanometres ? 0 : UmbrellaPeriods.Find(windows, axis);
        if (period > 0)
        {
            run.Warn(
                $"'{Columns.NameOf(axis)}' is taken as an angle with a period of {period:G6}, "
                    + "since frames lie that far "
                    + "from the centre of their window. Give -Period to confirm it, or -Period 0 for none."
            );
        }

        return period;
    }

    private static T[] Each<T>(IReadOnlyList<T> given, int count, string what, string noun) =>
        given.Count == count || given.Count == 1
            ? [.. Enumerable.Range(0, count).Select(i => given[i % given.Count])]
            : throw EmmaException.Argument(
                "LengthMismatch",
                $"{what} has {given.Count:N0} entries for {Phrase.Count(count, noun)}. "
                    + "Give one for all, or one for each."
            );

    private bool IsAngle(int axis) => Columns.UnitOf(axis) == ColumnSet.Radians;

    private ThermodynamicEnsemble[] Divide(EnsembleBias[] biases)
    {
        if (Indices is { } given)
        {
            return ThermodynamicEnsemble.Divide(
                biases,
                Runs,
                (run, frame) => given[run] is [var only] ? only : given[run][frame],
                DiscontinuityInterval
            );
        }

        if (biases.Length != 1 && biases.Length != Runs.Count)
        {
            throw EmmaException.Argument(
                "LengthMismatch",
                $"There are {biases.Length:N0} ensembles and "
                    + $"{Phrase.Count(Runs.Count, "trajectory", "trajectories")}. "
                    + "Say with -Index which ensemble each was simulated in."
            );
        }

        // Runs under the same bias pool their transitions.
        var distinct = biases.DistinctBy(bias => bias.Description).ToList();
        int[] ensembleOf =
        [
            .. Runs.Select(
                (_, run) => distinct.FindIndex(other => other.Description == biases[run % biases.Length].Description)
            ),
        ];
        return ThermodynamicEnsemble.Divide(distinct, Runs, (run, _) => ensembleOf[run], DiscontinuityInterval);
    }
}
