namespace EmmaPS;

/// <summary>The structures of each set as a PDB file, in as much detail as a report has room for.</summary>
internal sealed class StructureFiles
{
    /// <summary>At 81 bytes each, and a third more as text in a page, the files of all sets then take 3.9 MB.</summary>
    private const int MostAtomRecords = 36_000;

    private readonly SetStructures structures;
    private readonly int[] atoms;
    private readonly int modelCount;

    public StructureFiles(SetStructures structures)
    {
        this.structures = structures;
        var parts = structures.Parts;
        var named = structures.Named.SelectMany(residues => residues).SelectMany(residue => residue.Atoms);
        int[] WithMarked(IEnumerable<int> outline) => [.. outline.Union(named).Union(parts.SmallLigand).Order()];
        int frameCount = structures.Frames.Sum(set => set.Length);
        bool Fits(int[] chosen) => (long)chosen.Length * frameCount <= MostAtomRecords;

        int[] backbone = WithMarked(parts.Backbone.Union(parts.Guides));
        if (Fits(parts.Heavy) || !parts.IsTraced)
        {
            atoms = parts.Heavy;
            Content = "the heavy atoms";
        }
        else if (Fits(backbone))
        {
            atoms = backbone;
            Content = "the backbone, with any named residues and ligands";
        }
        else
        {
            atoms = WithMarked(parts.Guides);
            Content = "one atom per residue, with any named residues and ligands";
        }

        modelCount = Math.Max(1, MostAtomRecords / atoms.Length / structures.Frames.Length);
    }

    /// <summary>Which atoms the files hold.</summary>
    public string Content { get; }

    public int ModelCount(int set) => Math.Min(modelCount, structures.Frames[set].Length);

    public byte[] Pdb(int set, RunContext run)
    {
        var topology = TopologySubset.Of(structures.Parts.Topology, atoms);
        float[][] models =
        [
            .. structures.Frames[set].Take(modelCount).Select(frame => TopologySubset.Positions(frame, atoms)),
        ];
        var frames = new MemoryFrames([.. models.SelectMany(model => model)], 3 * atoms.Length);
        var trajectory = new Trajectory($"set {set}", frames, Timing.Frames, topology.Columns) { Topology = topology };
        var encoder = new PdbEncoder(trajectory, run);
        using var output = new MemoryStream();
        foreach (var (index, model) in models.Index())
            encoder.WriteFrame(output, index, model, default);
        encoder.WriteFooter(output);
        return output.ToArray();
    }
}
