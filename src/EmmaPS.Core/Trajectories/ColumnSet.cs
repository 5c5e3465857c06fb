using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// The names and units of a trajectory's columns. They are made on demand, since there can be millions.
/// </summary>
internal sealed class ColumnSet(int count, Func<int, string> name, Func<int, string>? unit = null, bool isNamed = true)
{
    public const string Nanometres = "nm";

    /// <summary>Marks a column as an angle, periodic in 2π.</summary>
    public const string Radians = "rad";

    /// <summary>The names of the three columns of an atom.</summary>
    public const string Axes = "xyz";

    // One object per size, so that thousands of files compare and save their columns at no cost.
    private static readonly ConcurrentDictionary<int, ColumnSet> NumberedSets = [];
    private static readonly ConcurrentDictionary<int, ColumnSet> CoordinateSets = [];

    public int Count => count;

    /// <summary>False if the names only number the columns.</summary>
    public bool IsNamed => isNamed;

    public ReadOnlyCollection<string> Names => field ??= new(new ComputedList<string>(count, name));

    /// <summary>Set if the columns are x, y and z of these atoms, and named after them.</summary>
    public Atom[]? Atoms { get; init; }

    public static ColumnSet Of(IReadOnlyList<string> names, IReadOnlyList<string>? units = null) =>
        new(names.Count, column => names[column], units is null ? null : column => units[column]);

    /// <summary>Column1, Column2, and so on.</summary>
    public static ColumnSet Numbered(int count) =>
        NumberedSets.GetOrAdd(count, size => new(size, column => $"Column{column + 1}", isNamed: false));

    /// <summary>x0, y0, z0, x1, and so on, for atoms with no topology.</summary>
    public static ColumnSet Coordinates(int atomCount) =>
        CoordinateSets.GetOrAdd(atomCount, size =>
            new(3 * size, column => $"{Axes[column % 3]}{column / 3}", _ => Nanometres, isNamed: false)
        );

    public string NameOf(int column) => name(column);

    /// <summary>Empty if the column has no unit or it is not known.</summary>
    public string UnitOf(int column) => unit?.Invoke(column) ?? "";

    /// <summary>True only if all names are the same. It makes none of them, which would be slow for many atoms.</summary>
    public bool HasAtomsOf(ColumnSet other)
    {
        if (Atoms is not { } own || other.Atoms is not { } others || own.Length != others.Length)
            return false;
        for (int i = 0; i < own.Length; i++)
        {
            if (!own[i].HasLabelOf(others[i]))
                return false;
        }

        return true;
    }

    /// <summary>The position of the column with this name, in any letter case.</summary>
    public int IndexOf(string columnName)
    {
        int position = Names.IndexOf(columnName);
        if (position < 0)
            position = Names.ToList().FindIndex(other => other.Equals(columnName, StringComparison.OrdinalIgnoreCase));
        return position >= 0
            ? position
            : throw EmmaException.NotFound(
                "ColumnNotFound",
                $"There is no column '{columnName}'. The columns are {Phrase.List(Names)}."
            );
    }

    /// <summary>
    /// As <see cref="RequireSame"/>, but the columns of a mutant or of another protonation state pass. Whoever has a
    /// <see cref="RunContext"/> then calls <see cref="ResidueVariants.Warn"/>.
    /// </summary>
    public void RequireCorresponding(string owner, ColumnSet other, string otherOwner)
    {
        if (ResidueVariants.Between(this, other) is not null)
            return;

        // The message names a column that differs by more than a residue's name, if there is one.
        HashSet<string> variants = [];
        RequireAlike(owner, other, otherOwner, (first, second) => ResidueVariants.Correspond(first, second, variants));
        RequireSame(owner, other, otherOwner);
    }

    /// <summary>Refuses columns of another number or, where both sides are named, of other names.</summary>
    public void RequireSame(string owner, ColumnSet other, string otherOwner) =>
        RequireAlike(owner, other, otherOwner, string.Equals);

    private void RequireAlike(string owner, ColumnSet other, string otherOwner, Func<string, string, bool> areAlike)
    {
        if (count != other.Count)
        {
            throw EmmaException.Input(
                "ColumnMismatch",
                $"There are {Phrase.Count(count, "column")} in {owner}, but {other.Count:N0} in {otherOwner}. "
                    + "Both need the same atoms or features."
            );
        }

        if (ReferenceEquals(this, other) || !isNamed || !other.IsNamed)
            return;
        for (int column = 0; column < count; column++)
        {
            if (!areAlike(NameOf(column), other.NameOf(column)))
            {
                throw EmmaException.Input(
                    "ColumnMismatch",
                    $"Column {column + 1} is '{NameOf(column)}' in {owner}, "
                        + $"but '{other.NameOf(column)}' in {otherOwner}. "
                        + "Both need the same features in the same order."
                );
            }
        }
    }
}
