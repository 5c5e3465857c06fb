using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>A model whose output is discrete trajectories; it is accepted wherever they are.</summary>
internal interface IDiscreteSource
{
    ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }
}
