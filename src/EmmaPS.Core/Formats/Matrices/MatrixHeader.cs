using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>The line "DENSE rows columns" or "SPARSE rows columns" of EMMA's matrix files.</summary>
internal sealed partial record MatrixHeader(bool IsSparse, long RowCount, long ColumnCount)
{
    public static MatrixHeader? In(IEnumerable<string> titles) =>
        titles.Select(In).LastOrDefault(header => header is not null);

    public static MatrixHeader? In(string line)
    {
        var match = Pattern().Match(line);
        if (!match.Success)
            return null;
        return new MatrixHeader(
            IsSparse: match.Groups[1].Length == "SPARSE".Length,
            RowCount: long.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture),
            ColumnCount: long.Parse(match.Groups[3].Value, CultureInfo.InvariantCulture)
        );
    }

    [GeneratedRegex(
        """^[\s,;"]*(DENSE|SPARSE)[\s,;|"]+([0-9]{1,18})[\s,;|"]+([0-9]{1,18})[\s,;|"]*(#.*)?$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
