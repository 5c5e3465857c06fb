using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Finds the chains that form a complex in one frame, and moves each to the image in which it touches the others.
/// The cohesion of two chains is 1 within a complex, and falls smoothly to 0 as they part, so that nothing jumps.
/// </summary>
internal sealed class ChainContacts
{
    /// <summary>Every two chains are compared in every frame, so their number is bounded.</summary>
    public const int MostChains = 1024;

    /// <summary>
    /// This many residues of a chain show any interface, at a cost that does not grow with the chain.
    /// </summary>
    private const int MostSamples = 128;

    /// <summary>In nm. Residues whose guide atoms are this close make one whole contact.</summary>
    private const float Touching = 1.0f;

    /// <summary>In nm. From here on they make none: not even their side chains can meet.</summary>
    private const float Apart = 1.5f;

    /// <summary>In nm². Two squared lengths this close are equal, but for rounding.</summary>
    private const float Rounding = 1e-3f;

    private readonly Chain[] chains;

    /// <summary>The position of each molecule among the chains, or −1.</summary>
    private readonly int[] chainOf;

    public ChainContacts(Chain[] chains, int moleculeCount)
    {
        this.chains = chains;
        chainOf = new int[moleculeCount];
        Array.Fill(chainOf, -1);
        foreach (var (index, chain) in chains.Index())
            chainOf[chain.Molecule] = index;
    }

    /// <summary>The length of the table that <see cref="Gather"/> fills.</summary>
    public int TableLength => chains.Length * chains.Length;

    /// <summary>Evenly spaced among the guide atoms of a chain.</summary>
    public static int[] Sample(int[] guides)
    {
        int step = (guides.Length + MostSamples - 1) / MostSamples;
        return [.. guides.Where((_, index) => index % step == 0)];
    }

    /// <summary>Of two different molecules.</summary>
    public float Cohesion(ReadOnlySpan<float> table, int first, int second) =>
        chainOf[first] < 0 || chainOf[second] < 0 ? 0 : table[chainOf[first] * chains.Length + chainOf[second]];

    /// <summary>
    /// Prim's algorithm joins the chains along their largest interfaces. The cohesion of two chains is that of the
    /// weakest interface on the way between them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Span<Vector3> positions, MinimumImage image, Span<float> table)
    {
        int count = chains.Length;
        if (count == 0)
            return;
        Span<(float Contacts, Vector3 Excess, int Partner)> best = stackalloc (float, Vector3, int)[count];
        Span<(Vector3 Centre, float Radius)> spheres = stackalloc (Vector3, float)[count];
        Span<bool> isPlaced = stackalloc bool[count];
        Span<int> placedRoom = stackalloc int[MostSamples];
        Span<int> looseRoom = stackalloc int[MostSamples];
        best.Clear();
        isPlaced.Clear();
        for (int chain = 0; chain < count; chain++)
            spheres[chain] = SphereAround(positions, chains[chain].Sample);
        int current = 0;
        while (current >= 0)
        {
            var (contacts, excess, partner) = best[current];
            foreach (int atom in excess == Vector3.Zero ? [] : chains[current].Atoms)
                positions[atom] -= excess;
            table[current * count + current] = 1;
            int next = -1;
            for (int other = 0; other < count; other++)
            {
                if (isPlaced[other])
                {
                    float cohesion = Math.Min(contacts, table[partner * count + other]);
                    table[current * count + other] = cohesion;
                    table[other * count + current] = cohesion;
                }
                else if (other != current)
                {
                    float distance = image.Shortest(spheres[other].Centre - spheres[current].Centre).Length();
                    bool mayTouch = distance < spheres[other].Radius + spheres[current].Radius + Apart;
                    var placed = mayTouch ? Near(positions, image, chains[current], spheres[other], placedRoom) : [];
                    var loose = mayTouch ? Near(positions, image, chains[other], spheres[current], looseRoom) : [];
                    var found = placed.IsEmpty || loose.IsEmpty ? default : Interface(positions, image, placed, loose);
                    if (found.Contacts > best[other].Contacts)
                        best[other] = (found.Contacts, found.Excess, current);
                    if (next < 0 || best[other].Contacts > best[next].Contacts)
                        next = other;
                }
            }

            isPlaced[current] = true;
            current = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector3 Centre, float Radius) SphereAround(ReadOnlySpan<Vector3> positions, int[] atoms)
    {
        var sum = Vector3.Zero;
        foreach (int atom in atoms)
            sum += positions[atom];
        var centre = sum / atoms.Length;
        float squared = 0;
        foreach (int atom in atoms)
            squared = float.MaxNative(squared, Vector3.DistanceSquared(positions[atom], centre));
        return (centre, MathF.Sqrt(squared));
    }

    /// <summary>The sampled atoms of a chain that can touch an atom within a sphere, in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<int> Near(
        ReadOnlySpan<Vector3> positions,
        MinimumImage image,
        Chain chain,
        (Vector3 Centre, float Radius) sphere,
        Span<int> room
    )
    {
        float reach = sphere.Radius + Apart;
        int count = 0;
        foreach (int atom in chain.Sample)
        {
            if (image.Shortest(positions[atom] - sphere.Centre).LengthSquared() > reach * reach + Rounding)
                continue;
            room[count] = atom;
            count++;
        }

        return room[..count];
    }

