namespace EmmaPS.Commands;

/// <summary>Leads from a row back to the frame that it stands for.</summary>
internal static class FrameRows
{
    /// <summary>A member set is no property, so it stays out of tables, CSV and JSON.</summary>
    public const string LinkName = "FrameSource";

    /// <summary>
    /// For rows whose properties are not known in advance, and which therefore have no type of their own.
    /// </summary>
    public static void Link(PSObject row, Trajectory trajectory, int frame) =>
        row.Members.Add(
            new PSMemberSet(LinkName, [new PSNoteProperty(LinkName, new LinkedFrame(trajectory, frame))]),
            preValidated: true
        );

    /// <summary>Null if the object does not stand for a frame.</summary>
    public static ITrajectoryFrame? FrameOf(PSObject row) =>
        row.BaseObject as ITrajectoryFrame
        ?? (row.Members[LinkName] as PSMemberSet)?.Properties[LinkName]?.Value as ITrajectoryFrame;

    private sealed class LinkedFrame(Trajectory trajectory, int frame) : ITrajectoryFrame
    {
        Trajectory ITrajectoryFrame.Trajectory => trajectory;

        int ITrajectoryFrame.Frame => frame;
    }
}
