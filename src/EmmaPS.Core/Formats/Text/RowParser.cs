using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Reads rows that have their numbers in the same cells as the first row.</summary>
internal sealed class RowParser
{
    private readonly TextLayout layout;

    /// <param name="firstRow">Empty for a table with no rows.</param>
    public RowParser(TextLayout layout, ReadOnlySpan<byte> firstRow)
    {
        List<bool> filled = [];
        while (TextDialect.TryTakeCell(ref firstRow, layout.Dialect.Delimiter, out var cell))
        {
            filled.Add(!cell.IsEmpty);
            ReadLimits.Require(filled.Count, ReadLimits.Columns, "columns or more", layout.File);
        }

        this.layout = layout;
        int cellCount = filled.LastIndexOf(true) + 1;
        Filled = [.. filled[..cellCount]];
        Width = Filled.Count(cell => cell);
    }

    /// <summary>Which cells hold numbers: a spreadsheet may have left columns empty.</summary>
    public bool[] Filled { get; }

    public int Width { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Parse(in LineReader lines, Span<double> row)
    {
        if (Width != Filled.Length || !TryParsePlain(lines.LineAndMore, lines.Line.Length, layout.Dialect, row))
            ParseCells(lines, row);
    }

    /// <summary>Plain numbers and single delimiters, in one walk over the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParsePlain(ReadOnlySpan<byte> text, int length, TextDialect dialect, Span<double> row)
    {
        byte delimiter = dialect.Delimiter;
        byte point = dialect.Point;
        int at = TextDialect.SkipSpaces(text, 0);
        for (int column = 0; column < row.Length; column++)
        {
            if (column > 0)
            {
                if (at >= length || (text[at] != delimiter && (text[at] != '\t' || delimiter != ' ')))
                    return false;
                at = TextDialect.SkipSpaces(text, at + 1);
            }

            if (!NumberText.TryParseNext(text, ref at, point, out row[column]))
                return false;
        }

        return TextDialect.SkipSpaces(text, at) == length;
    }

    private void ParseCells(in LineReader lines, Span<double> row)
    {
        int count = 0;
        int misplaced = -1;
        var rest = lines.Line;
        for (int index = 0; TextDialect.TryTakeCell(ref rest, layout.Dialect.Delimiter, out var cell); index++)
        {
            bool needsNumber = index < Filled.Length && Filled[index];
            if (misplaced < 0 && cell.IsEmpty == needsNumber)
                misplaced = index;
            if (cell.IsEmpty)
                continue;
            double value = layout.Number(cell, lines.Start.Number);
            if (count < row.Length)
                row[count] = value;
            count++;
        }

        if (count == Width && misplaced < 0)
            return;
        string fault =
            count == Width
                ? $"has its empty cells in other columns than line {layout.Start.Number}"
                : $"has {Phrase.Count(count, "number")}, but line {layout.Start.Number} has {Width:N0}";
        string advice =
            count < Width && lines.IsUnfinished
                ? "The file ends inside this line; remove it."
                : "Every row needs a number in every column.";
        throw EmmaException.Input(
            "RaggedRows",
            $"Line {lines.Start.Number} of '{layout.File}' {fault}: {LineReader.Quote(lines.Line)}. {advice}"
        );
    }
}