    /// <summary>
    /// The image of the loose chain with the most contacts, and by how many it leads the next. The lead is 0 where
    /// another image takes over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Contacts, Vector3 Excess) Interface(
        ReadOnlySpan<Vector3> positions,
        MinimumImage image,
        ReadOnlySpan<int> placed,
        ReadOnlySpan<int> loose
    )
    {
        int width = loose.Length;
        int pairCount = placed.Length * width;
        Span<PairRun> rows = stackalloc PairRun[placed.Length];
        for (int row = 0; row < rows.Length; row++)
            rows[row] = new PairRun(row, 0, width, row * width);
        float[] distances = ArrayPool<float>.Shared.Rent(pairCount);
        var frame = MemoryMarshal.Cast<Vector3, float>(positions);
        using (var kernel = new PairDistanceKernel(frame, loose, image, Simd.Widest))
            kernel.Compute(placed, rows, distances);

        // Floats that are not negative have the order of their bits, and a search for integers is vectorized.
        var bits = MemoryMarshal.Cast<float, int>(distances.AsSpan(0, pairCount));
        int apartBits = BitConverter.SingleToInt32Bits(Apart);
        List<(float Contacts, Vector3 Excess)> images = [];
        for (int pair = 0; pair < pairCount; pair++)
        {
            int skipped = bits[pair] <= apartBits ? 0 : bits[pair..].IndexOfAnyInRange(0, apartBits);
            if (skipped < 0)
                break;
            pair += skipped;
            var (row, column) = Math.DivRem(pair, width);
            var step = positions[loose[column]] - positions[placed[row]];
            Tally(images, step, distances[pair], image);
        }

        ArrayPool<float>.Shared.Return(distances);
        images.Sort(static (one, other) => other.Contacts.CompareTo(one.Contacts));
        return images switch
        {
            [] => default,
            [var only] => only,
            [var first, var second, ..] => (first.Contacts - second.Contacts, first.Excess),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tally(
        List<(float Contacts, Vector3 Excess)> images,
        Vector3 step,
        float distance,
        MinimumImage image
    )
    {
        float contact = float.MinNative(1, (Apart - distance) / (Apart - Touching));

        // Most contacts belong to an image that is known, and to try those is quicker than to search for the nearest.
        foreach (ref var known in CollectionsMarshal.AsSpan(images))
        {
            if (Vector3.DistanceSquared(step, known.Excess) < distance * distance + Rounding)
            {
                known.Contacts += contact;
                return;
            }
        }

        images.Add((contact, image.Excess(step)));
    }

    /// <param name="Atoms">The atoms that move with it, by their places in a frame.</param>
    /// <param name="Sample">Those among which contacts are sought.</param>
    internal sealed record Chain(int Molecule, int[] Atoms, int[] Sample);
}
