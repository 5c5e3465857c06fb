using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// A table of numbers in text. It is indexed in chunks of whole lines, which are parsed independently.
/// </summary>
internal sealed class TextTable : NumberTable
{
    private const int ChunkBytes = 1 << 18;

    private readonly RowParser parser;

    /// <summary>Each has one more entry than there are chunks, for the end of the rows.</summary>
    private readonly LineStart[] starts;
    private readonly int[] firstRows;

    private TextTable(TextLayout layout, bool rowsAreFrames, RunContext run)
        : base(layout.File)
    {
        Layout = layout;
        List<long> offsets = [layout.Start.Offset];
        using (var reader = File.Open())
        {
            var lines = new LineReader(reader, layout.Start, File.Length);
            parser = new RowParser(layout, lines.MoveNext() ? lines.Line : []);
            if (lines.Start == layout.Start && parser.Width == 0)
                layout.Number(lines.Line, lines.Start.Number);
            long end = rowsAreFrames
                ? CutRow.EndOfWholeRows(reader, layout, parser.Filled.Length, lines.Line.Length, run)
                : File.Length;
            while (offsets[^1] < end)
                offsets.Add(Math.Min(end, LineReader.StartAfter(reader, offsets[^1] + ChunkBytes, run)));
        }

        Header =
            parser.Width == 0
                ? TableHeader.None
                : TableHeader.From(layout.Titles, layout.Comments, layout.Dialect, parser.Filled, File, run);
        var counts = run.Map("Indexing lines", offsets.Count - 1, chunk => Count(offsets[chunk], offsets[chunk + 1]));
        ReadLimits.Require(counts.Sum(chunk => (long)chunk.Rows), ReadLimits.Frames, "rows", File);
        starts = new LineStart[offsets.Count];
        firstRows = new int[offsets.Count];
        starts[0] = layout.Start;
        foreach (var (chunk, (lineCount, rowCount, _)) in counts.Index())
        {
            starts[chunk + 1] = new LineStart(offsets[chunk + 1], starts[chunk].Number + lineCount);
            firstRows[chunk + 1] = firstRows[chunk] + rowCount;
        }

        if (counts.Any(chunk => chunk.IsSuspect))
            CheckLineByLine(run);
        if (offsets[^1] < File.Length)
            File.WarnOfCutFrame(RowCount, run);
    }

    public TextLayout Layout { get; }

    public override int RowCount => firstRows[^1];

    public override int ColumnCount => parser.Width;

    public override TableHeader Header { get; }

    protected override IReadOnlyList<FrameRange> Blocks =>
        [.. firstRows.Zip(firstRows[1..], (first, next) => new FrameRange(first, next - first))];

    /// <param name="rowsAreFrames">Then a last row that is cut short is left out, with a warning.</param>
    public static TextTable Open(InputFile file, DecimalSeparator separator, bool rowsAreFrames, RunContext run) =>
        new(TextLayout.Of(file, separator, run), rowsAreFrames, run);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(FileReader reader, FrameRange rows, Span<double> values)
    {
        int width = ColumnCount;
        for (int done = 0; done < rows.Count; )
        {
            int chunk = ChunkOf(rows[done]);
            int row = firstRows[chunk];
            var lines = new LineReader(reader, starts[chunk], starts[chunk + 1].Offset);
            while (done < rows.Count && rows[done] < firstRows[chunk + 1])
            {
                if (!lines.MoveNext())
                    throw File.Changed("has been replaced");
                if (!TextDialect.HasContent(lines.Line))
                    continue;
                if (row == rows[done])
                {
                    parser.Parse(lines, values.Slice(done * width, width));
                    done++;
                }

                row++;
            }
        }
    }

    public override string PlaceOf(int row)
    {
        using var reader = File.Open();
        int chunk = ChunkOf(row);
        int left = row - firstRows[chunk];
        var lines = new LineReader(reader, starts[chunk], File.Length);
        while (lines.MoveNext())
        {
            if (!TextDialect.HasContent(lines.Line))
                continue;
            if (left <= 0)
                break;
            left--;
        }

        return $"Line {lines.Start.Number} of '{File}'";
    }

    private int ChunkOf(int row)
    {
        int found = Array.BinarySearch(firstRows, row);
        int chunk = found < 0 ? ~found - 1 : found;
        while (firstRows[chunk + 1] <= row)
            chunk++;
        return chunk;
    }

    /// <summary>A chunk is suspect if it is too short for its rows, or if a line in it may start other data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Lines, int Rows, bool IsSuspect) Count(long start, long end)
    {
        using var reader = File.Open();

        // A cell takes at least a digit and a delimiter.
        bool IsTooShort(int rowCount) => 2L * rowCount * ColumnCount > end - start + 1;
        if (end - start < 2 * ChunkBytes && PlainRows.Count(reader.Read(start, (int)(end - start))) is { } plain)
            return (plain, plain, IsTooShort(plain));

        var lines = new LineReader(reader, new LineStart(start, 1), end);
        int rows = 0;
        bool suspect = false;
        while (lines.MoveNext())
        {
            if (TextDialect.HasContent(lines.Line))
                rows++;
            else
                suspect |= StartsOtherData(lines);
        }

        return ((int)lines.Next.Number - 1, rows, suspect || IsTooShort(rows));
    }

    /// <summary>
    /// The "&amp;" between two series of an .xvg file, or the changed columns of a restarted PLUMED run.
    /// </summary>
    private bool StartsOtherData(in LineReader lines) =>
        lines.Field(0, int.MaxValue) is [(byte)'&']
        || (lines.Line.StartsWith("#! FIELDS "u8) && lines.Text(0, int.MaxValue) != Header.FieldsLine);

    /// <summary>Finds the first fault before anything is allocated for a size that the file cannot have.</summary>
    private void CheckLineByLine(RunContext run)
    {
        using var reader = File.Open();
        var lines = new LineReader(reader, Layout.Start, starts[^1].Offset);
        var row = new double[ColumnCount];
        long? otherData = null;
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (!TextDialect.HasContent(lines.Line))
            {
                otherData ??= StartsOtherData(lines) ? lines.Start.Number : null;
            }
            else if (otherData is null)
            {
                parser.Parse(lines, row);
            }
            else
            {
                throw EmmaException.Input(
                    "SeveralTables",
                    $"Line {otherData} of '{File}' starts a second table, with other columns or another "
                        + "series. Save each table in a file of its own."
                );
            }
        }
    }
}
