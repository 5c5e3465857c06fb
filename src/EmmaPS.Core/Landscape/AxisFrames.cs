using System.Buffers;
using System.Globalization;

namespace EmmaPS;

/// <summary>One column of a trajectory. With a period, its values are wrapped into [Start, Start + Period].</summary>
internal sealed record AxisColumn(Trajectory Owner, int Column, double Period = 0, double Start = 0)
{
    public string Name => Owner.Columns.NameOf(Column);

    public string Unit => Owner.Columns.UnitOf(Column);

    /// <summary>
    /// One of the columns that the user named, or without names the trajectory's own at that position, since its names
    /// may repeat.
    /// </summary>
    public static AxisColumn At(Trajectory trajectory, string[]? names, int position) =>
        names is null ? new AxisColumn(trajectory, position) : Find(trajectory, names[position]);

    /// <summary>
    /// A name in the trajectory or in any that it was computed from, or a number from 1 in the trajectory itself.
    /// </summary>
    public static AxisColumn Find(Trajectory trajectory, string column)
    {
        bool isNumber = int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        List<Trajectory> owners = [];
        for (var owner = trajectory; owner is not null; owner = owner.Source)
        {
            owners.Add(owner);

            // No coordinate is named by a number, and to name all those of a protein takes long.
            if (isNumber && owner.Topology is not null)
                continue;
            if (owner.ColumnNames.Contains(column, StringComparer.OrdinalIgnoreCase))
                return new AxisColumn(owner, owner.Columns.IndexOf(column));
        }

        var names = owners.SelectMany(owner => owner.ColumnNames);
        return isNumber && number >= 1 && number <= trajectory.Dimension
            ? new AxisColumn(trajectory, number - 1)
            : throw EmmaException.NotFound(
                "ColumnNotFound",
                $"There is no column '{column}' in '{trajectory.Name}' or in what it was computed from. "
                    + $"The columns are {Phrase.List(names, 16)}."
            );
    }

    /// <summary>The ends are rounded to float32 as the frames were, so that ±π stays where it is.</summary>
    public float Wrap(float value) =>
        Period == 0 || (value >= (float)Start && value <= (float)(Start + Period))
            ? value
            : (float)(value - Period * Math.Floor((value - Start) / Period));
}

/// <summary>Columns of trajectories that run frame for frame, side by side.</summary>
internal sealed class AxisFrames(AxisColumn[] columns) : FrameSource
{
    private const int ValuesPerPiece = 1 << 18;

    public override int FrameCount => columns[0].Owner.FrameCount;

    public override int Dimension => columns.Length;

    public override int Width => columns.Max(column => column.Owner.Frames.Width);

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        foreach (var sameOwner in columns.Index().GroupBy(entry => entry.Item.Owner))
        {
            int width = sameOwner.Key.Dimension;
            int length = Math.Max(1, ValuesPerPiece / width);
            float[] buffer = ArrayPool<float>.Shared.Rent(length * width);
            foreach (var (offset, piece) in range.Split(length))
            {
                var frames = sameOwner.Key.View(piece, buffer, [], run);
                foreach (var (axis, column) in sameOwner)
                {
                    for (int i = 0; i < piece.Count; i++)
                        values[(offset + i) * columns.Length + axis] = column.Wrap(frames[i * width + column.Column]);
                }
            }

            ArrayPool<float>.Shared.Return(buffer);
        }
    }
}
