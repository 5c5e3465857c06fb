namespace EmmaPS;

/// <summary>A row that is accepted wherever a list of states is.</summary>
internal interface IStateGroup
{
    StateList States { get; }
}
