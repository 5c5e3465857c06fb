using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The shortest periodic image of a displacement, exact for any triclinic box. The displacement is wrapped into the
/// centred cell of a Minkowski-reduced basis; from there the nearest lattice point has coefficients −1, 0 or 1.
/// </summary>
internal sealed class MinimumImage
{
    /// <summary>
    /// Two lengths that agree this well are a tie, as in a truncated octahedron, and rounding must not break it.
    /// </summary>
    private const double Tie = 1e-9;

    /// <summary>A real box is reduced in a few sweeps; this only ends the work on a degenerate one.</summary>
    private const int MostSweeps = 1000;

    /// <summary>Displacements with a smaller squared length are their own shortest image.</summary>
    private readonly float safeSquared = float.PositiveInfinity;

    private MinimumImage() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MinimumImage(Double3 a, Double3 b, Double3 c)
    {
        double volume = a.Dot(b.Cross(c));
        double shortestSquared = Math.Min(a.Dot(a), Math.Min(b.Dot(b), c.Dot(c)));
        Cell = new PeriodicBox(a.ToVector3(), b.ToVector3(), c.ToVector3());
        Reciprocal = new PeriodicBox(
            (b.Cross(c) / volume).ToVector3(),
            (c.Cross(a) / volume).ToVector3(),
            (a.Cross(b) / volume).ToVector3()
        );
        Volume = Math.Abs(volume);
        safeSquared = (float)(shortestSquared / 4);
        if (a.Dot(b) == 0 && a.Dot(c) == 0 && b.Dot(c) == 0)
            return;

        // A lattice vector v is nearer than the origin to some point of the cell only if it is so for a corner.
        ReadOnlySpan<Double3> around =
        [
            a,
            b,
            c,
            a + b,
            a - b,
            a + c,
            a - c,
            b + c,
            b - c,
            a + b + c,
            a + b - c,
            a - b + c,
            a - b - c,
        ];
        Span<Vector4> useful = stackalloc Vector4[around.Length];
        int count = 0;
        foreach (var v in around)
        {
            double cornerReach = Math.Abs(a.Dot(v)) + Math.Abs(b.Dot(v)) + Math.Abs(c.Dot(v));
            if (cornerReach > (1 + Tie) * v.Dot(v))
            {
                useful[count] = new Vector4(v.ToVector3(), (float)(v.Dot(v) / 2));
                count++;
            }
        }

        Neighbours = useful[..count].ToArray();
    }

    /// <summary>No box: every displacement stays as it is.</summary>
    public static MinimumImage None { get; } = new();

    public bool IsPeriodic => Volume > 0;

    public double Volume { get; }

    /// <summary>Half the shortest distance between an atom and an image of itself.</summary>
    public float SafeRadius => MathF.Sqrt(safeSquared);

    /// <summary>The reduced basis.</summary>
    public PeriodicBox Cell { get; }

    /// <summary>The vectors whose products with a displacement are its coordinates in <see cref="Cell"/>.</summary>
    public PeriodicBox Reciprocal { get; }

    /// <summary>
    /// One of each pair ±v of lattice vectors that can shorten a wrapped displacement, with |v|²/2 in W. None for a
    /// rectangular box.
    /// </summary>
    public Vector4[] Neighbours { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MinimumImage Of(PeriodicBox box)
    {
        if (!box.IsPeriodic)
            return None;
        Double3 a = Double3.From(box.A);
        Double3 b = Double3.From(box.B);
        Double3 c = Double3.From(box.C);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool changed = Shorten(ref a, b, c);
            changed |= Shorten(ref b, c, a);
            changed |= Shorten(ref c, a, b);
            if (!changed)
                break;
        }

        return a.Dot(b.Cross(c)) != 0 ? new MinimumImage(a, b, c) : None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Shortest(Vector3 displacement) => displacement - Excess(displacement);

    /// <summary>The lattice vector nearest to a displacement; exactly zero if that is already the shortest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Excess(Vector3 displacement) =>
        displacement.LengthSquared() < safeSquared ? Vector3.Zero : NearestLatticeVector(displacement);

    /// <summary>
    /// One step towards Minkowski's conditions, which in three dimensions are that no sum with ±u, ±w or both is
    /// shorter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Shorten(ref Double3 v, Double3 u, Double3 w)
    {
        ReadOnlySpan<Double3> directions = [u, w, u + w, u - w];
        bool changed = false;
        foreach (var direction in directions)
        {
            double multiple = v.Dot(direction) / direction.Dot(direction);
            if (!(Math.Abs(multiple) > 0.5 + Tie))
                continue;
            v -= Math.Round(multiple) * direction;
            changed = true;
        }

        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 NearestLatticeVector(Vector3 displacement)
    {
        var wrap =
            MathF.Round(Vector3.Dot(displacement, Reciprocal.A)) * Cell.A
            + MathF.Round(Vector3.Dot(displacement, Reciprocal.B)) * Cell.B
            + MathF.Round(Vector3.Dot(displacement, Reciprocal.C)) * Cell.C;
        var wrapped = displacement - wrap;
        var best = Vector3.Zero;
        float bestGain = 0;
        foreach (var neighbour in Neighbours)
        {
            // |d|² − |d ∓ v|² = 2(|d·v| − |v|²/2).
            float along = Vector3.Dot(wrapped, neighbour.AsVector3());
            float gain = Math.Abs(along) - neighbour.W;
            if (gain > bestGain)
            {
                best = MathF.CopySign(1, along) * neighbour.AsVector3();
                bestGain = gain;
            }
        }

        return wrap + best;
    }
}
