namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Select, "Feature")]
[OutputType(typeof(Trajectory))]
public sealed class SelectFeatureCommand : EachCommand
{
    private FeatureSelection? selection;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    private protected override void Begin()
    {
        if (Name is null && Column is null)
            throw EmmaException.Argument("MissingParameter", "Say which features to keep, with -Name or -Column.");
        if (Name is not null && Column is not null)
            throw EmmaException.Argument("ConflictingParameters", "Give either -Name or -Column.");
        selection = new FeatureSelection(Choose);
    }

    private protected override void Answer(object input) =>
        WriteRows(_ => Inputs.Trajectories(input).Select(selection!.Apply));

    /// <summary>A whole name comes first, since one such as "phi ALA2[57]" is also a pattern.</summary>
    private static int[] Matching(string name, ColumnSet columns, ILookup<string, int> byName)
    {
        if (byName.Contains(name))
            return [.. byName[name]];
        var pattern = WildcardPattern.Get(name, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
        int[] matches;
        try
        {
            matches = [.. Enumerable.Range(0, columns.Count).Where(column => pattern.IsMatch(columns.NameOf(column)))];
        }
        catch (WildcardPatternException)
        {
            matches = [];
        }

        if (matches.Length > 0)
            return matches;
        throw EmmaException.NotFound(
            "ColumnNotFound",
            $"No column matches '{name}'. The columns are {Phrase.List(columns.Names)}."
        );
    }

    private int[] Choose(ColumnSet columns)
    {
        if (Column is not null)
            return [.. ImportedFrames.Positions(Column, columns).Distinct()];
        var byName = Enumerable.Range(0, columns.Count).ToLookup(columns.NameOf);
        return [.. Name!.SelectMany(name => Matching(name, columns, byName)).Distinct()];
    }
}
