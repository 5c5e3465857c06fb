namespace EmmaPS;

/// <summary>One column, and the group of columns that it moves with.</summary>
/// <param name="Group">From 0, by falling size. A column that joins no other is a group of its own.</param>
/// <param name="Column">The position of the feature, from 1, as Select-Feature takes it.</param>
/// <param name="GroupSize">The number of columns in the group.</param>
/// <param name="Correlation">The mean absolute correlation with the others of the group; null if it is alone.</param>
public sealed record GroupedFeature(int Group, string Feature, int Column, int GroupSize, double? Correlation);
