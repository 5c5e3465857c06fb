namespace EmmaPS.Plots;

/// <summary>The figures that one input has, by kind. Nothing is computed until one of them is drawn.</summary>
internal sealed class FigureMenu(PlotKind usual)
{
    private readonly Dictionary<PlotKind, Func<Figure>> figures = [];

    /// <summary>What is drawn without -Kind.</summary>
    public PlotKind Usual { get; set; } = usual;

    /// <summary>What is drawn without -Kind once -X or -Trajectory is given, if that is another figure.</summary>
    public PlotKind? UsualOverFrames { get; set; }

    /// <summary>The usual one, then the others by name.</summary>
    public PlotKind[] Kinds =>
        [.. figures.Keys.OrderBy(kind => kind != Usual).ThenBy(kind => kind.ToString(), StringComparer.Ordinal)];

    /// <summary>A menu of one figure.</summary>
    public static FigureMenu Of(PlotKind kind, Func<Figure> draw) => new FigureMenu(kind).Add(kind, draw);

    /// <summary>Throws if the kind is taken, so that no figure hides another by accident.</summary>
    public FigureMenu Add(PlotKind kind, Func<Figure> draw)
    {
        figures.Add(kind, draw);
        return this;
    }

    /// <summary>For a model that takes over the menu of another, and draws this kind in its own way.</summary>
    public void Replace(PlotKind kind, Func<Figure> draw) => figures[kind] = draw;

    public void Remove(PlotKind kind) => figures.Remove(kind);

    public Func<Figure>? Find(PlotKind kind) => figures.GetValueOrDefault(kind);
}
