using System.Collections;
using System.Text.RegularExpressions;
using EmmaPS.Emma;

namespace EmmaPS.Commands;

/// <summary>
/// Runs an EMMA 1.4 command for the module's mm_ functions. It is not exported: those are plain functions, because a
/// cmdlet would bind flags such as -i and -o to PowerShell's common parameters.
/// </summary>
public sealed partial class RunEmmaCommand : EmmaCommand
{
    [Parameter]
    public string Name { get; set; } = "";

    [Parameter]
    public object?[] Argument { get; set; } = [];

    private protected override void End()
    {
        string folder = SessionState.Path.CurrentFileSystemLocation.ProviderPath;
        string[] tokens = [.. Argument.SelectMany(Tokens)];
        WriteRows(run => Command.Execute(Name, tokens, folder, run));
    }

    /// <summary>~/data or Temp:/data, which only PowerShell can resolve.</summary>
    [GeneratedRegex(@"^(~|\w+:)[/\\]")]
    private static partial Regex ProviderPath();

    /// <summary>
    /// An argument as it was typed: PowerShell keeps the text of 1.0 and 007 beside the numbers that it reads in them.
    /// </summary>
    private IEnumerable<string> Tokens(object? argument) =>
        Inputs.Bare(argument) switch
        {
            FileSystemInfo file => [file.FullName],
            // 1,2,5 is a list as "1 2 5" is, and not the three values of a range.
            IEnumerable list and not string when list.Cast<object?>().All(item => Inputs.Bare(item) is ValueType) =>
            [
                string.Join(' ', list.Cast<object?>().SelectMany(Tokens)),
            ],
            IEnumerable list and not string => list.Cast<object?>().SelectMany(Tokens),
            string text when ProviderPath().IsMatch(text) => [this.FullPath(text)],
            _ => [LanguagePrimitives.ConvertTo<string>(argument)],
        };
}
