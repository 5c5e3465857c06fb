namespace EmmaPS;

/// <summary>
/// TRAM's v or R: numbers w ≥ 0 that equal an expected count ŵ, or else are zero. With a slack z = 1 − ŵ/w ≥ 0 that is
/// w z = 0, which the interior-point method approaches through w z = μ.
/// </summary>
internal sealed class TramMultipliers(double[] values, double barrier)
{
    /// <summary>
    /// Keeps a step finite where ensembles overlap so well that their multipliers can stand in for each other.
    /// </summary>
    private const double Damping = 1e-6;

    /// <summary>A step goes at most this part of the way to zero.</summary>
    private const double Approach = 0.95;

    private readonly double[] slack = Array.ConvertAll(values, value => barrier / value);

    public double[] Values => values;

    public double MeanProduct => VectorMath.Dot(values, slack) / values.Length;

    /// <summary>What the barrier adds to the diagonal of the Newton matrix.</summary>
    public double Stiffness(int node) => values[node] * (slack[node] + Damping);

    /// <summary>
    /// The longest part of a step, given as relative changes, that keeps values and slacks above zero.
    /// </summary>
    public double LongestStep(double[] change, double target)
    {
        var falls = change.Select((relative, node) => -Math.Min(relative, SlackChange(node, relative, target)));
        return Approach / Math.Max(Approach, falls.Max());
    }

    public void Move(double[] change, double target, double length)
    {
        foreach (var (node, relative) in change.Index())
        {
            slack[node] *= 1 + length * SlackChange(node, relative, target);
            values[node] *= 1 + length * relative;
        }
    }

    /// <summary>δz/z = μ / (w z) − 1 − δw/w, from w z = μ to first order.</summary>
    private double SlackChange(int node, double relative, double target) =>
        target / (values[node] * slack[node]) - 1 - relative;
}
