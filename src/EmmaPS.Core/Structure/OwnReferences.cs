namespace EmmaPS;

/// <summary>
/// Without a reference, each trajectory is fitted onto its own topology. This warns once if those hold different
/// structures.
/// </summary>
internal sealed class OwnReferences
{
    private (Topology Topology, float[] Positions)? first;
    private bool warned;

    public void Add(Topology topology, FitTarget target, RunContext run)
    {
        first ??= (topology, target.Positions);
        var (earlier, positions) = first.Value;
        if (warned || positions.Length != target.Positions.Length || positions.AsSpan().SequenceEqual(target.Positions))
            return;
        warned = true;
        run.Warn(
            "Each trajectory is fitted onto the structure of its own topology, "
                + $"and '{topology.Path}' has another than '{earlier.Path}', so their results cannot be compared. "
                + "Give one -Reference for all."
        );
    }
}
