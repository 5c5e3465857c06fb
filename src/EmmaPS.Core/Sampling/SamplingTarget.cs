namespace EmmaPS;

/// <summary>What makes a state worth more sampling.</summary>
public enum SamplingStrategy
{
    /// <summary>Its share of the variance of a slow eigenvalue.</summary>
    EigenvalueVariance,

    /// <summary>How few transitions were counted from it.</summary>
    FewestCounts,
}

/// <summary>A state to start new simulations in, with a frame to start from.</summary>
public sealed record SamplingTarget : FrameAddress
{
    internal SamplingTarget(LabelledFrames? frames, ChosenFrame? chosen)
        : base(frames, chosen) { }

    /// <summary>The state's place in the ranking; 0 is the most useful.</summary>
    public int Index { get; internal init; }

    public int State { get; internal init; }

    /// <summary>Of the eigenvalue's variance, or of 1 / (counts + 1). The shares of all states sum to 1.</summary>
    public double Share { get; internal init; }

    /// <summary>The state's term in the variance of the eigenvalue; null for the fewest counts.</summary>
    public double? Variance { get; internal init; }

    /// <summary>The transitions counted from the state.</summary>
    public double TransitionCount { get; internal init; }

    /// <summary>That the frame was drawn with.</summary>
    public int? Seed { get; internal init; }
}
