namespace EmmaPS;

/// <summary>One wait in a trajectory, from first entering From to next entering To.</summary>
/// <param name="From">State labels, or set numbers where sets were asked for.</param>
/// <param name="StartFrame">Counted from 0, as is <paramref name="EndFrame"/>.</param>
public sealed record WaitingTime(
    StateList From,
    StateList To,
    string Trajectory,
    int StartFrame,
    int EndFrame,
    double Time,
    string TimeUnit
) : IWaitingTimeRow
{
    /// <summary>Null unless From stands for named sets.</summary>
    public string? FromName { get; init; }

    /// <summary>Null unless To stands for named sets.</summary>
    public string? ToName { get; init; }
}

/// <summary>One point of a model's distribution of waiting times.</summary>
/// <param name="Step">The number of lags.</param>
/// <param name="Probability">That the wait is over by this time.</param>
/// <param name="Observed">
/// The same from the model's trajectories; null beyond their longest wait, or without any.
/// </param>
/// <param name="MeanTime">Of the model's whole distribution.</param>
public sealed record WaitingTimePoint(
    StateList From,
    StateList To,
    int Step,
    double Time,
    double Probability,
    double? Lower,
    double? Upper,
    double? Observed,
    double MeanTime,
    string TimeUnit
) : IWaitingTimeRow
{
    /// <summary>
    /// False if the data do not determine the mean time, which is then NaN, nor the tail of the distribution.
    /// </summary>
    public bool IsDetermined { get; init; } = true;

    /// <summary>Null unless From stands for named sets.</summary>
    public string? FromName { get; init; }

    /// <summary>Null unless To stands for named sets.</summary>
    public string? ToName { get; init; }

    /// <summary>The waits behind <see cref="Observed"/>, which a figure draws one by one.</summary>
    internal ObservedWaits? Waits { get; init; }
}

/// <summary>The rows of Get-WaitingTime, whose two kinds share a figure.</summary>
internal interface IWaitingTimeRow
{
    StateList From { get; }

    StateList To { get; }

    string? FromName { get; }

    string? ToName { get; }

    string TimeUnit { get; }
}
