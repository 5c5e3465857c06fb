using System.Collections;
using System.Globalization;
using System.Text;

namespace EmmaPS;

/// <summary>Writes PowerShell in which every value is a literal, so that no name from a file can act as code.</summary>
internal static class CommandText
{
    /// <summary>A parameter whose value is null or false is left out; true makes it a switch.</summary>
    public static string Of(string command, params IEnumerable<(string Name, object? Value)> parameters)
    {
        List<string> words = [command];
        foreach (var (name, value) in parameters)
        {
            if (value is true)
                words.Add($"-{name}");
            else if (value is not (null or false))
                words.Add($"-{name} {Literal(value)}");
        }

        return string.Join(' ', words);
    }

    /// <summary>Null for the usual value, which leaves its parameter out.</summary>
    public static T? Unless<T>(T usual, T value)
        where T : struct => value.Equals(usual) ? null : value;

    public static string Literal(object value) =>
        value switch
        {
            Code code => code.Text,
            string text => text.Any(char.IsControl) ? QuoteByNumber(text) : Quote(text),
            Enum name => $"{name}",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            string[][] groups => ListOfLists(groups),
            IEnumerable items => string.Join(", ", items.Cast<object>().Select(Literal)),
            _ => throw new ArgumentException($"{value.GetType()} has no literal.", nameof(value)),
        };

    private static string ListOfLists(string[][] groups)
    {
        // Without a leading comma, PowerShell would unroll a single inner list.
        string start = groups.Length == 1 ? ", " : "";
        var lists = groups.Select(group => $"@({Literal(group)})");
        return $"@({start}{string.Join(", ", lists)})";
    }

    /// <summary>PowerShell ends a string at a typographic single quote too, so those are doubled as well.</summary>
    private static string Quote(string text)
    {
        static bool IsQuote(char letter) => letter is '\'' or (>= '\u2018' and <= '\u201B');
        var letters = text.Select(letter => new string(letter, IsQuote(letter) ? 2 : 1));
        return $"'{string.Concat(letters)}'";
    }

    /// <summary>A page would not keep control characters, so all but plain letters go by their number.</summary>
    private static string QuoteByNumber(string text)
    {
        static bool IsPlain(Rune rune) => Rune.IsLetterOrDigit(rune) || rune.Value is '/' or '.';
        var letters = text.EnumerateRunes().Select(rune => IsPlain(rune) ? $"{rune}" : $"`u{{{rune.Value:X}}}");
        return $"\"{string.Concat(letters)}\"";
    }

    /// <summary>A variable or an expression, written as it is.</summary>
    public sealed record Code(string Text)
    {
        public override string ToString() => Text;
    }
}
