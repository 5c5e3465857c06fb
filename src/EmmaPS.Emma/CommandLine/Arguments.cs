using System.Globalization;

namespace EmmaPS.Emma;

/// <summary>The flags of one call, with their values. A flag has one or two dashes, in any letter case.</summary>
internal sealed class Arguments
{
    public const string UsageError = "InvalidArguments";

    private readonly Dictionary<Flag, List<string>> given = [];

    public Arguments(Command command, IEnumerable<string> tokens)
    {
        Flag? current = null;
        foreach (string token in tokens)
        {
            if (!IsFlag(token))
            {
                if (current is null)
                    throw Misuse($"'{token}' follows no flag.");
                if (token.Length == 0)
                    throw Misuse($"{current} got an empty value.");
                if (given[current].Count == current.MostValues)
                    throw Misuse($"'{token}' is one value too many for {current.Form}.");
                given[current].Add(token);
                continue;
            }

            int dashCount = token[1] == '-' ? 2 : 1;
            string[] parts = token[dashCount..].Split('=', 2);
            var named = command.Flags.FirstOrDefault(flag => flag.IsCalled(parts[0]))
                ?? throw Misuse($"Unknown flag '{token}'.");
            current = command.Interpret(named, current, this);
            if (!given.TryAdd(current, [.. parts.Skip(1).Where(value => value.Length > 0)]))
                throw Misuse($"{current} is given twice.");
            if (given[current].Count > current.MostValues)
                throw Misuse($"{current} takes no value, but got '{parts[1]}'.");
        }

        foreach (var (flag, values) in given)
        {
            if (values.Count < flag.LeastValues)
                throw Misuse($"{flag} lacks a value: {flag.Form}.");
        }

        Require([.. command.Flags.Where(flag => flag.IsRequired)]);
    }

    /// <summary>Empty for a flag that is not given.</summary>
    public IReadOnlyList<string> this[Flag flag] => given.GetValueOrDefault(flag) ?? [];

    public static EmmaException Misuse(string message) => EmmaException.Argument(UsageError, message);

    public static double ToNumber(Flag flag, string text) =>
        TryParse(text, out double value) && double.IsFinite(value)
            ? value
            : throw Misuse($"'{text}' after {flag} is not a number.");

    public static int ToInteger(Flag flag, string text, int least)
    {
        double value = ToNumber(flag, text);
        if ((int)value != value || value < least)
            throw Misuse($"'{text}' after {flag} is not a whole number from {least} to {int.MaxValue}.");
        return (int)value;
    }

    public static double ToPositive(Flag flag, string text)
    {
        double value = ToNumber(flag, text);
        return value > 0 ? value : throw Misuse($"'{text}' after {flag} must be above zero.");
    }

    public bool Has(Flag flag) => given.ContainsKey(flag);

    public string? Text(Flag flag) => this[flag] is [var first, ..] ? first : null;

    /// <summary>The flag's values, with a quoted list such as "1 2 5" taken apart.</summary>
    public string[] Items(Flag flag) =>
        [
            .. this[flag]
                .SelectMany(token =>
                    token.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(token)
                ),
        ];

    public int? Integer(Flag flag, int least = 1) => Text(flag) is { } text ? ToInteger(flag, text, least) : null;

    public double? Positive(Flag flag) => Text(flag) is { } text ? ToPositive(flag, text) : null;

    public double? NotNegative(Flag flag)
    {
        if (Text(flag) is not { } text)
            return null;
        double value = ToNumber(flag, text);
        return value >= 0 ? value : throw Misuse($"'{text}' after {flag} must not be negative.");
    }

    /// <summary>The meaning of the flag's word, or null if the flag is not given.</summary>
    public T? Choice<T>(Flag flag, params (string Word, T Meaning)[] choices)
        where T : struct
    {
        if (Text(flag) is not { } text)
            return null;
        foreach (var (word, meaning) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
                return meaning;
        }

        throw Misuse($"{flag} takes {flag.Values}, not '{text}'.");
    }

    /// <summary>The one of these flags that is given, or null.</summary>
    public Flag? OneOf(params Flag[] flags) =>
        flags.Where(Has).ToList() switch
        {
            [var first, var second, ..] => throw Misuse($"{first} and {second} exclude each other."),
            var found => found.FirstOrDefault(),
        };

    public void Require(params Flag[] flags)
    {
        var missing = flags.Where(flag => !Has(flag)).ToList();
        if (missing.Count > 0)
            throw Misuse($"Missing: {string.Join(", ", missing)}.");
    }

    /// <summary>Refuses flags that would have no effect.</summary>
    public void Refuse(string reason, params IEnumerable<Flag> flags)
    {
        if (flags.FirstOrDefault(Has) is { } flag)
            throw Misuse($"{flag} {reason}.");
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>A dash before a digit or a point starts a negative number.</summary>
    private static bool IsFlag(string token) => token is ['-', not ('.' or (>= '0' and <= '9')), ..];
}
