namespace EmmaPS;

public enum ProjectionMethod
{
    Tica,
    Pca,
    Vamp,
}

/// <summary>
/// A kinetic map multiplies each component by the magnitude of its eigenvalue (Noé and Clementi 2015).
/// </summary>
public enum ProjectionScaling
{
    KineticMap,
    None,
}

/// <summary>VAMP's left functions of x(t) predict its right functions of x(t + lag).</summary>
public enum SingularFunction
{
    Left,
    Right,
}

/// <summary>
/// Which components a projection gives out: <paramref name="Dimension"/> of them, or else as many as reach the cutoff.
/// </summary>
internal sealed record ProjectionOptions(
    int? Dimension = null,
    double VarianceCutoff = ProjectionOptions.DefaultCutoff,
    ProjectionScaling Scaling = ProjectionScaling.KineticMap,
    SingularFunction Function = SingularFunction.Left
)
{
    public const double DefaultCutoff = 0.95;
}
