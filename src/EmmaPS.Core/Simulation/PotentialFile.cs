namespace EmmaPS;

/// <summary>One well per line: I μx μy σx σy, and optionally a rotation.</summary>
internal static class PotentialFile
{
    public static GaussianPotential Read(string path, RunContext run)
    {
        var file = InputFile.At(path);
        var rows = TextLayout.Of(file, DecimalSeparator.Auto, run).RaggedRows(run);
        return rows.Count > 0
            ? new GaussianPotential(
                rows.Select(row => GaussianWell.FromRow(row.Values, $"Line {row.Line} of '{path}'"))
            )
            : throw file.Empty("wells");
    }
}
