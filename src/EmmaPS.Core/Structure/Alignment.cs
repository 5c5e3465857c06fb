using System.Buffers;

namespace EmmaPS;

/// <summary>Makes the molecules of a frame whole and, with atoms to fit, superposes them on a reference.</summary>
internal sealed class Alignment
{
    private readonly WholeMolecules whole;
    private readonly int[] fitted;
    private readonly Superposition? superposition;

    /// <param name="wanted">The atoms whose positions are needed; null for all.</param>
    public Alignment(Topology topology, FitTarget? fit, int[]? wanted, MinimumImage frameImage, RunContext run)
    {
        fitted = fit?.Atoms ?? [];
        whole = WholeMolecules.For(topology, frameImage, wanted is null ? null : [.. wanted, .. fitted], run);
        superposition = fit is null ? null : new Superposition(fit.Positions);
    }

    public bool Rotates => superposition is not null;

    /// <summary>Changes all atoms in place.</summary>
    public void Apply(Span<float> frame, MinimumImage image)
    {
        whole.Apply(frame, image);
        Fit(frame)?.Apply(frame);
    }

    /// <summary>Writes the aligned positions of some of the wanted atoms.</summary>
    public void Extract(ReadOnlySpan<float> frame, MinimumImage image, int[] atoms, Span<float> positions)
    {
        float[] copy = ArrayPool<float>.Shared.Rent(frame.Length);
        frame.CopyTo(copy);
        whole.Apply(copy.AsSpan(0, frame.Length), image);
        TopologySubset.CopyPositions(copy, atoms, positions);
        Fit(copy)?.Apply(positions);
        ArrayPool<float>.Shared.Return(copy);
    }

    private RigidMotion? Fit(ReadOnlySpan<float> frame)
    {
        if (superposition is null)
            return null;
        float[] buffer = ArrayPool<float>.Shared.Rent(3 * fitted.Length);
        TopologySubset.CopyPositions(frame, fitted, buffer);
        var motion = superposition.Fit(buffer.AsSpan(0, 3 * fitted.Length));
        ArrayPool<float>.Shared.Return(buffer);
        return motion;
    }
}
