using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Recognizes the columns of a mutant or of another protonation state: "phi ASP22" and "phi ASH22" are one feature. It
/// goes by the names alone, since those are all that a saved model or an exported table keeps.
/// </summary>
internal static partial class ResidueVariants
{
    /// <summary>Up to this many residues may differ in any molecule; beyond it, at most half of them.</summary>
    private const int AlwaysAllowed = 3;

    private const string Opening = "The inputs name some residues differently";

    /// <summary>
    /// The residues that are named differently, each as "ASH22/ASP22". Null if the columns differ in any other way.
    /// </summary>
    public static SortedSet<string>? Between(ColumnSet first, ColumnSet second)
    {
        if (first.Count != second.Count)
            return null;
        SortedSet<string> variants = new(StringComparer.Ordinal);
        if (ReferenceEquals(first, second) || !first.IsNamed || !second.IsNamed || first.HasAtomsOf(second))
            return variants;
        for (int column = 0; column < first.Count; column++)
        {
            if (!Correspond(first.NameOf(column), second.NameOf(column), variants))
                return null;
        }

        bool isAnotherMolecule = variants.Count > AlwaysAllowed && 2 * variants.Count > ResidueCount(first);
        return isAnotherMolecule ? null : variants;
    }

    /// <summary>Whether two names are the same but for the names of residues, which it adds to the variants.</summary>
    public static bool Correspond(string first, string second, ISet<string> variants)
    {
        if (first == second)
            return true;
        if (!OfAtoms().IsMatch(first))
            return false;
        string[] firstWords = Separators().Split(first);
        string[] secondWords = Separators().Split(second);
        return firstWords.Length == secondWords.Length
            && firstWords.Zip(secondWords).All(pair => IsSamePlace(pair.First, pair.Second, variants));
    }

    /// <summary>
    /// One warning for all the columns. It names no trajectory, so every stage of a command raises the same text.
    /// </summary>
    public static void Warn(IEnumerable<ColumnSet> columns, RunContext run)
    {
        var named = columns.Distinct().Where(set => set.IsNamed).ToList();
        var variants = named.Skip(1).SelectMany(other => Between(named[0], other) ?? []).Distinct().ToList();
        if (variants.Count > 0)
        {
            run.Warn(
                $"{Opening}: {Phrase.List(variants.Order(StringComparer.Ordinal))}. "
                    + "Their columns are taken as the same features, as for mutants or protonation states."
            );
        }
    }

    public static bool IsWarning(string message) => message.StartsWith(Opening, StringComparison.Ordinal);

    private static bool IsSamePlace(string firstWord, string secondWord, ISet<string> variants)
    {
        if (firstWord == secondWord)
            return true;
        var first = Label().Match(firstWord);
        var second = Label().Match(secondWord);
        if (!first.Success || !second.Success)
            return false;
        bool Agree(string part) => first.Groups[part].Value == second.Groups[part].Value;

        // A label has these parts only where it has a namesake, and a mutation in one chain takes that away.
        bool AgreeIfGiven(string part) => Agree(part) || !first.Groups[part].Success || !second.Groups[part].Success;
        if (!HaveSameNumber(first, second) || !Agree("atom") || !AgreeIfGiven("chain") || !AgreeIfGiven("resid"))
            return false;
        if (!Agree("name") || !Agree("number"))
        {
            string[] residues = [ResidueOf(first), ResidueOf(second)];
            variants.Add(string.Join('/', residues.Order(StringComparer.Ordinal)));
        }

        return true;
    }

    /// <summary>GROMACS has the names CYS2 and HIS1, whose last digit runs into the residue's number.</summary>
    private static bool HaveSameNumber(Match first, Match second)
    {
        static bool HasDigitInName(Match label, Match other)
        {
            string number = other.Groups["number"].Value;
            return ResidueOf(label) == $"CYS2{number}" || ResidueOf(label) == $"HIS1{number}";
        }

        return first.Groups["number"].Value == second.Groups["number"].Value
            || HasDigitInName(first, second)
            || HasDigitInName(second, first);
    }

    private static string ResidueOf(Match label) => label.Groups["name"].Value + label.Groups["number"].Value;

    private static int ResidueCount(ColumnSet columns)
    {
        var words = columns.Names.SelectMany(name => Separators().Split(name)).Distinct();
        var labels = words.Select(word => Label().Match(word)).Where(label => label.Success);
        return labels.Select(ResidueOf).Distinct().Count();
    }

    /// <summary>The start of a name that Get-Feature gives, within any cos(…), sin(…) or 1/(…).</summary>
    [GeneratedRegex(
        @"^((cos|sin|1/)\()*(phi|psi|chi[1-5]?|alpha|beta|gamma|delta|epsilon|zeta"
            + "|dihedral|angle|dist|mindist|contact|[xyz]) "
    )]
    private static partial Regex OfAtoms();

    [GeneratedRegex("([ ()])")]
    private static partial Regex Separators();

    /// <summary>As in B:ALA163A[57]-CA.</summary>
    [GeneratedRegex(
        @"^(?<chain>[^:]+:)?(?<name>(?!chi[1-5]$)[0-9A-Za-z+']*?[A-Za-z+'])"
            + @"(?<number>-?[0-9]+[A-Za-z]?)(?<resid>\[[0-9]+\])?(?<atom>-.+)?$"
    )]
    private static partial Regex Label();
}
