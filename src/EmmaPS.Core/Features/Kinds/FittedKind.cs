using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? Align { get; init; }

    public ReferenceStructure? Reference { get; init; }
}

/// <summary>Atoms that are read after a fit.</summary>
/// <param name="Reference">For an RMSD: x, y, z of each in the reference.</param>
internal sealed record FittedAtoms(int[] Atoms, FitTarget Fit, float[]? Reference = null);

/// <summary>Features of atoms whose molecules are made whole and superposed on a reference.</summary>
internal abstract class FittedKind(string parameter)
    : FeatureKind<FittedAtoms>(parameter, nameof(FeatureRequest.Align), nameof(FeatureRequest.Reference))
{
    protected static FittedAtoms Fitted(string selection, FeatureScope scope)
    {
        int[] atoms = scope.Select(selection);
        string fitted = scope.Request.Align ?? selection;
        var fit = FitTarget.Of(scope.Topology, fitted, scope.Request.Reference, atoms, scope.FrameImage, scope.Run);
        return new FittedAtoms(atoms, fit);
    }

    protected static Alignment AlignmentOf(FittedAtoms atoms, FeatureScope scope) =>
        new(scope.Topology, atoms.Fit, atoms.Atoms, scope.FrameImage, scope.Run);

    protected sealed override JsonObject Write(FittedAtoms atoms, IArrayWriter writer) =>
        new()
        {
            ["atoms"] = writer.Array(atoms.Atoms),
            ["fitAtoms"] = writer.Array(atoms.Fit.Atoms),
            ["fitPositions"] = writer.Rows(atoms.Fit.Positions, 3),
            ["positions"] = writer.Rows(atoms.Reference, 3),
        };

    protected override FittedAtoms Read(IFeatureFields saved, Topology topology)
    {
        int[] atoms = saved.Ascending("atoms", topology.AtomCount - 1);
        int[] fitAtoms = saved.Ascending("fitAtoms", topology.AtomCount - 1);
        float[] fitPositions = saved.Rows("fitPositions", 3, fitAtoms.Length);
        return new FittedAtoms(atoms, new FitTarget(fitAtoms, fitPositions));
    }
}
