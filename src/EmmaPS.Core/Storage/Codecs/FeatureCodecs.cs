using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class FeaturesCodec() : Codec<Trajectory>("feature-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is FeatureFrames;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new()
        {
            ["source"] = writer.Link(value.Source),
            ["features"] = writer.Link(((FeatureFrames)value.Frames).Plan),
        };

    protected override Trajectory Read(SavedFields saved)
    {
        var (source, plan) = (saved.Link<Trajectory>("source"), saved.Link<FeaturePlan>("features"));
        saved.Require(source.Topology == plan.Topology, "its features are those of other atoms");
        return plan.Apply(source);
    }
}

/// <summary>
/// The parameters of Get-Feature, with the topology and box that they were worked out for, and the atoms that they
/// gave.
/// </summary>
internal sealed class FeaturePlanCodec() : Codec<FeaturePlan>("features")
{
    protected override JsonObject Write(FeaturePlan value, AnalysisWriter writer)
    {
        var request = value.Request;
        static JsonArray? Tuples(string[][]? tuples) =>
            List(tuples, tuple => new JsonObject { ["atoms"] = List(tuple) });
        return new()
        {
            ["topology"] = writer.Link(value.Topology),
            ["box"] = writer.Boxes([value.Box]),
            ["resolved"] = FeatureAtomsFields.Write(value.Atoms, writer),
            ["backboneTorsion"] = request.BackboneTorsion,
            ["sidechainTorsion"] = request.SidechainTorsion,
            ["chi"] = List(request.Chi),
            ["dihedral"] = Tuples(request.Dihedral),
            ["angle"] = Tuples(request.Angle),
            ["cosSin"] = request.CosSin,
            ["distance"] = request.Distance,
            ["residueDistance"] = request.ResidueDistance,
            ["distanceTo"] = request.DistanceTo,
            ["minimumSeparation"] = request.MinimumSeparation,
            ["contactCutoff"] = request.ContactCutoff,
            ["position"] = request.Position,
            ["rmsd"] = request.Rmsd,
            ["align"] = request.Align,
            ["noPeriodic"] = request.NoPeriodic,
            ["reference"] = request.Reference is not { } reference
                ? null
                : new JsonObject
                {
                    ["name"] = reference.Name,
                    ["files"] = List(reference.Files, file => new JsonObject
                    {
                        ["path"] = file,
                        ["place"] = writer.Place(file),
                    }),
                    ["atoms"] = reference.Atoms is null ? null : TopologyCodec.WriteAtoms(reference.Atoms, writer),
                    ["positions"] = writer.Rows(reference.Positions, 3),
                    ["box"] = writer.Rows(reference.Box, reference.Box.Length),
                },
        };
    }

    protected override FeaturePlan Read(SavedFields saved)
    {
        string[][]? Tuples(string name) =>
            saved.Has(name) ? [.. saved.Groups(name).Select(tuple => tuple.Texts("atoms"))] : null;
        var request = new FeatureRequest
        {
            BackboneTorsion = saved.Flag("backboneTorsion"),
            SidechainTorsion = saved.Flag("sidechainTorsion"),
            Chi = saved.Has("chi") ? saved.Integers("chi", 1, 5) : null,
            Dihedral = Tuples("dihedral"),
            Angle = Tuples("angle"),
            CosSin = saved.Flag("cosSin"),
            Distance = saved.OptionalText("distance"),
            ResidueDistance = saved.OptionalText("residueDistance"),
            DistanceTo = saved.OptionalText("distanceTo"),
            MinimumSeparation = saved.OptionalInteger("minimumSeparation", 0),
            ContactCutoff = saved.OptionalNumber("contactCutoff"),
            Position = saved.OptionalText("position"),
            Rmsd = saved.OptionalText("rmsd"),
            Align = saved.OptionalText("align"),
            NoPeriodic = saved.Flag("noPeriodic"),
            Reference = saved.Has("reference") ? Reference(saved.Group("reference")) : null,
        };
        request.Validate();
        var topology = saved.Link<Topology>("topology");
        return new FeaturePlan(
            request,
            topology,
            saved.Boxes("box", 1)[0],
            FeatureAtomsFields.Read(saved.Group("resolved"), topology),
            saved.Run
        );
    }

    private static ReferenceStructure Reference(SavedFields saved)
    {
        var atoms = saved.Has("atoms") ? TopologyCodec.ReadAtoms(saved.Group("atoms")) : null;
        return new ReferenceStructure(
            saved.Text("name"),
            atoms,
            saved.Rows("positions", 3, atoms?.Length),
            saved.Boxes("box", 1)[0].ToArray()
        )
        {
            Files = saved.Has("files") ? [.. saved.Groups("files").Select(file => file.Follow(file.Text("path")))] : [],
        };
    }
}
