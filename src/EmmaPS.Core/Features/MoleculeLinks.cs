using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The steps that make the molecules of some atoms whole in a frame, and bring touching chains together.
/// </summary>
internal sealed class MoleculeLinks
{
    /// <summary>A link beyond this share of half the box may pass half the box as the molecule moves.</summary>
    private const float LongestSafeLink = 0.8f;

    /// <summary>Chains that no feature uses can still hold a complex together. Up to this many are followed.</summary>
    private const int MostIdleChains = 64;

    private readonly MoleculeTree tree;
    private readonly Link[] links;

    private readonly int[] kept;

    /// <summary>Where each added atom of the whole topology stands in a frame.</summary>
    private readonly OrderedDictionary<int, int> addedSlots = [];

    /// <param name="kept">The atoms of the whole topology that a frame holds.</param>
    /// <param name="wanted">Those that features use.</param>
    /// <param name="canAdd">
    /// Whether frames can have further atoms after their own; see <see cref="AddedAtoms"/>.
    /// </param>
    public MoleculeLinks(MoleculeTree tree, int[] kept, int[] wanted, bool canAdd, MinimumImage frameImage)
    {
        this.tree = tree;
        this.kept = kept;
        var molecules = tree.Molecules;
        var atomsOf = wanted.GroupBy(molecules.IndexOf).ToDictionary(atoms => atoms.Key, atoms => atoms.ToList());
        Dictionary<int, int[]> samples = [];
        foreach (int chain in ChainsToGather(atomsOf.Keys))
        {
            int[] sample = ChainContacts.Sample([.. tree.Guides(chain).Where(atom => canAdd || IsKept(atom))]);
            if (sample.Length == 0)
                continue;
            samples[chain] = sample;
            atomsOf[chain] = [.. (atomsOf.GetValueOrDefault(chain) ?? []).Union(sample)];
        }

        List<Link> found = [];
        List<ChainContacts.Chain> chains = [];
        foreach (var (molecule, atoms) in atomsOf)
        {
            // One root for any features, so that a column is rounded alike whatever stands beside it.
            int root = molecules.All[molecule].Atoms.FirstOrDefault(IsKept, atoms[0]);
            var connected = tree.Connect([root, .. atoms]);
            int start = found.Count;
            found.Add(new Link(SlotOf(root), SlotOf(root)));
            found.AddRange(
                canAdd
                    ? connected.Select(link => new Link(SlotOf(link.Atom), SlotOf(link.Parent)))
                    : AmongKeptAtoms(root, connected, LongestSafeLink * frameImage.SafeRadius)
            );
            if (!samples.TryGetValue(molecule, out int[]? sample))
                continue;
            int[] placed = [.. found[start..].Select(link => link.Atom)];
            chains.Add(new ChainContacts.Chain(molecule, placed, [.. sample.Select(SlotOf)]));
        }

        links = [.. found];
        Contacts = new ChainContacts([.. chains], molecules.All.Count);
    }

    /// <summary>Atoms of the whole topology that a frame must hold after its own, in this order.</summary>
    public IReadOnlyList<int> AddedAtoms => addedSlots.Keys;

    /// <summary>The first link that is too long to be sure of, between atoms of the whole topology.</summary>
    public (int Atom, int Parent, float Length)? Doubt { get; private set; }

    public ChainContacts Contacts { get; }

    /// <summary>Writes the positions of the linked atoms, and leaves the others unset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(ReadOnlySpan<Vector3> stored, MinimumImage image, Span<Vector3> whole)
    {
        foreach (var (atom, parent, longLength) in links)
        {
            var position = stored[atom];
            whole[atom] = position;
            var step = position - whole[parent];
            var excess = image.Excess(step);
            if (excess == Vector3.Zero)
                continue;

            // The nearest image may be the wrong one for a long link, so its length in the structure decides.
            bool isBetterAsStored =
                longLength > 0
                && Math.Abs(step.Length() - longLength) < Math.Abs((step - excess).Length() - longLength);
            if (!isBetterAsStored)
                whole[atom] = position - excess;
        }
    }

    private int[] ChainsToGather(IEnumerable<int> used)
    {
        var molecules = tree.Molecules.All;
        bool IsChain(int molecule) => molecules[molecule].Kind.IsPolymer();
        int[] usedChains = [.. used.Where(IsChain).Order()];
        if (usedChains.Length is < 2 or > ChainContacts.MostChains)
            return [];
        int[] all = [.. Enumerable.Range(0, molecules.Count).Where(IsChain)];
        return all.Length - usedChains.Length <= MostIdleChains ? all : usedChains;
    }

    private bool IsKept(int atom) => Array.BinarySearch(kept, atom) >= 0;

    private int SlotOf(int atom)
    {
        int slot = Array.BinarySearch(kept, atom);
        if (slot >= 0)
            return slot;
        addedSlots.TryAdd(atom, kept.Length + addedSlots.Count);
        return addedSlots[atom];
    }

    /// <summary>
    /// Steps over the atoms that a frame lacks. A long step starts from the nearest atom placed so far.
    /// </summary>
    private List<Link> AmongKeptAtoms(int root, List<(int Atom, int Parent)> connected, float safeLength)
    {
        Dictionary<int, int> lastKept = new() { [root] = root };
        List<int> placed = [root];
        List<Link> found = [];
        foreach (var (atom, parent) in connected)
        {
            int from = lastKept[parent];
            bool isKept = IsKept(atom);
            lastKept[atom] = isKept ? atom : from;
            if (!isKept)
                continue;
            float length = from == parent ? 0 : tree.Distance(atom, from) ?? 0;
            if (length > safeLength)
            {
                from = placed.MinBy(other => tree.Distance(atom, other));
                length = tree.Distance(atom, from)!.Value;
            }

            if (length > safeLength)
                Doubt ??= (atom, from, length);
            found.Add(new Link(SlotOf(atom), SlotOf(from), length > safeLength ? length : 0));
            placed.Add(atom);
        }

        return found;
    }

    /// <summary>The first atom of a molecule is its own parent.</summary>
    /// <param name="LongLength">The length in the structure of a link that may pass half the box; otherwise 0.</param>
    private readonly record struct Link(int Atom, int Parent, float LongLength = 0);
}
