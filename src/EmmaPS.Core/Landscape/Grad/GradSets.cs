using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// Metastable sets whose borders were refined by GRAD. Their model has the states that a new border cuts split along
/// it.
/// </summary>
public sealed class GradSets : MetastableSets
{
    /// <param name="crisp">
    /// The set of each state of <paramref name="model"/>, numbered as in <paramref name="lattice"/>.
    /// </param>
    /// <param name="options">With the seed and the smoothing window that were used.</param>
    internal GradSets(
        MarkovModel model,
        int[] crisp,
        MetastableSets initial,
        GradOptions options,
        GradLattice lattice,
        IEnumerable<GradStep> history,
        bool converged
    )
        : base(
            model,
            DenseMatrix.Create(crisp.Length, initial.SetCount, (state, set) => crisp[state] == set ? 1 : 0),
            crisp,
            LumpingMethod.Grad,
            initial.GivenNames
        )
    {
        InitialSets = initial;
        Options = options;
        History = history.ToArray().AsReadOnly();
        Converged = converged;

        // The new populations may put the sets in another order.
        int[] number = [.. Enumerable.Range(0, SetCount).Select(set => SetOf[Array.IndexOf(crisp, set)])];
        Lattice = lattice with
        {
            InitialSets = [.. lattice.InitialSets.Select(set => number[set])],
            Sets = [.. lattice.Sets.Select(set => number[set])],
        };
    }

    /// <summary>The sets that were refined.</summary>
    public MetastableSets InitialSets { get; }

    /// <summary>The two coordinates of the lattice.</summary>
    public ReadOnlyCollection<string> ColumnNames => new([Lattice.X.Name, Lattice.Y.Name]);

    /// <summary>The trace of the symmetrized transition matrix between the sets.</summary>
    public double Metastability => History[^1].Metastability;

    /// <summary>The rows of Get-GradHistory.</summary>
    public ReadOnlyCollection<GradStep> History { get; }

    public int Seed => Options.Seed!.Value;

    public bool Converged { get; }

    internal GradOptions Options { get; }

    internal GradLattice Lattice { get; }
}
