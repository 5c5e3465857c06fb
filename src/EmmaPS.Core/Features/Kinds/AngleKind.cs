using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public bool CosSin { get; init; }

    /// <summary>A selection. Only the angles of the residues that it touches are kept.</summary>
    public string? Residue { get; init; }
}

/// <summary>
/// A kind of angle or torsion only finds its atoms. All such kinds make one list, which is saved as one.
/// </summary>
internal abstract class AngleKind(string parameter, params string[] modifiers)
    : FeatureKind(parameter, [.. modifiers, nameof(FeatureRequest.CosSin), nameof(FeatureRequest.Residue)])
{
    public sealed override string Field => "angles";

    public sealed override object ResolveAtoms(FeatureScope scope, object? earlier)
    {
        var before = (NamedAngle[]?)earlier ?? [];
        return before.Concat(InChosenResidues(Resolve(scope), scope)).ToArray();
    }

    public sealed override IFeatureGroup BuildGroup(object atoms, FeatureScope scope)
    {
        var angles = (NamedAngle[])atoms;

        // The atoms of a torsion are bonded, so only listed ones can be more than half a box apart.
        bool areListed = (scope.Request.Dihedral ?? scope.Request.Angle) is not null;
        var geometry = areListed ? scope.Geometry(angles.SelectMany(angle => angle.Atoms)) : null;
        return new AngleFeatures(angles, scope.Request.CosSin, geometry);
    }

    /// <summary>The format has a list here even if it is empty.</summary>
    public sealed override JsonNode SaveAtoms(object? atoms, IArrayWriter writer)
    {
        var angles = (NamedAngle[]?)atoms ?? [];
        return new JsonArray([.. angles.Select(Write)]);
    }

    public sealed override object? LoadAtoms(IFeatureFields resolved, Topology topology)
    {
        NamedAngle[] angles = [.. resolved.Groups(Field).Select(saved => Read(saved, topology))];
        return angles.Length > 0 ? angles : null;
    }

    /// <summary>The angles that the request stands for. To find none is an error.</summary>
    protected abstract NamedAngle[] Resolve(FeatureScope scope);

    /// <param name="kind">Such as "backbone".</param>
    /// <param name="needs">The atoms that make such a torsion.</param>
    protected static EmmaException NoTorsions(Topology topology, string kind, string needs)
    {
        string advice = topology.Origin is null ? "" : " Check that -Select keeps them.";
        return EmmaException.Argument(
            "NoTorsions",
            $"'{topology}' has no such {kind} torsions. They need {needs}.{advice} -Dihedral takes any four atoms."
        );
    }

    /// <summary>The index of the atom with the first of these names that the residue has.</summary>
    protected static int? Find(Atom[] residue, params string[] names)
    {
        foreach (string name in names)
        {
            if (Array.Find(residue, atom => atom.Name == name) is { } found)
                return found.Index;
        }

        return null;
    }

    /// <summary>An angle belongs to the residue of its second atom, which for every named torsion is its own.</summary>
    private NamedAngle[] InChosenResidues(NamedAngle[] angles, FeatureScope scope)
    {
        if (scope.Request.Residue is not { } selection)
            return angles;
        int ResidueOf(int atom) => scope.Topology.Atoms[atom].ResidueIndex;
        var chosen = scope.Select(selection).Select(ResidueOf).ToHashSet();
        var kept = Array.FindAll(angles, angle => chosen.Contains(ResidueOf(angle.Atoms[1])));
        if (kept.Length > 0)
            return kept;
        string found = Phrase.List(angles.Select(angle => angle.Name), 4);
        throw EmmaException.Argument(
            "NoTorsions",
            $"-{Parameter} finds nothing in the {Phrase.Count(chosen.Count, "residue")} of -Residue '{selection}'. "
                + $"In the others it finds {found}."
        );
    }

    private static JsonObject Write(NamedAngle angle) =>
        new() { ["name"] = angle.Name, ["atoms"] = new JsonArray([.. angle.Atoms.Select(atom => (JsonNode)atom)]) };

    private static NamedAngle Read(IFeatureFields saved, Topology topology)
    {
        int[] atoms = saved.Integers("atoms", 0, topology.AtomCount - 1);
        saved.Require(atoms.Length is 3 or 4, "it does not have three or four atoms");
        return new NamedAngle(saved.Text("name"), atoms);
    }
}
