namespace EmmaPS;

/// <summary>
/// The parameters of Get-Feature as plain data, from which the same features can be built again. Each kind of feature
/// adds its own in its file; those here apply to all. Every public property is a <see cref="FeatureOption"/>.
/// </summary>
internal sealed partial record FeatureRequest
{
    public bool NoPeriodic { get; init; }

    /// <summary>The kinds that are asked for, in the order of the columns.</summary>
    public FeatureKind[] Kinds() =>
        [.. FeatureKinds.All.Where(kind => FeatureOption.Named(kind.Parameter).IsGivenIn(this))];

    /// <summary>Refuses a request for nothing, and options that would have no effect.</summary>
    public void Validate()
    {
        var asked = Kinds();
        foreach (var option in FeatureOption.All.Where(option => option.IsGivenIn(this)))
        {
            FeatureKind[] changed = [.. FeatureKinds.All.Where(kind => kind.Modifiers.Contains(option.Name))];
            if (changed.Length > 0)
                OptionCheck.RequireEffect(isGiven: true, option.Name, changed.Any(asked.Contains), OneOf(changed));
        }

        if (asked.Length == 0)
        {
            throw EmmaException.Argument(
                "MissingParameter",
                $"Name at least one kind of feature: {OneOf(FeatureKinds.All)}."
            );
        }

        ContactFeatures.Validate(this);
        foreach (var kind in asked)
            kind.Validate(this);
    }

    /// <summary>As in "-Dihedral, -Angle or -Distance".</summary>
    private static string OneOf(IEnumerable<FeatureKind> kinds)
    {
        string[] parameters = [.. kinds.Select(kind => $"-{kind.Parameter}")];
        return parameters.Length == 1 ? parameters[0] : string.Join(", ", parameters[..^1]) + " or " + parameters[^1];
    }
}
