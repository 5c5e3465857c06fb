namespace EmmaPS;

/// <summary>Neighbouring columns of one kind.</summary>
internal interface IFeatureGroup
{
    ColumnSet Columns { get; }

    /// <summary>
    /// Fills <paramref name="values"/>, one per column, from x, y, z per atom. Several threads call this at once.
    /// </summary>
    void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values);
}
