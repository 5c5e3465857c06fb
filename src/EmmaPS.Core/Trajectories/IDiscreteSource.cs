using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>A model whose output is discrete trajectories; it is accepted wherever they are.</summary>
internal interface IDiscreteSource
{
    ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }

    /// <summary>The names of the labels, where those are the numbers of named sets.</summary>
    SetNames LabelNames => SetNames.None;
}
