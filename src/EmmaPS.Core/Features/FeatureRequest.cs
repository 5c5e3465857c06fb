namespace EmmaPS;

/// <summary>The parameters of Get-Feature as plain data, from which the same features can be built again.</summary>
internal sealed record FeatureRequest
{
    public bool BackboneTorsion { get; init; }

    public bool SidechainTorsion { get; init; }

    /// <summary>Which of chi1 to chi5; null for all.</summary>
    public int[]? Chi { get; init; }

    /// <summary>For each dihedral, selections or atom indices that together give its four atoms.</summary>
    public string[][]? Dihedral { get; init; }

    public string[][]? Angle { get; init; }

    public bool CosSin { get; init; }

    public string? Distance { get; init; }

    public string? ResidueDistance { get; init; }

    public string? DistanceTo { get; init; }

    public int? MinimumSeparation { get; init; }

    /// <summary>In nm.</summary>
    public double? ContactCutoff { get; init; }

    public string? Position { get; init; }

    public string? Rmsd { get; init; }

    public string? Align { get; init; }

    public ReferenceStructure? Reference { get; init; }

    public bool NoPeriodic { get; init; }

    /// <summary>Refuses a request for nothing, and options that would have no effect.</summary>
    public void Validate()
    {
        bool angles = BackboneTorsion || SidechainTorsion || (Dihedral ?? Angle) is not null;
        bool distances = (Distance ?? ResidueDistance) is not null,
            fits = (Position ?? Rmsd) is not null;
        OptionCheck.RequireEffect(Chi is not null, nameof(Chi), SidechainTorsion, "-SidechainTorsion");
        OptionCheck.RequireEffect(
            CosSin,
            nameof(CosSin),
            angles,
            "-BackboneTorsion, -SidechainTorsion, -Dihedral or -Angle"
        );
        OptionCheck.RequireEffect(
            DistanceTo is not null,
            nameof(DistanceTo),
            distances,
            "-Distance or -ResidueDistance"
        );
        OptionCheck.RequireEffect(
            MinimumSeparation is not null,
            nameof(MinimumSeparation),
            distances,
            "-Distance or -ResidueDistance"
        );
        OptionCheck.RequireEffect(
            ContactCutoff is not null,
            nameof(ContactCutoff),
            distances,
            "-Distance or -ResidueDistance"
        );
        OptionCheck.RequireEffect(Align is not null, nameof(Align), fits, "-Position or -Rmsd");
        OptionCheck.RequireEffect(Reference is not null, nameof(Reference), fits, "-Position or -Rmsd");
        if (!angles && !distances && !fits)
        {
            throw EmmaException.Argument(
                "MissingParameter",
                "Name at least one kind of feature: -BackboneTorsion, -SidechainTorsion, -Dihedral, -Angle, "
                    + "-Distance, -ResidueDistance, -Position or -Rmsd."
            );
        }

        if (ContactCutoff is { } cutoff && !(cutoff > 0 && double.IsFinite(cutoff)))
            throw EmmaException.Argument("InvalidNumber", $"-ContactCutoff is a length in nm above 0, not {cutoff}.");
    }
}
