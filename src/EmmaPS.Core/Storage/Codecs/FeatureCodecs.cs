using System.Text.Json.Nodes;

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
        var source = saved.Link<Trajectory>("source");
        var plan = saved.Link<FeaturePlan>("features");
        saved.Require(source.Topology == plan.Topology, "its features are those of other atoms");
        return plan.Apply(source, saved.Run);
    }
}

/// <summary>
/// The parameters of Get-Feature, with the topology and box that they were worked out for, and the atoms that they
/// gave.
/// </summary>
/// <remarks>
/// Release 0.1 passes over fields that it does not know, and would compute other columns without a word. It refuses a
/// type that it does not know, so the same record has a second type for the features that it lacks.
/// </remarks>
internal sealed class FeaturePlanCodec(bool suitsFirstRelease)
    : Codec<FeaturePlan>(suitsFirstRelease ? "features" : "features-2")
{
    /// <summary>The options of release 0.1, and the one that asks for what it always did.</summary>
    private static readonly string[] FirstOptions = (
        "BackboneTorsion SidechainTorsion Chi Dihedral Angle CosSin Distance ResidueDistance DistanceTo "
        + "MinimumSeparation ContactCutoff Position Rmsd Align Reference NoPeriodic NearestImage"
    ).Split(' ');

    protected override bool Handles(FeaturePlan value)
    {
        var given = FeatureOption.All.Where(option => option.IsGivenIn(value.Request));
        bool isNewer = value.Request.UsesWholeMolecules() || given.Any(option => !FirstOptions.Contains(option.Name));
        return isNewer != suitsFirstRelease;
    }

    protected override JsonObject Write(FeaturePlan value, AnalysisWriter writer)
    {
        var resolved = new JsonObject();
        var record = new JsonObject
        {
            ["topology"] = writer.Link(value.Topology),
            ["box"] = writer.Boxes([value.Box]),
            ["resolved"] = resolved,
        };
        foreach (var kind in FeatureKinds.OnePerField)
            resolved.Add(kind.Field, kind.SaveAtoms(value.Atoms.GetValueOrDefault(kind.Field), writer));

        foreach (var option in FeatureOption.All)
            record.Add(option.Field, FeatureOptionFields.Write(option.ValueIn(value.Request), writer));
        return record;
    }

    protected override FeaturePlan Read(SavedFields saved)
    {
        var topology = saved.Link<Topology>("topology");
        var atoms = ReadAtoms(saved.Group("resolved"), topology);
        var request = FeatureOption.Request(option => FeatureOptionFields.Read(option, saved));

        // Files of release 0.1 stand for -NearestImage only where it has an effect.
        bool isOlder = !saved.Has(FeatureOption.FieldOf(nameof(request.NearestImage)));
        if (isOlder && (request.NoPeriodic || !request.SpansMolecules()))
            request = request with { NearestImage = false };
        request.Validate();
        var box = saved.Boxes("box", 1)[0];
        var scope = new FeatureScope(request, topology, box, saved.Run);
        WarnOfSplitReference(saved, scope, atoms.Values.OfType<FittedAtoms>());
        return new FeaturePlan(scope, atoms);
    }

    /// <summary>
    /// Release 0.1 took the residues of some chains, such as a trace of P atoms, for separate molecules, and could tear
    /// them apart in a tight box. Frames are now made whole, but a torn reference is saved in the file.
    /// </summary>
    private static void WarnOfSplitReference(SavedFields saved, FeatureScope scope, IEnumerable<FittedAtoms> fitted)
    {
        bool IsSplit(FittedAtoms atoms) =>
            ReferenceStructure.AllPositionsOf(scope.Request.Reference, scope.Topology, scope.FrameImage) is { } whole
            && !atoms.Fit.IsPartOf(whole);
        if (!fitted.Any(IsSplit))
            return;
        saved.Warn(
            $"The features of '{scope.Topology}' were saved with a reference structure that is split across the "
                + "periodic box, so their positions and RMSD are wrong. "
                + "Compute them again with Get-Feature, and repeat what was fitted to them."
        );
    }

    private static Dictionary<string, object> ReadAtoms(SavedFields resolved, Topology topology)
    {
        // To pass over a kind from a later release would drop its columns unnoticed.
        var unknown = resolved.Names().Except(FeatureKinds.All.Select(kind => kind.Field));
        if (unknown.FirstOrDefault(resolved.Has) is { } later)
            throw resolved.FromLaterRelease($"the kind of feature '{later}'");

        Dictionary<string, object> atoms = [];
        foreach (var kind in FeatureKinds.OnePerField)
        {
            if (kind.LoadAtoms(resolved, topology) is { } loaded)
                atoms[kind.Field] = loaded;
        }

        resolved.Require(atoms.Count > 0, "it has no features");
        return atoms;
    }
}
