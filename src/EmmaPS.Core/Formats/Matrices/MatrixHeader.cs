using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>The line "DENSE rows columns" or "SPARSE rows columns" of EMMA's matrix files.</summary>
internal sealed partial record MatrixHeader(bool IsSparse, long RowCount, long ColumnCount)
{
    public static MatrixHeader? In(IEnumerable<string> titles) =>
        titles.Select(In).LastOrDefault(header => header is not null);

    public static MatrixHeader? In(string line) =>
        Pattern().Match(line) is { Success: true, Groups: var parts }
            ? new MatrixHeader(
                parts[1].Length == "SPARSE".Length,
                long.Parse(parts[2].Value, CultureInfo.InvariantCulture),
                long.Parse(parts[3].Value, CultureInfo.InvariantCulture)
            )
            : null;

    [GeneratedRegex(
        """^[\s,;"]*(DENSE|SPARSE)[\s,;|"]+([0-9]{1,18})[\s,;|"]+([0-9]{1,18})[\s,;|"]*(#.*)?$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
