using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace EmmaPS;

/// <summary>
/// One frame per line, with the fewest digits that read back as the same float32. CSV has a row of quoted names;
/// text has tabs, and its names in a comment line.
/// </summary>
internal sealed class TableEncoder(Trajectory trajectory, bool isCsv, WriterOptions options) : FrameEncoder(trajectory)
{
    private readonly byte separator = (byte)(isCsv ? ',' : options.Separator);

    public override void WriteHeader(Stream output)
    {
        if (options.NoHeader)
            return;
        var names = Enumerable.Range(0, Trajectory.Dimension).Select(Trajectory.Columns.NameOf);
        if (options.TimeColumn)
            names = names.Prepend(Trajectory.Timing.InPicoseconds is null ? "time" : $"time ({Trajectory.TimeUnit})");
        string line = string.Join((char)separator, names.Select(Cell));
        output.Write(Encoding.UTF8.GetBytes(isCsv ? $"{line}\n" : $"# {line}\n"));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        Span<byte> text = stackalloc byte[32];
        if (options.TimeColumn)
        {
            TimeOf(frame).TryFormat(text, out int length, "G15", CultureInfo.InvariantCulture);
            text[length] = separator;
            output.Write(text[..(length + 1)]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            float value = (float)(values[i] / (options.NanometresPerUnit ?? 1));
            value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
            text[length] = i < values.Length - 1 ? separator : (byte)'\n';
            output.Write(text[..(length + 1)]);
        }
    }

    /// <summary>
    /// A name stays in one cell, and a spreadsheet takes it as text even if it starts like a formula.
    /// </summary>
    private string Cell(string name)
    {
        string printable = string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter));
        string text = SpreadsheetText.Inert(printable);
        if (!isCsv && !text.Contains('"'))
            return text;
        string escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}
