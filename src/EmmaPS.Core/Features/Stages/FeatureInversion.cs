using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>Replaces every value by its inverse, which stresses contacts and flattens what happens far apart.</summary>
internal sealed class FeatureInversion
{
    private readonly Dictionary<ColumnSet, ColumnSet> inverted = [];

    public Trajectory Apply(Trajectory input)
    {
        if (!inverted.TryGetValue(input.Columns, out var columns))
        {
            input.RequireFeatures("-Inverse");
            columns = Invert(input.Columns);
            inverted[input.Columns] = columns;
        }

        return input.Derive(new InverseFrames(input), columns);
    }

    private static ColumnSet Invert(ColumnSet columns)
    {
        for (int column = 0; column < columns.Count; column++)
        {
            string name = columns.NameOf(column);
            bool isCosineOrSine =
                name.StartsWith("cos(", StringComparison.Ordinal) || name.StartsWith("sin(", StringComparison.Ordinal);
            if (isCosineOrSine || columns.UnitOf(column) == ColumnSet.Radians)
            {
                throw EmmaException.Input(
                    "NotInvertible",
                    $"-Inverse is for distances, but '{name}' stands for an angle. "
                        + "Take the distances with Select-Feature, and add the rest again with Join-Feature."
                );
            }
        }

        string UnitOf(int column) => columns.UnitOf(column).Length == 0 ? "" : $"1/{columns.UnitOf(column)}";
        return new ColumnSet(columns.Count, column => $"1/({columns.NameOf(column)})", UnitOf, columns.IsNamed);
    }
}

internal sealed class InverseFrames(Trajectory input) : FrameSource
{
    public override int FrameCount => input.FrameCount;

    public override int Dimension => input.Dimension;

    public override int Width => input.Frames.Width;

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        var results = values[..(range.Count * Dimension)];
        input.Read(range, results, [], run);
        TensorPrimitives.Divide(1f, results, results);
        int infinite = results.IndexOfAny(float.PositiveInfinity, float.NegativeInfinity);
        if (infinite < 0)
            return;
        string column = input.Columns.NameOf(infinite % Dimension);
        int frame = range[infinite / Dimension];
        throw EmmaException.Input(
            "NotInvertible",
            $"'{column}' is 0 in frame {frame} of '{input.Name}', so it has no inverse. "
                + "Leave the column out with Select-Feature."
        );
    }
}
