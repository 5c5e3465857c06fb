using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// One frame with its molecules whole and its complexes gathered; see <see cref="MoleculeGeometry"/>.
/// </summary>
internal readonly ref struct PlacedFrame
{
    private readonly float[]? buffer;
    private readonly ChainContacts? contacts;
    private readonly ReadOnlySpan<Vector3> stored;
    private readonly ReadOnlySpan<float> cohesions;
    private readonly ReadOnlySpan<int> moleculeOfAtom;

    /// <summary>The frame as it is stored, with the nearest image for every pair.</summary>
    public PlacedFrame(ReadOnlySpan<float> frame, MinimumImage image)
    {
        stored = MemoryMarshal.Cast<float, Vector3>(frame);
        Values = frame;
        Image = image;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlacedFrame(ReadOnlySpan<float> frame, MinimumImage image, MoleculeLinks links, int[] moleculeOfAtom)
    {
        contacts = links.Contacts;
        buffer = ArrayPool<float>.Shared.Rent(frame.Length + contacts.TableLength);
        var values = buffer.AsSpan(0, frame.Length);
        var table = buffer.AsSpan(frame.Length, contacts.TableLength);
        var positions = MemoryMarshal.Cast<float, Vector3>(values);
        stored = MemoryMarshal.Cast<float, Vector3>(frame);
        links.Join(stored, image, positions);
        contacts.Gather(positions, image, table);
        cohesions = table;
        this.moleculeOfAtom = moleculeOfAtom;
        Values = values;
        Image = image;
    }

    /// <summary>x, y, z per atom. Only the atoms that were named to the geometry are set.</summary>
    public ReadOnlySpan<float> Values { get; }

    public ReadOnlySpan<Vector3> Positions => MemoryMarshal.Cast<float, Vector3>(Values);

    public MinimumImage Image { get; }

    /// <summary>False if every pair is measured alike: with no box, or to the nearest image.</summary>
    public bool HasMolecules => contacts is not null;

    /// <summary>
    /// 1 where two atoms are measured as they are placed, 0 where to the nearest image, and in between for chains that
    /// barely touch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cohesion(int first, int second)
    {
        if (contacts is null)
            return Image.IsPeriodic ? 0 : 1;
        int one = moleculeOfAtom[first];
        int other = moleculeOfAtom[second];
        return one == other ? 1 : contacts.Cohesion(cohesions, one, other);
    }

    public float Distance(int first, int second) => Distance(Positions[first], first, Positions[second], second);

    /// <summary>Between two points, each of which belongs to the molecule of the atom after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Distance(Vector3 from, int fromAtom, Vector3 to, int toAtom)
    {
        float cohesion = Cohesion(fromAtom, toAtom);
        float placed = Vector3.Distance(from, to);
        return cohesion == 1 ? placed : float.Lerp(Image.Shortest(to - from).Length(), placed, cohesion);
    }

    /// <summary>The vector from one atom to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Displacement(int from, int to)
    {
        var step = stored[to] - stored[from];
        if (contacts is null || Cohesion(from, to) < 0.5f)
            return Image.Shortest(step);

        // From the stored positions, so that a short vector is rounded as its nearest image is.
        var placed = Positions[to] - Positions[from];
        return step - Image.Excess(step - placed);
    }

    /// <summary>
    /// The weighted mean position, which belongs to the molecule of the first atom. Molecules that are not in one
    /// complex with that come whole, in the image where their first atom is nearest to the mean of the atoms before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 Centre(ReadOnlySpan<int> atoms, ReadOnlySpan<double> weights)
    {
        var positions = Positions;
        var shift = Vector3.Zero;
        Double3 sum = default;
        double total = 0;
        for (int i = 0; i < atoms.Length; i++)
        {
            int atom = atoms[i];
            if (i > 0 && Cohesion(atoms[i - 1], atom) < 0.5f)
            {
                var earlier = total > 0 ? (sum / total).ToVector3() : positions[atoms[0]];
                shift = Cohesion(atoms[0], atom) < 0.5f ? Image.Excess(positions[atom] - earlier) : Vector3.Zero;
            }

            sum += weights[i] * Double3.From(positions[atom] - shift);
            total += weights[i];
        }

        return (sum / total).ToVector3();
    }

    public void Dispose()
    {
        if (buffer is not null)
            ArrayPool<float>.Shared.Return(buffer);
    }
}
