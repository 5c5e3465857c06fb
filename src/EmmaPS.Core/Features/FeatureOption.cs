using System.Reflection;

namespace EmmaPS;

/// <summary>
/// A property of <see cref="FeatureRequest"/>. Its name is that of a parameter of Get-Feature, and in camel case that
/// of a field in analysis files. The cmdlet, the files and the report's script all go through <see cref="All"/>.
/// </summary>
internal sealed class FeatureOption(PropertyInfo property)
{
    /// <summary>
    /// In the order of the kinds, each modifier after the last kind that it changes; then the general ones.
    /// </summary>
    public static IReadOnlyList<FeatureOption> All { get; } =
    [
        .. typeof(FeatureRequest)
            .GetProperties()
            .Select(property => new FeatureOption(property))
            .OrderBy(option => Place(option.Name))
            .ThenBy(option => option.Name, StringComparer.Ordinal),
    ];

    public string Name => property.Name;

    public string Field => FieldOf(Name);

    /// <summary>int for int?, and so on.</summary>
    public Type Type => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public InOlderFilesAttribute? InOlderFiles => property.GetCustomAttribute<InOlderFilesAttribute>();

    public static FeatureOption Named(string name) => All.First(option => option.Name == name);

    public static string FieldOf(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    public object? ValueIn(FeatureRequest request) => property.GetValue(request);

    public bool IsGivenIn(FeatureRequest request) => ValueIn(request) is not (null or false);

    /// <summary>The request that has a value for each option.</summary>
    public static FeatureRequest Request(Func<FeatureOption, object?> valueOf)
    {
        var request = new FeatureRequest();
        foreach (var option in All)
            option.Set(request, valueOf(option));
        return request;
    }

    private static int Place(string name)
    {
        List<string> names = [.. FeatureKinds.All.SelectMany(kind => kind.Modifiers.Prepend(kind.Parameter))];
        return names.Contains(name) ? names.LastIndexOf(name) : names.Count;
    }

    private void Set(FeatureRequest request, object? value) => property.SetValue(request, value);
}
