namespace EmmaPS;

/// <summary>
/// The eigenproblem of a symmetric tridiagonal matrix by Cuppen's method (1981). The matrix is two halves and a term
/// of rank one, so a <see cref="SecularEquation"/> and a matrix product join the eigenvectors of the halves.
/// </summary>
internal sealed class DivideAndConquer
{
    /// <summary>Up to this size, <see cref="ImplicitQl"/> is faster.</summary>
    private const int LargestUndivided = 32;

    /// <summary>An entry below this share of the largest is rounding: two units in the last place.</summary>
    private const double Rounding = 2.0 / (1L << 52);

    private readonly double[] values;
    private readonly double[] couplings;
    private readonly double negligible;
    private readonly RunContext run;

    /// <summary>The eigenvectors of each solved part, as the rows of a square on the diagonal.</summary>
    private readonly DenseMatrix vectors;

    private readonly DenseMatrix gathered;
    private readonly DenseMatrix mixing;

    private DivideAndConquer(double[] diagonal, double[] offDiagonal, SpareMatrices spares, RunContext run)
    {
        int size = diagonal.Length;
        values = [.. diagonal];
        couplings = offDiagonal;
        this.run = run;
        double largest = 0;
        for (int i = 0; i < size; i++)
            largest = Math.Max(largest, Math.Max(Math.Abs(diagonal[i]), Math.Abs(offDiagonal[i])));
        negligible = Rounding * largest;
        vectors = spares.Take(size, size);
        gathered = spares.Take(size, size);
        mixing = spares.Take(size, size);
    }

    /// <summary>Where a vector is not zero. In this order, the zeros form blocks that the product skips.</summary>
    private enum Support
    {
        FirstHalf,
        Both,
        SecondHalf,
    }

    /// <summary>The eigenvalues, largest first, and their unit eigenvectors as rows.</summary>
    public static SymmetricEigen Diagonalize(
        double[] diagonal,
        double[] offDiagonal,
        SpareMatrices spares,
        RunContext run
    )
    {
        var solver = new DivideAndConquer(diagonal, offDiagonal, spares, run);
        solver.Solve(0, diagonal.Length);
        int[] order = [.. Enumerable.Range(0, diagonal.Length).OrderByDescending(i => solver.values[i])];
        solver.gathered.ForEachRow(run, i => solver.vectors.Row(order[i]).CopyTo(solver.gathered.Row(i)));
        spares.Give(solver.vectors);
        spares.Give(solver.mixing);
        return new SymmetricEigen(Array.ConvertAll(order, i => solver.values[i]), solver.gathered);
    }

    private void Solve(int first, int size)
    {
        run.ThrowIfCancelled();
        var square = ((MatrixBlock)vectors).Square(first, size);
        if (size <= LargestUndivided)
        {
            var basis = DenseMatrix.Identity(size);
            double[] inner = couplings[first..(first + size)];
            if (size > 0)
                inner[^1] = 0;
            ImplicitQl.Diagonalize(values[first..(first + size)], inner, basis, negligible / 2).CopyTo(values, first);
            ((MatrixBlock)basis).CopyTo(square);
            return;
        }

        // With the coupling β at the cut, the term of rank one is |β| v vᵀ, and v is 1 and sign β on its two sides.
        int half = size / 2;
        double coupling = couplings[first + half - 1];
        values[first + half - 1] -= Math.Abs(coupling);
        values[first + half] -= Math.Abs(coupling);
        Solve(first, half);
        Solve(first + half, size - half);

        // v in the eigenvectors of the halves, scaled to length 1.
        var z = new double[size];
        for (int i = 0; i < size; i++)
            z[i] = (square[i, half - 1] + Math.CopySign(1, coupling) * square[i, half]) / Math.Sqrt(2);
        double[] joined = values[first..(first + size)];
        Join(square, joined, z, 2 * Math.Abs(coupling));
        joined.CopyTo(values, first);
    }

    /// <summary>Turns the rows and d into the eigenvectors and eigenvalues of diag(d) + ρ z zᵀ.</summary>
    private void Join(MatrixBlock rows, double[] d, double[] z, double strength)
    {
        int size = d.Length;
        var supports = new Support[size];
        supports.AsSpan(size / 2).Fill(Support.SecondHalf);
        int[] coupled = Deflate(rows, d, z, strength, supports);
        int count = coupled.Length;
        var equation = new SecularEquation(
            Array.ConvertAll(coupled, i => d[i]),
            Array.ConvertAll(coupled, i => z[i]),
            strength,
            run
        );

        int[] order = [.. Enumerable.Range(0, count).OrderBy(pole => (int)supports[coupled[pole]])];
        int[] sources = [.. order.Select(pole => coupled[pole]), .. Enumerable.Range(0, size).Except(coupled)];
        var old = new MatrixBlock(gathered.Values, 0, size, size, size);
        var weights = new MatrixBlock(mixing.Values, 0, count, count, count);
        double[] oldValues = [.. d];
        run.For(size, equation.IsLarge, i => rows.Row(sources[i]).CopyTo(old.Row(i)));
        run.For(size, equation.IsLarge, i =>
        {
            if (i < count)
            {
                d[i] = equation.Eigenvalue(i);
                equation.WriteEigenvector(i, order, weights.Row(i));
                rows.Row(i).Clear();
            }
            else
            {
                d[i] = oldValues[sources[i]];
                old.Row(i).CopyTo(rows.Row(i));
            }
        });
        BlockProduct.Add(rows.Rows(0, count), 1, weights, old.Rows(0, count), run);
    }

    /// <summary>
    /// The rows that the term of rank one changes, by rising d. A row with a negligible z stays an eigenvector. So
    /// does one of two rows with nearly the same d, after a rotation has given all their z to the other.
    /// </summary>
    private int[] Deflate(MatrixBlock rows, double[] d, double[] z, double strength, Support[] supports)
    {
        List<int> coupled = [];
        foreach (int i in Enumerable.Range(0, d.Length).OrderBy(i => d[i]))
        {
            if (strength * Math.Abs(z[i]) <= negligible)
                continue;
            if (coupled.Count > 0)
            {
                int previous = coupled[^1];
                double length = Math.Sqrt(z[i] * z[i] + z[previous] * z[previous]);
                double cosine = z[i] / length;
                double sine = z[previous] / length;
                double gap = d[i] - d[previous];
                if (Math.Abs(gap * cosine * sine) <= negligible)
                {
                    ImplicitQl.Rotate(rows.Row(previous), rows.Row(i), cosine, sine);
                    d[previous] += gap * sine * sine;
                    d[i] -= gap * sine * sine;
                    z[i] = length;
                    if (supports[i] != supports[previous])
                        supports[i] = Support.Both;
                    coupled.RemoveAt(coupled.Count - 1);
                }
            }

            coupled.Add(i);
        }

        return [.. coupled];
    }
}
