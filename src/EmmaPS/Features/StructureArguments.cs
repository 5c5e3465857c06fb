using System.Collections;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Reads the arguments that name structures and atoms.</summary>
internal static class StructureArguments
{
    /// <summary>Resolves -Reference on the pipeline thread; the function that it returns does the reading.</summary>
    public static Func<RunContext, ReferenceStructure?> Reference(this PSCmdlet command, object? argument) =>
        Inputs.Bare(argument) switch
        {
            null => _ => null,
            Topology topology => _ => ReferenceStructure.Of(topology),
            Trajectory trajectory => run => ReferenceStructure.Of(trajectory, run),
            var other when command.FileNamedBy(other) is { } path => run =>
                ReferenceStructure.Of(TopologyFile.Read(path, run)),
            var other => throw Inputs.Wrong(other, "one structure file, topology or trajectory as -Reference"),
        };

    public static IEnumerable<string?> FilesOfReference(this PSCmdlet command, object? argument) =>
        Inputs.Bare(argument) switch
        {
            null => [],
            Topology topology => [topology.Path],
            Trajectory trajectory => trajectory.SourceFiles(),
            var other => [command.FileNamedBy(other)],
        };

    /// <summary>A list of indices, atoms or selections is one group; a list of lists is several.</summary>
    public static string[][]? AtomGroups(object? argument)
    {
        if (argument is null)
            return null;
        var items = Items(argument);
        return items.Exists(IsList) ? [.. items.Select(Group)] : [Group(argument)];
    }

    private static bool IsList(object? value) => Inputs.Bare(value) is IEnumerable and not string;

    private static List<object?> Items(object? value) =>
        IsList(value) ? [.. ((IEnumerable)Inputs.Bare(value)!).Cast<object?>()] : [value];

    private static string[] Group(object? value) => [.. Items(value).Select(Inputs.Bare).Select(TextOf)];

    private static string TextOf(object? item) =>
        Convert.ToString(item is Atom atom ? atom.Index : item, CultureInfo.InvariantCulture) ?? "";
}
