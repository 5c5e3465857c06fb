using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Calibration;

/// <summary>One direction of a lattice: equal cells between two walls.</summary>
internal readonly record struct Extent(double Low, double High, int CellCount)
{
    /// <summary>The second direction of a lattice that has only one.</summary>
    public static Extent None { get; } = new(0, 0, 1);

    public double Width => (High - Low) / CellCount;

    public double Middle(int cell) => Low + (cell + 0.5) * Width;
}

/// <summary>
/// Metropolis diffusion on a lattice. A step proposes a move to one of the neighbouring cells, and accepts it with the
/// probability min(1, e^−ΔU). MathNet diagonalizes its matrix, so no exact answer comes from the code under test.
/// </summary>
internal sealed class Lattice
{
    /// <summary>In kT above the lowest cell. Higher cells are walls, which keeps the matrix small.</summary>
    private const double HighestEnergy = 11;

    /// <summary>The chance to propose each neighbour. Below 1/4, it keeps every eigenvalue positive.</summary>
    private const double Proposal = 0.12;

    /// <summary>A process that has decayed to this share within a time is left out of sums over that time.</summary>
    private const double Decayed = 1e-7;

    private readonly double[] eigenvalues;

    /// <summary>One column per process, slowest first, with Σ π ψ² = 1.</summary>
    private readonly Matrix<double> modes;

    /// <param name="energy">U(x, y) in kT.</param>
    public Lattice(Func<double, double, double> energy, Extent x, Extent y)
    {
        var all = (
            from i in Enumerable.Range(0, x.CellCount)
            from j in Enumerable.Range(0, y.CellCount)
            select (I: i, J: j, Energy: energy(x.Middle(i), y.Middle(j)))
        ).ToList();
        double lowest = all.Min(cell => cell.Energy);
        var cells = all.FindAll(cell => cell.Energy - lowest < HighestEnergy);
        Positions = [.. cells.Select(cell => (x.Middle(cell.I), y.Middle(cell.J)))];
        double[] weights = [.. cells.Select(cell => Math.Exp(lowest - cell.Energy))];
        double total = weights.Sum();
        Populations = Array.ConvertAll(weights, weight => weight / total);

        // S = Π^½ P Π^-½ is symmetric, with Proposal · e^(−|ΔU| / 2) between neighbours.
        var symmetric = Matrix<double>.Build.DenseIdentity(cells.Count);
        foreach (var (from, start) in cells.Index())
        {
            foreach (var (to, end) in cells.Index())
            {
                if (Math.Abs(start.I - end.I) + Math.Abs(start.J - end.J) != 1)
                    continue;
                double rise = end.Energy - start.Energy;
                symmetric[from, to] = Proposal * Math.Exp(-Math.Abs(rise) / 2);
                symmetric[from, from] -= Proposal * Math.Min(1, Math.Exp(-rise));
            }
        }

        var solved = symmetric.Evd(Symmetricity.Symmetric);
        int last = cells.Count - 1;
        eigenvalues = [.. solved.EigenValues.Select(value => value.Real).Reverse()];
        modes = Matrix<double>.Build.Dense(cells.Count, cells.Count, (cell, process) =>
            solved.EigenVectors[cell, last - process] / Math.Sqrt(Populations[cell])
        );
    }

    /// <summary>The middle of each cell.</summary>
    public (double X, double Y)[] Positions { get; }

    /// <summary>The Boltzmann weight of each cell.</summary>
    public double[] Populations { get; }

    public int CellCount => Positions.Length;

    /// <summary>t₂, in steps.</summary>
    public double SlowestTimescale => -1 / Math.Log(eigenvalues[1]);

    public double[] SlowestMode => [.. modes.Column(1)];

    /// <summary>The transition matrix over a number of steps: Σₖ λₖⁿ ψₖ(i) ψₖ(j) πⱼ.</summary>
    public Matrix<double> Propagator(long steps)
    {
        var (right, decayedLeft) = Factors(steps);
        return right * decayedLeft;
    }

    /// <summary>
    /// The mean number of looks, one in every so many steps, until a walker is seen in the target. From each cell it is
    /// m = 1 + P (1 − target) m.
    /// </summary>
    /// <param name="source">The chance that a frame of each cell counts as the start.</param>
    /// <param name="target">The chance that it counts as the end.</param>
    public double PassageLooks(double[] source, double[] target, long steps)
    {
        // With P = R L of low rank, m = 1 + R a, where (I − L D R) a = L D 1 and D holds 1 − target.
        var (right, decayedLeft) = Factors(steps);
        var surviving = decayedLeft.MapIndexed((_, cell, value) => value * (1 - target[cell]));
        var system = Matrix<double>.Build.DenseIdentity(right.ColumnCount) - surviving * right;
        var looks = 1 + right * system.Solve(surviving.RowSums());
        return Mean([.. source.Select((share, cell) => share * looks[cell])]) / Mean(source);
    }

    /// <summary>The equilibrium mean of one value per cell.</summary>
    public double Mean(double[] values) => values.Zip(Populations, (value, weight) => value * weight).Sum();

    private (Matrix<double> Right, Matrix<double> DecayedLeft) Factors(long steps)
    {
        double[] decays = [.. eigenvalues.Select(value => Math.Pow(value, steps)).TakeWhile(decay => decay > Decayed)];
        var right = modes.SubMatrix(0, CellCount, 0, decays.Length);
        var left = right.Transpose().MapIndexed((process, cell, value) => decays[process] * value * Populations[cell]);
        return (right, left);
    }
}
