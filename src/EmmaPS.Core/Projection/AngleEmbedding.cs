namespace EmmaPS;

/// <summary>
/// Replaces each angle by its cosine and sine, for dihedral PCA (Mu, Nguyen and Stock 2005). Other columns pass
/// unchanged.
/// </summary>
internal sealed class AngleEmbedding
{
    /// <summary>A full turn, with room for angles that were written with few digits.</summary>
    private const float LargestAngle = 6.3f;

    internal AngleEmbedding(ColumnSet input, bool[] isAngle)
    {
        Input = input;
        IsAngle = isAngle;
        List<(string Name, string Unit)> columns = [];
        foreach (var (column, name) in input.Names.Index())
        {
            if (isAngle[column])
            {
                columns.Add(($"cos({name})", ""));
                columns.Add(($"sin({name})", ""));
            }
            else
            {
                columns.Add((name, input.UnitOf(column)));
            }
        }

        Output = new ColumnSet(
            columns.Count,
            column => columns[column].Name,
            column => columns[column].Unit,
            input.IsNamed
        );
    }

    public ColumnSet Input { get; }

    public ColumnSet Output { get; }

    public bool[] IsAngle { get; }

    /// <summary>
    /// Embeds the columns that are known to be angles; in a table that says nothing of its columns, all of them.
    /// </summary>
    public static AngleEmbedding For(ColumnSet columns, RunContext run)
    {
        var all = Enumerable.Range(0, columns.Count);
        bool[] isAngle = [.. all.Select(column => columns.UnitOf(column) == ColumnSet.Radians)];
        if (!isAngle.Contains(true))
        {
            bool hasUnits = all.Any(column => columns.UnitOf(column).Length > 0);
            bool hasCosines = all.Any(column => columns.NameOf(column).StartsWith("cos(", StringComparison.Ordinal));
            if (hasUnits || hasCosines)
            {
                throw EmmaException.Input(
                    "NoAngles",
                    $"-Dihedral needs angles, but the columns are {Phrase.List(columns.Names, 4)}. "
                        + "Use Get-Feature -BackboneTorsion without -CosSin, or leave out -Dihedral."
                );
            }

            run.Note("The columns have no known unit, so all are taken as angles in radians.");
            Array.Fill(isAngle, true);
        }

        if (isAngle.Contains(false))
        {
            var others = all.Where(column => !isAngle[column]).Select(column => $"'{columns.NameOf(column)}'");
            run.Warn($"Not angles, and used as they are: {Phrase.List(others)}.");
        }

        return new AngleEmbedding(columns, isAngle);
    }

    /// <summary>
    /// A linear method sees a step of 2π where an angle merely crosses ±π. Bond angles, named "angle …", lie in [0, π]
    /// and never do.
    /// </summary>
    public static void WarnOfRawAngles(ColumnSet columns, ProjectionMethod method, RunContext run)
    {
        var angles = Enumerable
            .Range(0, columns.Count)
            .Where(column => columns.UnitOf(column) == ColumnSet.Radians)
            .Select(columns.NameOf)
            .Where(name => !name.StartsWith("angle ", StringComparison.Ordinal))
            .Select(name => $"'{name}'")
            .ToList();
        if (angles.Count > 0)
        {
            string orDihedral = method == ProjectionMethod.Pca ? " or Invoke-Pca -Dihedral" : "";
            run.Warn(
                "Raw angles jump by a full turn where they wrap round, and this counts as motion: "
                    + $"{Phrase.List(angles, 4)}. Use Get-Feature -CosSin{orDihedral}."
            );
        }
    }

    public Trajectory Apply(Trajectory angles) => angles.Derive(new EmbeddedFrames(angles, this), Output);

    private sealed class EmbeddedFrames(Trajectory input, AngleEmbedding embedding) : MappedFrames(input)
    {
        public override int Dimension => embedding.Output.Count;

        protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
        {
            bool[] isAngle = embedding.IsAngle;
            for (int read = 0, written = 0; read < frames.Length; )
            {
                for (int column = 0; column < isAngle.Length; column++)
                {
                    float value = frames[read++];
                    if (!isAngle[column])
                    {
                        results[written++] = value;
                        continue;
                    }

                    if (Math.Abs(value) > LargestAngle)
                    {
                        throw EmmaException.Input(
                            "NotRadians",
                            $"Column '{Input.Columns.NameOf(column)}' of '{Input.Name}' holds {value:G6}, "
                                + "which is more than a full turn. Dihedral PCA takes angles in radians."
                        );
                    }

                    var (sine, cosine) = Math.SinCos(value);
                    results[written++] = (float)cosine;
                    results[written++] = (float)sine;
                }
            }
        }
    }
}
