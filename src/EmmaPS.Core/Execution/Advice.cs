using System.Globalization;

namespace EmmaPS;

/// <summary>The part of a message that tells the user which <see cref="Option"/> to turn to.</summary>
internal static class Advice
{
    /// <summary>
    /// The first of these sentences whose options the front end has, or nothing:
    /// <c>Advice.Of($"Use fewer steps, or a larger {Option.Stride}.", $"Use fewer steps.")</c>.
    /// </summary>
    public static Message Of(params FormattableString[] choices) =>
        new(spelling => choices.Select(choice => Spell(choice, spelling)).OfType<string>().FirstOrDefault() ?? "");

    private static string? Spell(FormattableString sentence, Spelling spelling)
    {
        object?[] values = [.. sentence.GetArguments()];
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not Option option)
                continue;
            values[i] = spelling(option);
            if (values[i] is null)
                return null;
        }

        return string.Format(CultureInfo.InvariantCulture, sentence.Format, values);
    }
}
