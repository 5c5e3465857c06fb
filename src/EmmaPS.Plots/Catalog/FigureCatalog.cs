namespace EmmaPS.Plots;

/// <summary>Finds the figures of an input by its exact type. Two sources for one type are an error.</summary>
internal static class FigureCatalog
{
    private static readonly Dictionary<Type, FigureSource> Sources = ModelMenus()
        .Concat(TrajectoryMenus.All)
        .Concat(RowMenus.All)
        .ToDictionary(source => source.InputType);

    public static FigureSource? SourceOf(Type type) => Sources.GetValueOrDefault(KindOf(type));

    public static FigureMenu MenuFor(IReadOnlyList<object> inputs, FigureOptions options)
    {
        var type = inputs[0].GetType();
        if (inputs.FirstOrDefault(input => KindOf(input.GetType()) != KindOf(type)) is { } other)
        {
            throw EmmaException.Argument(
                "MixedInput",
                $"A figure is drawn from one type of object, but both {type.Name} and {other.GetType().Name} came in."
            );
        }

        var source = SourceOf(type)
            ?? throw EmmaException.Argument(
                "WrongInput",
                $"There is no figure of {type.Name}. Pipe a model, trajectories or the rows of a query, "
                    + "or name two properties of these objects with -X and -Y."
            );
        return source.MenuFor(inputs, options);
    }

    /// <summary>Waits from trajectories and from a model are rows of two types, which share a figure.</summary>
    private static Type KindOf(Type type) =>
        type.IsAssignableTo(typeof(IWaitingTimeRow)) ? typeof(IWaitingTimeRow) : type;

    private static IEnumerable<FigureSource> ModelMenus() =>
        typeof(FigureSource)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(FigureSource)) && !type.IsAbstract && !type.IsGenericType)
            .Select(type => (FigureSource)Activator.CreateInstance(type)!);
}
