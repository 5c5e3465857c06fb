using System.Globalization;

namespace EmmaPS;

/// <summary>What continuous and discrete imports share.</summary>
internal static class ImportedFrames
{
    /// <summary>The frames that -Skip and -Stride leave; there must be some.</summary>
    public static FrameRange Range(int frameCount, ImportRecord options, string path)
    {
        var range = FrameRange.Thinned(frameCount, options.Skip, options.Stride);
        return range.Count > 0
            ? range.Slice(0, Math.Min(range.Count, options.FrameCount ?? int.MaxValue))
            : throw EmmaException.Argument(
                "NoFrames",
                $"'{path}' has {Phrase.Count(frameCount, "frame")}, so -Skip {options.Skip} leaves none."
            );
    }

    /// <summary>The positions of columns that are given by name, or by number from 1.</summary>
    public static int[] Positions(IEnumerable<string> wanted, ColumnSet columns) =>
        [.. wanted.Select(column => PositionOf(column, columns))];

    /// <summary>run1.xtc, or features.npz:arr_0 for an array in an archive.</summary>
    public static string NameOf(string path, string? arrayName) =>
        Path.GetFileName(path) + (arrayName is null ? "" : $":{arrayName}");

    private static int PositionOf(string column, ColumnSet columns)
    {
        if (!int.TryParse(column, CultureInfo.InvariantCulture, out int number))
            return columns.IndexOf(column);
        if (number >= 1 && number <= columns.Count)
            return number - 1;
        if (columns.Names.Contains(column))
            return columns.IndexOf(column);
        throw EmmaException.NotFound(
            "ColumnNotFound",
            $"There is no column '{column}'. The columns are {Phrase.List(columns.Names)}. "
                + $"They are counted from 1 to {columns.Count}."
        );
    }
}
