namespace EmmaPS;

/// <summary>
/// Reads the chosen columns of a table whose other columns hold words, dates, gaps or NaN. Such a table is copied with
/// a 0 in each of those cells, line for line, so that the reader of plain tables stays as strict and fast as it is.
/// </summary>
internal sealed class WordColumns
{
    /// <summary>The delimiter and the kind of each column are judged on this many lines.</summary>
    private const int SampleLines = 200;

    /// <summary>No table with words is wider, and a wider one would be slow to copy.</summary>
    private const int MostCells = 100_000;

    private readonly InputFile text;
    private readonly byte delimiter;
    private readonly long firstRow;

    /// <summary>Whether one of the first rows has a word, and could pass for a title.</summary>
    private readonly bool startsWithWords;

    /// <summary>
    /// For each cell of a row, its position among the table's columns; -1 where all rows leave it empty.
    /// </summary>
    private readonly int[] positions;

    /// <summary>The positions of the columns in which most cells are not numbers.</summary>
    private readonly List<int> ofWords = [];

    /// <summary>For each column that has one, the first cell that is not a number.</summary>
    private readonly SortedDictionary<int, (long Line, string Quoted)> faults = [];

    private WordColumns(InputFile text, byte delimiter, List<(long Line, Cell[] Cells)> rows)
    {
        this.text = text;
        this.delimiter = delimiter;
        positions = new int[rows[0].Cells.Length];
        List<int> ofNumbers = [];
        int count = 0;
        for (int cell = 0; cell < positions.Length; cell++)
        {
            bool isEmpty = rows.TrueForAll(row => row.Cells[cell] == Cell.Empty);
            positions[cell] = isEmpty ? -1 : count++;
            if (2 * rows.Count(row => row.Cells[cell] == Cell.Number) >= rows.Count)
                ofNumbers.Add(cell);
            else if (!isEmpty)
                ofWords.Add(positions[cell]);
        }

        bool IsData(Cell[] cells) => 2 * ofNumbers.Count(cell => cells[cell] == Cell.Number) >= ofNumbers.Count;
        firstRow = ofNumbers.Count == 0 ? 0 : rows.Find(row => IsData(row.Cells)).Line;
        startsWithWords = rows.Exists(row => row.Line >= firstRow && row.Cells.Contains(Cell.Word));
    }

    private enum Cell
    {
        Empty,
        Number,
        Word,

        /// <summary>A number and more after a space, which shows that spaces divide the cells.</summary>
        Several,
    }

    /// <summary>Opens the file as it is, or failing that with its cells of words set aside.</summary>
    public static T PassOver<T>(InputFile file, ImportRecord options, RunContext run, Func<InputFile, T> open)
    {
        if (options.Columns is not null)
        {
            file = Unpacking.AsText(file, run);
            if (Find(file) is { startsWithWords: true } known)
            {
                var copy = file.WithContent(known.WithZeros, run);
                known.RequireNumbers(copy, options, run);
                return open(copy);
            }
        }

        try
        {
            return open(file);
        }
        catch (EmmaException failure) when (failure.Id is "InvalidNumber" or "RaggedRows" or "EmptyFile")
        {
            var words = Find(Unpacking.AsText(file, run));
            if (words is null || (options.Columns is null && words.ofWords.Count == 0))
                throw;
            var numbers = words.text.WithContent(words.WithZeros, run);
            if (words.faults.Count == 0)
                throw;
            words.RequireNumbers(numbers, options, run);
            return open(numbers);
        }
    }

    /// <summary>Null unless most of the first lines have the same two or more cells, some of them numbers.</summary>
    private static WordColumns? Find(InputFile text)
    {
        if (text.Head(512).Contains((byte)0))
            return null;
        foreach (byte delimiter in ";|\t, "u8)
        {
            using var reader = text.Open();
            var lines = new LineReader(reader);
            List<(long Line, Cell[] Cells)> rows = [];
            while (rows.Count < SampleLines && lines.MoveNext())
            {
                if (TextDialect.HasContent(lines.Line))
                    rows.Add((lines.Start.Number, KindsOfCells(lines.Line, delimiter)));
            }

            var alike = rows.GroupBy(row => row.Cells.Length).MaxBy(group => group.Count());
            if (alike is not { Key: > 1 and < MostCells } || 2 * alike.Count() <= rows.Count)
                continue;

            // A first line that starts with an empty cell names the columns, as pandas does, even if with numbers.
            var data = alike.Where(row => row.Line != rows[0].Line || row.Cells[0] != Cell.Empty).ToList();
            var words = data.Count > 0 ? new WordColumns(text, delimiter, data) : null;
            bool isDivided =
                words is not null
                && !data.Exists(row => row.Line >= words.firstRow && row.Cells.Contains(Cell.Several));
            if (isDivided && words!.firstRow > 0)
                return words;
        }

        return null;
    }

