namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "MemoryModel", DefaultParameterSetName = Piped)]
[OutputType(typeof(MemoryModel))]
public sealed class NewMemoryModelCommand : ParallelCommand
{
    private const string Piped = "Pipeline";

    private readonly List<DiscreteTrajectory> trajectories = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0, ParameterSetName = Piped)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    [Alias("MaximumLag")]
    [TimeArgument]
    [ValidateNotNullOrEmpty]
    public TimeValue[]? Lag { get; set; }

    [Parameter]
    [TimeArgument]
    [ValidateNotNullOrEmpty]
    public TimeValue[]? Window { get; set; }

    [Parameter]
    [TimeArgument]
    [ValidateNotNullOrEmpty]
    public TimeValue[]? SearchRange { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(TransitionMatrix))]
    public object? TransitionMatrix { get; set; }

    [Parameter(ParameterSetName = nameof(TransitionMatrix))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? StateLabel { get; set; }

    [Parameter(ParameterSetName = nameof(TransitionMatrix))]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    private protected override void Receive() =>
        trajectories.AddRange(InputObject.SelectMany(input => Inputs.DiscreteTrajectories(input.BaseObject)));

    private protected override void End()
    {
        var estimator = new MemoryEstimator
        {
            Window = Window,
            SearchRange = SearchRange,
            States = State,
            SampleCount = SampleCount,
            Seed = Seed,
        };
        if (TransitionMatrix is null)
        {
            WriteObject(Run(run => estimator.Estimate(trajectories, Lag, run)));
            return;
        }

        var timing = Timing.From(TimeStep) ?? Timing.Frames;
        int[]? lags = Lag is null ? null : [.. Lag.Select(timing.ToFrames)];
        var matrices = Matrices(TransitionMatrix);
        WriteObject(Run(run => estimator.Estimate(LagSeries.Given(matrices, lags, timing, run), run)));
    }

    /// <summary>From a list of matrices, or from one table or file that holds them all.</summary>
    private List<StateMatrix> Matrices(object argument)
    {
        if (Inputs.Bare(argument) is Array { Rank: 3, Length: > 0 } cube)
            argument = cube.Cast<object>().Chunk(cube.Length / cube.GetLength(0)).ToArray();
        object[] items = Inputs.Bare(argument) is Array { Rank: 2 } ? [argument] : [.. Inputs.Items(argument)];
        bool isOneTable = items.Length == 0 || !items.All(IsTable);
        var tables = isOneTable ? [argument] : items;
        return [.. tables.SelectMany(table => Unstack(RowsOf(table))).Select(rows => Labelled(rows))];
    }

    private static bool IsTable(object item) =>
        item is NumberMatrix or string or FileInfo or Array { Rank: 2 }
        || Inputs.Items(item).FirstOrDefault() is System.Collections.IEnumerable and not string;

    private double[][] RowsOf(object table) =>
        this.FileNamedBy(table) is { } path
            ? Run(run => MatrixFile.Read(path, run).ToDense().ToRows())
            : Inputs.Rows(table, nameof(TransitionMatrix));

    /// <summary>
    /// An array of the shape (lags, n, n) is read with one matrix in each row, which then sums to n. Otherwise the
    /// matrices stand one below another.
    /// </summary>
    private static IEnumerable<double[][]> Unstack(double[][] rows)
    {
        int width = rows[0].Length;
        int size = (int)Math.Round(Math.Sqrt(width));
        if (size > 1 && size * size == width && rows[0].Sum() > 1.5)
            return rows.Select(row => row.Chunk(size).ToArray());
        return rows.Length % width == 0 ? rows.Chunk(width) : [rows];
    }

    private StateMatrix Labelled(double[][] rows) =>
        StateMatrix.Of(StateMatrix.FromRows(rows, "Each matrix of -TransitionMatrix"), StateLabel);
}
