using System.Runtime.CompilerServices;
using static EmmaPS.VectorMath;

namespace EmmaPS;

/// <summary>
/// Reduces a symmetric matrix A to the tridiagonal B A Bᵀ by reflections I − u uᵀ with |u|² = 2, from the last row up.
/// Every inner loop runs along a row.
/// </summary>
internal sealed class HouseholderReduction
{
    /// <summary>
    /// The square of a length that is nothing beside entries of order one, and still far from underflow.
    /// </summary>
    private const double NegligibleSquare = 1e-200;

    private const int RowsPerTask = 16;

    /// <summary>Left of the diagonal, row i ends up holding the u that cleared it.</summary>
    private readonly DenseMatrix work;

    /// <summary>
    /// Takes the lower triangle times <paramref name="scale"/>, which brings the largest entry to order one.
    /// </summary>
    public HouseholderReduction(DenseMatrix matrix, double scale, RunContext run)
    {
        int size = matrix.RowCount;
        work = new DenseMatrix(size, size);
        AddScaled(work.Values, scale, matrix.Values);
        OffDiagonal = new double[size];
        var scratch = new double[size];
        for (int row = size - 1; row > 0; row--)
        {
            run.ThrowIfCancelled();
            var u = work.Row(row)[..row];
            double last = u[^1];
            double rest = Dot(u[..^1], u[..^1]);
            if (rest < NegligibleSquare)
            {
                OffDiagonal[row - 1] = last;
                u.Clear();
                continue;
            }

            double length = Math.CopySign(Math.Sqrt(rest + last * last), last);
            OffDiagonal[row - 1] = -length;
            u[^1] += length;
            Scale(u, 1 / Math.Sqrt(length * u[^1]));
            Reflect(u, scratch.AsSpan(0, row));
        }

        Diagonal = work.Diagonal();
    }

    public double[] Diagonal { get; }

    /// <summary>Entry i couples i and i + 1; the last is zero.</summary>
    public double[] OffDiagonal { get; }

    /// <summary>
    /// B = H₁ H₂ …, where Hᵢ cleared row i. Each row of the identity passes through the reflections on its own.
    /// </summary>
    public DenseMatrix Basis(RunContext run)
    {
        int size = work.RowCount;
        var basis = DenseMatrix.Identity(size);
        run.For((size + RowsPerTask - 1) / RowsPerTask, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (task) =>
        {
            int first = task * RowsPerTask;
            int end = Math.Min(size, first + RowsPerTask);
            for (int reflection = first + 1; reflection < size; reflection++)
            {
                var u = work.Row(reflection)[..reflection];
                for (int row = first; row < Math.Min(end, reflection); row++)
                {
                    var target = basis.Row(row)[..reflection];
                    AddScaled(target, -Dot(u, target), u);
                }
            }
        });
        return basis;
    }

    /// <summary>On the leading block, A ← A − u wᵀ − w uᵀ with w = A u − (uᵀ A u / 2) u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(ReadOnlySpan<double> u, Span<double> w)
    {
        for (int row = 0; row < u.Length; row++)
        {
            var lower = work.Row(row)[..(row + 1)];
            w[row] = Dot(lower, u[..(row + 1)]);
            AddScaled(w, u[row], lower[..row]);
        }

        AddScaled(w, -Dot(u, w) / 2, u);
        for (int row = u.Length - 1; row >= 0; row--)
        {
            var lower = work.Row(row)[..(row + 1)];
            AddScaled(lower, -u[row], w[..(row + 1)]);
            AddScaled(lower, -w[row], u[..(row + 1)]);
        }
    }
}
