namespace EmmaPS;

/// <summary>How counts become transition probabilities.</summary>
public enum Estimator
{
    /// <summary>Maximum likelihood under detailed balance.</summary>
    Reversible,

    /// <summary>Each row of counts divided by its sum.</summary>
    NonReversible,

    /// <summary>The rows of C + Cᵀ divided by their sums; unbiased only for data that are in equilibrium.</summary>
    Symmetrized,
}

internal sealed record EstimationOptions
{
    public Estimator Estimator { get; init; }

    /// <summary>The labels that the model may use; all by default.</summary>
    public IReadOnlyList<int>? States { get; init; }

    /// <summary>Transitions counted less often do not connect states, though they still enter the estimate.</summary>
    public double MinimumCount { get; init; }

    /// <summary>A weight per label. States that it lacks are an error, and those of weight zero are left out.</summary>
    public IReadOnlyDictionary<int, double>? StationaryDistribution { get; init; }

    /// <summary>The default depends on the method.</summary>
    public int? MaximumIteration { get; init; }

    public double Tolerance { get; init; } = 1e-9;

    public int SampleCount { get; init; }

    public int? Seed { get; init; }

    /// <summary>
    /// Draws from the posterior of the counts, as EMMA does, even where the trajectories could be resampled.
    /// </summary>
    public bool TakesCountsAsIndependent { get; init; }
}
