namespace EmmaPS;

/// <summary>What made a model's metastable sets.</summary>
public enum LumpingMethod
{
    /// <summary>PCCA+.</summary>
    RobustPcca,

    /// <summary>The original PCCA, by the signs of the eigenvectors.</summary>
    SignPcca,

    /// <summary>GRAD, which refined the borders of other sets.</summary>
    Grad,

    /// <summary>A hidden Markov model; each set is one hidden state.</summary>
    Hidden,

    /// <summary>The user, who listed the states of each set.</summary>
    Given,

    /// <summary>The most probable path method.</summary>
    Mpp,
}
