namespace EmmaPS;

/// <summary>How far a state, or a set, is along a reaction.</summary>
/// <param name="Forward">The probability of reaching the end before the start.</param>
/// <param name="Lower">Of the forward committor.</param>
/// <param name="Backward">The probability of having come from the start rather than the end.</param>
/// <param name="Probability">The stationary probability.</param>
public sealed record Committor(
    int State,
    double Forward,
    double? Lower,
    double? Upper,
    double Backward,
    double? BackwardLower,
    double? BackwardUpper,
    double Probability
)
{
    /// <summary>Null unless the state stands for a named set.</summary>
    public string? SetName { get; init; }
}

/// <summary>The reactive flux along one edge, per time unit.</summary>
/// <param name="Lower">Of the net flux.</param>
/// <param name="Share">The net flux over the total flux.</param>
public sealed record FluxTransition(
    int From,
    int To,
    double NetFlux,
    double? Lower,
    double? Upper,
    double GrossFlux,
    double Share,
    string TimeUnit
)
{
    /// <summary>
    /// False if the data do not determine the total flux. The fluxes are then NaN, and only the share is given.
    /// </summary>
    public bool IsDetermined { get; init; } = true;

    /// <summary>Null unless From stands for named sets.</summary>
    public string? FromName { get; init; }

    /// <summary>Null unless To stands for named sets.</summary>
    public string? ToName { get; init; }
}

/// <summary>One route from start to end, with the flux per time unit that it carries.</summary>
public sealed record ReactivePathway(
    int Index,
    StateList States,
    double Flux,
    double Share,
    double CumulativeShare,
    string TimeUnit
)
{
    /// <summary>The names along the way, as in "open > closed"; null unless it leads through named sets.</summary>
    public string? Route { get; init; }

    /// <summary>
    /// False if the data do not determine the total flux. The flux is then NaN, and only the shares are given.
    /// </summary>
    public bool IsDetermined { get; init; } = true;

    /// <summary>The flux that was decomposed, through which the pathway finds its frames.</summary>
    internal ReactiveFlux Origin { get; init; } = null!;
}
