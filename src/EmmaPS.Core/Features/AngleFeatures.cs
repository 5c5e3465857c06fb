using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>An angle of three atoms or a dihedral of four.</summary>
internal sealed record NamedAngle(string Name, int[] Atoms);

/// <summary>Angles in [0, π] and dihedrals in [−π, π] with the IUPAC sign, or the cosine and sine of each.</summary>
internal sealed class AngleFeatures : IFeatureGroup
{
    private readonly bool cosSin;
    private readonly MoleculeGeometry? geometry;

    /// <summary>Neighbouring torsions share arms, and each is measured once.</summary>
    private readonly Arm[] arms;

    private readonly ArmsOfAngle[] angles;

    /// <param name="geometry">Null to take each arm to its nearest image.</param>
    public AngleFeatures(NamedAngle[] angles, bool cosSin, MoleculeGeometry? geometry = null)
    {
        this.cosSin = cosSin;
        this.geometry = geometry;
        Columns = ColumnsOf(angles, cosSin);
        OrderedDictionary<Arm, int> positions = [];
        int ArmFrom(int[] atoms, int first)
        {
            var arm = new Arm(atoms[first], atoms[first + 1]);
            positions.TryAdd(arm, positions.Count);
            return positions[arm];
        }

        this.angles = new ArmsOfAngle[angles.Length];
        for (int i = 0; i < angles.Length; i++)
        {
            int[] atoms = angles[i].Atoms;
            int third = atoms.Length == 4 ? ArmFrom(atoms, 2) : ArmsOfAngle.None;
            this.angles[i] = new ArmsOfAngle(ArmFrom(atoms, 0), ArmFrom(atoms, 1), third);
        }

        arms = [.. positions.Keys];
    }

    public ColumnSet Columns { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        using var placed = geometry is null ? new PlacedFrame(frame, image) : geometry.Place(frame, image);
        int length = angles.Length + Vector<double>.Count;
        double[] buffer = ArrayPool<double>.Shared.Rent(3 * length + 3 * arms.Length);
        var x = buffer.AsSpan(0, length);
        var y = buffer.AsSpan(length, length);
        var squares = buffer.AsSpan(2 * length, length);
        var vectors = MemoryMarshal.Cast<double, Double3>(buffer.AsSpan(3 * length));
        Displace(placed, vectors);
        Measure(vectors, x, y, squares);
        TakeRoots(x, y, squares);
        for (int i = 0; i < angles.Length; i++)
        {
            if (cosSin)
            {
                var pair = Vector128.Create(x[i], y[i]);
                Vector128.Narrow(pair, pair).AsVector2().CopyTo(values[(2 * i)..]);
            }
            else
            {
                values[i] = (float)Math.Atan2(y[i], x[i]);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Displace(in PlacedFrame placed, Span<Double3> vectors)
    {
        for (int i = 0; i < arms.Length; i++)
            vectors[i] = Double3.From(placed.Displacement(arms[i].From, arms[i].To));
    }

    /// <summary>Afterwards x and y √square are the cosine and sine of each angle, times one positive factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Measure(ReadOnlySpan<Double3> vectors, Span<double> x, Span<double> y, Span<double> squares)
    {
        for (int i = 0; i < angles.Length; i++)
        {
            var angle = angles[i];
            var u = vectors[angle.First];
            var v = vectors[angle.Second];
            var normal = u.Cross(v);
            if (angle.Third == ArmsOfAngle.None)
            {
                x[i] = -u.Dot(v);
                y[i] = 1;
                squares[i] = normal.Dot(normal);
            }
            else
            {
                var w = vectors[angle.Third];
                x[i] = normal.Dot(v.Cross(w));
                y[i] = normal.Dot(w);
                squares[i] = v.Dot(v);
            }
        }
    }

    /// <summary>
    /// Multiplies y by √square, and scales (x, y) to length 1 if that is what is asked for. The last vector may reach
    /// into the spare room behind the angles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeRoots(Span<double> x, Span<double> y, ReadOnlySpan<double> squares)
    {
        for (int i = 0; i < angles.Length; i += Vector<double>.Count)
        {
            var cosines = new Vector<double>(x[i..]);
            var sines = Vector.SquareRoot(new Vector<double>(squares[i..])) * new Vector<double>(y[i..]);

            // Atoms on a line define no dihedral; it is given as 0.
            var isUndefined = Vector.IsZero(cosines) & Vector.IsZero(sines);
            cosines = Vector.ConditionalSelect(isUndefined, Vector<double>.One, cosines);
            if (cosSin)
            {
                var scale = Vector<double>.One / Vector.SquareRoot(cosines * cosines + sines * sines);
                cosines *= scale;
                sines *= scale;
            }

            cosines.CopyTo(x[i..]);
            sines.CopyTo(y[i..]);
        }
    }

    private static ColumnSet ColumnsOf(NamedAngle[] angles, bool cosSin)
    {
        if (!cosSin)
            return new ColumnSet(angles.Length, column => angles[column].Name, _ => ColumnSet.Radians);
        string[] functions = ["cos", "sin"];
        return new ColumnSet(2 * angles.Length, column => $"{functions[column % 2]}({angles[column / 2].Name})");
    }

    private sealed record Arm(int From, int To);

    /// <summary>Positions in <see cref="arms"/>. Only a dihedral has a third.</summary>
    private readonly record struct ArmsOfAngle(int First, int Second, int Third)
    {
        public const int None = -1;
    }
}
