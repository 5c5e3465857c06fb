namespace EmmaPS.Plots;

/// <summary>
/// A request as the figures read it. It notes what they read, so that an option with no effect can be refused.
/// </summary>
internal sealed class FigureOptions(FigureRequest request, RunContext run)
{
    private readonly HashSet<string> read = [];

    public RunContext Run => run;

    /// <summary>Whether the user said anything about the frames or their columns.</summary>
    public bool AsksForFrames => request.Trajectories is not null || request.X is not null || request.Y is not null;

    public IReadOnlyList<Trajectory>? Trajectories => Read("Trajectory", request.Trajectories);

    public string[]? Columns => Read(nameof(request.Y), request.Y);

    public EnergyScale Energy => new(Read(nameof(request.Temperature), request.Temperature));

    public int CountOr(int usual) => Read(nameof(request.Count), request.Count) ?? usual;

    /// <summary>Without -X and -Y the first two columns; with one of them, a profile.</summary>
    public SurfaceGrid Grid()
    {
        string? across = Read(nameof(request.X), request.X);
        string[] columns = Columns ?? [];
        if (columns.Length > 1)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"A surface has one column for -Y, but it got {Phrase.List(columns)}."
            );
        }

        if (across is not null)
            columns = [across, .. columns];
        return new SurfaceGrid
        {
            Columns = columns.Length > 0 ? columns : null,
            BinCount = Read(nameof(request.BinCount), request.BinCount) ?? [SurfaceGrid.DefaultBinCount],
        };
    }

    /// <summary>For a figure whose input was picked with -X and -Y.</summary>
    public void AcceptColumns() => read.UnionWith([nameof(request.X), nameof(request.Y)]);

    public void RefuseUnread(PlotKind kind)
    {
        (string Name, object? Value)[] options =
        [
            (nameof(request.X), request.X),
            (nameof(request.Y), request.Y),
            (nameof(request.BinCount), request.BinCount),
            (nameof(request.Temperature), request.Temperature),
            (nameof(request.Count), request.Count),
            ("Trajectory", request.Trajectories),
        ];
        foreach (var (name, value) in options)
        {
            if (value is null || read.Contains(name))
                continue;
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"-{name} does not apply to the {kind} figure of this input. Leave it out, or choose another -Kind."
            );
        }
    }

    private T Read<T>(string name, T value)
    {
        read.Add(name);
        return value;
    }
}
