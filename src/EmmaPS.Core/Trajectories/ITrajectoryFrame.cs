namespace EmmaPS;

/// <summary>A row that stands for one frame of a trajectory. Export-Trajectory gathers such rows into a file.</summary>
internal interface ITrajectoryFrame
{
    /// <summary>Any stage of the trajectory; a structure format takes the coordinates behind it.</summary>
    Trajectory Trajectory { get; }

    /// <summary>Counted from 0.</summary>
    int Frame { get; }
}
