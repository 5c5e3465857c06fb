using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>An angle of three atoms or a dihedral of four.</summary>
internal sealed record NamedAngle(string Name, int[] Atoms);

/// <summary>Angles in [0, π] and dihedrals in [−π, π] with the IUPAC sign, or the cosine and sine of each.</summary>
/// <param name="geometry">Null to take each arm to its nearest image.</param>
internal sealed class AngleFeatures(NamedAngle[] angles, bool cosSin, MoleculeGeometry? geometry = null) : IFeatureGroup
{
    public ColumnSet Columns { get; } = ColumnsOf(angles, cosSin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> frame, MinimumImage image, Span<float> values)
    {
        using var placed = geometry is null ? new PlacedFrame(frame, image) : geometry.Place(frame, image);
        for (int i = 0; i < angles.Length; i++)
        {
            int[] atoms = angles[i].Atoms;
            var u = Bond(placed, atoms[0], atoms[1]);
            var v = Bond(placed, atoms[1], atoms[2]);
            var normal = u.Cross(v);

            // x and y are the cosine and sine, times one positive factor.
            double x;
            double y;
            if (atoms.Length == 3)
            {
                x = -u.Dot(v);
                y = Math.Sqrt(normal.Dot(normal));
            }
            else
            {
                var w = Bond(placed, atoms[2], atoms[3]);
                x = normal.Dot(v.Cross(w));
                y = Math.Sqrt(v.Dot(v)) * normal.Dot(w);
            }

            // Atoms on a line define no dihedral; it is given as 0.
            if (x == 0 && y == 0)
                x = 1;
            if (cosSin)
            {
                double scale = 1 / Math.Sqrt(x * x + y * y);
                values[2 * i] = (float)(x * scale);
                values[2 * i + 1] = (float)(y * scale);
            }
            else
            {
                values[i] = (float)Math.Atan2(y, x);
            }
        }
    }

    private static ColumnSet ColumnsOf(NamedAngle[] angles, bool cosSin)
    {
        if (!cosSin)
            return new ColumnSet(angles.Length, column => angles[column].Name, _ => ColumnSet.Radians);
        string[] functions = ["cos", "sin"];
        return new ColumnSet(2 * angles.Length, column => $"{functions[column % 2]}({angles[column / 2].Name})");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double3 Bond(in PlacedFrame placed, int from, int to) => Double3.From(placed.Displacement(from, to));
}
