using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>A line in space, in nm. One without length is drawn as a dot.</summary>
/// <param name="IsMarked">Whether it is drawn wider, and over the rest.</param>
internal readonly record struct Stick(Double3 From, Double3 To, Color Color, bool IsMarked)
{
    public double Depth => (From.Z + To.Z) / 2;
}

/// <summary>The structures of one set as lines in space: a trace or sticks, with ligands and named residues.</summary>
internal sealed class Sketch
{
    /// <summary>In nm. It is above the length of C–S, and below any distance across an angle.</summary>
    private const double LongestBond = 0.195;

    /// <summary>In nm. Neighbouring Cα are 0.38 apart, so a longer step is a gap in the chain.</summary>
    private const double LongestProteinStep = 0.5;

    /// <summary>In nm. Neighbouring phosphates are up to 0.75 apart.</summary>
    private const double LongestNucleicStep = 0.9;

    private static readonly Color Carbon = new("#39434D");
    private static readonly Color Nitrogen = new("#2457D6");
    private static readonly Color Oxygen = new("#E8491D");
    private static readonly Color Sulfur = new("#C9A800");

    private readonly Topology topology;
    private readonly float[][] frames;

    public Sketch(SetStructures structures, int set)
    {
        var parts = structures.Parts;
        topology = parts.Topology;
        frames = structures.Frames[set];
        if (frames.Length == 0)
            return;
        var named = structures.Named[set];
        if (parts.IsTraced)
        {
            AddTrace([.. parts.Guides.Except(parts.Ligand)], Carbon);
            AddTrace([.. parts.Guides.Intersect(parts.Ligand)], Palette.Accent);
            AddSticks([.. named.SelectMany(residue => residue.Atoms)], _ => Palette.Of(set), isMarked: true);
            AddSticks([.. parts.SmallLigand], _ => Palette.Accent, isMarked: true);
        }
        else
        {
            AddSticks([.. parts.Heavy.Except(parts.Ligand)], ColorOfElement, isMarked: false);
            AddSticks([.. parts.Heavy.Intersect(parts.Ligand)], _ => Palette.Accent, isMarked: true);
        }

        Labels.AddRange(named.Select(residue => (residue.Label, MeanPlace(residue.Atoms))));
    }

    public List<Stick> Sticks { get; } = [];

    public List<(string Text, Double3 Place)> Labels { get; } = [];

    private Color ColorOfElement(int atom) =>
        topology.Atoms[atom].Element switch
        {
            "N" => Nitrogen,
            "O" => Oxygen,
            "S" or "P" => Sulfur,
            _ => Carbon,
        };

    private void AddTrace(int[] guides, Color color)
    {
        foreach (var (atom, next) in guides.Zip(guides.Skip(1)))
        {
            bool isNucleic = topology.KindOf(atom) == ResidueKind.Nucleic;
            bool isOneChain = topology.Atoms[atom].ChainIndex == topology.Atoms[next].ChainIndex;
            if (!isOneChain || Distance(atom, next) > (isNucleic ? LongestNucleicStep : LongestProteinStep))
                continue;
            foreach (float[] frame in frames)
                Sticks.Add(new Stick(Double3.At(frame, atom), Double3.At(frame, next), color, IsMarked: false));
        }
    }

    /// <summary>
    /// Each half of a bond has the colour of its atom. An atom without bonds, such as a bead, is a dot.
    /// </summary>
    private void AddSticks(int[] atoms, Func<int, Color> colorOf, bool isMarked)
    {
        var listed = topology.Bonds.ToHashSet();
        bool AreBonded(int atom, int other) =>
            atom != other
            && (
                listed.Contains((atom, other)) || listed.Contains((other, atom)) || Distance(atom, other) < LongestBond
            );
        foreach (int atom in atoms)
        {
            foreach (int partner in atoms.Where(other => AreBonded(atom, other)).DefaultIfEmpty(atom))
            {
                foreach (float[] frame in frames)
                {
                    var start = Double3.At(frame, atom);
                    var middle = (start + Double3.At(frame, partner)) / 2;
                    Sticks.Add(new Stick(start, middle, colorOf(atom), isMarked));
                }
            }
        }
    }

    /// <summary>The longest in any structure, so that a passing contact is no bond.</summary>
    private double Distance(int atom, int other)
    {
        var steps = frames.Select(frame => Double3.At(frame, atom) - Double3.At(frame, other));
        return Math.Sqrt(steps.Max(step => step.Dot(step)));
    }

    private Double3 MeanPlace(int[] atoms)
    {
        var places = frames.SelectMany(frame => atoms.Select(atom => Double3.At(frame, atom)));
        return places.Aggregate((sum, place) => sum + place) / (frames.Length * atoms.Length);
    }
}
