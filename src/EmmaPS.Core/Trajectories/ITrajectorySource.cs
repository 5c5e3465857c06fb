using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>A model whose output is trajectories; it is accepted wherever they are.</summary>
internal interface ITrajectorySource
{
    ReadOnlyCollection<Trajectory> Trajectories { get; }
}
