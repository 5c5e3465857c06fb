using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>1 where a distance is at most the cutoff, otherwise 0.</summary>
internal sealed class ContactFeatures(IFeatureGroup distances, float cutoff) : IFeatureGroup
{
    public ColumnSet Columns { get; } =
        new(distances.Columns.Count, column => $"contact {distances.Columns.NameOf(column).Split(' ', 2)[1]}");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        distances.Compute(frame, image, values);
        foreach (ref float value in values)
            value = value <= cutoff ? 1 : 0;
    }
}
