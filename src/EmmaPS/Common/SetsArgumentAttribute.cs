namespace EmmaPS.Commands;

/// <summary>Reads a list of sets, each as an int for its number or a string for its name.</summary>
internal sealed class SetsArgumentAttribute : ArgumentReaderAttribute
{
    public static object[] Read(object argument, string place) =>
        [.. FrameInputs.Items(argument).Select(item => ReadOne(item, place))];

    protected override object ReadArgument(object argument) =>
        Inputs.Bare(argument) is NumberMatrix
            ? Read(Inputs.Numbers(argument, "the list"), "the list")
            : Read(argument, "the list");

    private static object ReadOne(object? item, string place) =>
        item switch
        {
            MetastableSet row => row.Index,
            string name when !SetNames.IsNumber(name) => name,
            _ => Inputs.Label(Inputs.Number(item, place), place),
        };
}
