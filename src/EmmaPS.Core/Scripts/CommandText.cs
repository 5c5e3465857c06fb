using System.Collections;
using System.Globalization;

namespace EmmaPS;

/// <summary>Writes PowerShell in which every value is a literal, so that no name from a file can act as code.</summary>
internal static class CommandText
{
    /// <summary>A parameter whose value is null or false is left out; true makes it a switch.</summary>
    public static string Of(string command, params IEnumerable<(string Name, object? Value)> parameters) =>
        string.Join(
            ' ',
            [
                command,
                .. parameters
                    .Where(parameter => parameter.Value is not (null or false))
                    .Select(parameter =>
                        parameter.Value is true
                            ? $"-{parameter.Name}"
                            : $"-{parameter.Name} {Literal(parameter.Value!)}"
                    ),
            ]
        );

    public static string Literal(object value) =>
        value switch
        {
            Code code => code.Text,
            string text => Quote(text),
            Enum name => $"{name}",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            string[][] groups =>
                $"@({(groups.Length == 1 ? ", " : "")}{string.Join(", ", groups.Select(group => $"@({Literal(group)})"))})",
            IEnumerable items => string.Join(", ", items.Cast<object>().Select(Literal)),
            _ => throw new ArgumentException($"{value.GetType()} has no literal.", nameof(value)),
        };

    /// <summary>
    /// PowerShell ends a string at a typographic single quote too. A page would not keep control characters, so those
    /// go by number.
    /// </summary>
    private static string Quote(string text) =>
        text.Any(char.IsControl)
            ? $"\"{string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsLetterOrDigit(rune) || rune.Value is '/' or '.' ? $"{rune}" : $"`u{{{rune.Value:X}}}"))}\""
            : $"'{string.Concat(text.Select(letter => new string(letter, letter is '\'' or (>= '\u2018' and <= '\u201B') ? 2 : 1)))}'";

    /// <summary>A variable or an expression, written as it is.</summary>
    public sealed record Code(string Text)
    {
        public override string ToString() => Text;
    }
}
