namespace EmmaPS;

/// <summary>The version numbers at which the layout of a .tpr file's topology changes.</summary>
internal static class TprVersion
{
    /// <summary>GROMACS 5.0.</summary>
    public const int Oldest = 100;

    public const int BondsBetweenMolecules = 103;

    public const int NoImplicitSolvent = 113;

    public const int DensityFitting = 117;

    public const int SiteAtFixedDistance = 118;

    /// <summary>GROMACS 2020.</summary>
    public const int PackedBody = 119;

    public const int ExclusionGroup = 120;

    public const int SiteOnOneAtom = 121;

    public const int ShorterTholeTerm = 127;

    public const int NoAtomTypeTable = 128;

    /// <summary>GROMACS 2024.3.</summary>
    public const int Newest = 133;

    public const string Releases = "5.0 to 2024.3";
}
