namespace EmmaPS;

public enum DiscreteTrajectoryFormat
{
    Text,
    Npy,
}
