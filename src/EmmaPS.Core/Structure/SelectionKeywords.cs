namespace EmmaPS;

/// <summary>What the keywords of a selection say about an atom. Each method gives null for any other word.</summary>
internal static class SelectionKeywords
{
    public static bool IsKeyword(SelectionToken token) =>
        Class(token) is not null || TextProperty(token) is not null || NumberProperty(token) is not null;

    public static Predicate<Atom>? Class(SelectionToken token) =>
        token.Keyword switch
        {
            "all" or "everything" => _ => true,
            "none" or "nothing" => _ => false,
            "protein" or "is_protein" => ResidueNames.IsProtein,
            "backbone" or "is_backbone" => ResidueNames.IsBackbone,
            "sidechain" or "is_sidechain" => ResidueNames.IsSidechain,
            "water" or "waters" or "is_water" => ResidueNames.IsWater,
            "hydrogen" => atom => atom.Element is "H" or "D",
            "heavy" => ResidueNames.IsHeavy,
            _ => null,
        };

    public static Func<Atom, string>? TextProperty(SelectionToken token) =>
        token.Keyword switch
        {
            "name" => atom => atom.Name,
            "resname" or "resn" => atom => atom.ResidueName,
            "rescode" or "resc" or "code" => ResidueNames.ResidueCode,
            "element" or "symbol" or "type" => atom => atom.Element,
            "chain" => atom => atom.Chain,
            _ => null,
        };

    public static Func<Atom, int>? NumberProperty(SelectionToken token) =>
        token.Keyword switch
        {
            "index" => atom => atom.Index,
            "resid" or "resi" => atom => atom.ResidueIndex,
            "resseq" or "residue" => atom => atom.ResidueNumber,
            "chainid" => atom => atom.ChainIndex,
            _ => null,
        };
}
