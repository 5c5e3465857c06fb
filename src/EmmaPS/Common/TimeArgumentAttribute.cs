using System.Collections;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Reads 10, 20ps or '1.5 us' as a <see cref="TimeValue"/>, alone or in a list.</summary>
internal sealed class TimeArgumentAttribute : ArgumentReaderAttribute
{
    public static TimeValue Read(object? value)
    {
        switch (Inputs.Bare(value))
        {
            case TimeValue time:
                return time;
            case ushort or short:
                // PowerShell parses 1.5us as a UInt16 and 2s as an Int16. A lone argument keeps its text; a list item
                // does not.
                string typed = value is PSObject ? value.ToString()! : "";
                return typed.EndsWith("s", StringComparison.OrdinalIgnoreCase)
                    ? TimeValue.Parse(typed)
                    : throw EmmaException.Argument(
                        "AmbiguousTime",
                        "PowerShell reads a time in us or s as a 16-bit integer and has rounded this one to "
                            + $"{Inputs.Bare(value)}. Put it in quotes, as in '1.5us'. "
                            + "For a number of frames, use an [int]."
                    );
            case var other:
                return TimeValue.Parse(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "");
        }
    }

    protected override object ReadArgument(object argument) =>
        Inputs.Bare(argument) is IEnumerable list and not string
            ? list.Cast<object?>().Select(Read).ToArray()
            : Read(argument);
}
