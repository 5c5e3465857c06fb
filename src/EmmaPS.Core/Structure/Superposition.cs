using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Fits structures onto a reference, given as x, y, z per atom. All atoms weigh the same.</summary>
internal sealed class Superposition
{
    private readonly double[] centredReference;
    private readonly Double3 referenceCentroid;

    public Superposition(ReadOnlySpan<float> reference)
    {
        centredReference = new double[MinimalRmsd.CentredLength(reference.Length / 3)];
        referenceCentroid = MinimalRmsd.Centre(reference, centredReference);
    }

    /// <summary>
    /// The motion that brings the atoms of <paramref name="structure"/> closest to those of the reference.
    /// </summary>
    public RigidMotion Fit(ReadOnlySpan<float> structure)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(centredReference.Length);
        var centroid = MinimalRmsd.Centre(structure, buffer);
        var (x, y, z) = MinimalRmsd
            .Correlate(buffer.AsSpan(0, centredReference.Length), centredReference, Simd.Widest)
            .Rotation();
        ArrayPool<double>.Shared.Return(buffer);
        var turnedCentroid = new Double3(x.Dot(centroid), y.Dot(centroid), z.Dot(centroid));
        return new RigidMotion(x, y, z, referenceCentroid - turnedCentroid);
    }
}

/// <summary>A rotation, given by the rows of its matrix, and then a translation.</summary>
internal readonly record struct RigidMotion(Double3 X, Double3 Y, Double3 Z, Double3 Translation)
{
    /// <summary>Moves x, y, z per atom in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> frame)
    {
        foreach (ref var atom in MemoryMarshal.Cast<float, Vector3>(frame))
        {
            var r = Double3.From(atom);
            atom = (new Double3(X.Dot(r), Y.Dot(r), Z.Dot(r)) + Translation).ToVector3();
        }
    }
}