    private static Cell[] KindsOfCells(ReadOnlySpan<byte> line, byte delimiter)
    {
        bool endsEmpty = delimiter != ' ' && line[^1] == delimiter;
        List<Cell> kinds = [];
        while (kinds.Count < MostCells && TextDialect.TryTakeCell(ref line, delimiter, out var cell))
            kinds.Add(KindOf(cell));
        if (endsEmpty)
            kinds.Add(Cell.Empty);
        return [.. kinds];
    }

    private static Cell KindOf(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return Cell.Empty;
        bool isNumber =
            NumberText.TryParse(cell, out double value)
            || NumberText.TryParseGrouped(cell, (byte)',', true, out value)
            || NumberText.TryParseGrouped(cell, (byte)'.', true, out value)
            || NumberText.TryParse(cell, out value, (byte)',');
        if (isNumber && double.IsFinite(value))
            return Cell.Number;
        int space = cell.IndexOfAny(" \t"u8);
        return space > 0 && KindOf(cell[..space]) == Cell.Number ? Cell.Several : Cell.Word;
    }

    private ArraySegment<byte> WithZeros(RunContext run)
    {
        using var reader = text.Open();
        var lines = new LineReader(reader);
        var copy = new MemoryStream();
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (copy.Length + 2L * lines.Line.Length >= ReadLimits.UnpackedBytes)
            {
                throw EmmaException.Limit(
                    "TooLarge",
                    $"'{text}' has cells that are not numbers, and such a table may have at most "
                        + $"{Phrase.Bytes(ReadLimits.UnpackedBytes)}. "
                        + "Save the columns of numbers in a file of their own."
                );
            }

            bool isRow = lines.Start.Number >= firstRow && TextDialect.HasContent(lines.Line);
            var kinds = isRow ? KindsOfCells(lines.Line, delimiter) : [];
            if (kinds.Length == positions.Length)
                CopyRow(lines, kinds, copy);
            else
                copy.Write(lines.Line);
            if (!lines.IsUnfinished)
                copy.WriteByte((byte)'\n');
        }

        return new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);
    }

    private void CopyRow(in LineReader lines, Cell[] kinds, MemoryStream copy)
    {
        var rest = lines.Line;
        for (int index = 0; index < kinds.Length; index++)
        {
            TextDialect.TryTakeCell(ref rest, delimiter, out var cell);
            if (index > 0)
                copy.WriteByte(delimiter);
            if (kinds[index] != Cell.Number && positions[index] >= 0)
            {
                if (!faults.ContainsKey(positions[index]))
                    faults[positions[index]] = (lines.Start.Number, LineReader.Quote(cell));
                cell = "0"u8;
            }

            var quote = cell.Contains(delimiter) ? "\""u8 : [];
            copy.Write(quote);
            copy.Write(cell);
            copy.Write(quote);
        }
    }

    /// <summary>None of the cells that were set to 0 may be used, as data or as time.</summary>
    private void RequireNumbers(InputFile numbers, ImportRecord options, RunContext run)
    {
        var table = TextTable.Open(numbers, options.DecimalSeparator, rowsAreFrames: true, run.Quiet());
        int first = TableFrames.FirstDataColumn(table, options);
        int count = table.ColumnCount - first;
        var names = table.Header.ColumnsFrom(first, numbers, run.Quiet()) ?? ColumnSet.Numbered(count);
        int[]? chosen = options.Columns is null ? null : ImportedFrames.Positions(options.Columns, names);
        string Name(int column) => names.IsNamed ? $"'{names.NameOf(column)}'" : $"{column + 1}";
        foreach (var (position, (line, quoted)) in faults)
        {
            int column = position - first;
            if (column >= 0 && chosen?.Contains(column) == false)
                continue;
            string place = column is >= 0 && column < count ? $"the column {Name(column)}" : "its time column";
            var usable = Enumerable.Range(0, count).Where(other => !faults.ContainsKey(other + first)).ToList();
            string others = usable.Count > 0 ? $"The columns of numbers are {Phrase.List(usable.Select(Name))}. " : "";
            throw EmmaException.Input(
                "InvalidNumber",
                $"Line {line} of '{text}' holds {quoted} in {place}, which is not a number. {others}"
                    + Advice.Of($"Choose columns with {Option.Column}.")
            );
        }
    }
}
