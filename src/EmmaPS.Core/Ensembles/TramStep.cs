using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// One Newton step for <see cref="TramEquations"/>. Transitions are shared out between their two ends, and frames
/// between the ensembles of their state. For either, with shares p, expected counts ŵ = Σ p, Q = Σ p pᵀ and L = diag(ŵ)
/// − Q, the relative change d of the multipliers obeys (Q + stiffness) d = L δf + ŵ − w + μ; and Σ (ŵ + L (δf + d)) = M
/// over both. R is eliminated state by state, and MINRES solves for δf and v.
/// </summary>
/// <param name="Energies">δf.</param>
/// <param name="V">Relative changes, as in <paramref name="R"/>.</param>
/// <param name="Residual">The largest relative error of an equation before the step.</param>
internal sealed record TramStep(double[] Energies, double[] V, double[] R, double Residual)
{
    private const double LinearTolerance = 1e-3;
    private const int LinearIterations = 20_000;

    public static TramStep From(TramEquations equations, RunContext run)
    {
        var links = new Links(equations);
        var mixtures = equations.Mixtures();
        DenseMatrix[] overlaps =
        [
            .. mixtures.Select(mixture => new DenseMatrix(mixture.Biases.Length, mixture.Biases.Length)),
        ];
        equations.Frames.Overlaps(
            state => mixtures[state],
            (state, part) => VectorMath.AddScaled(overlaps[state].Values, 1, part.Values),
            run
        );
        var blocks = run.Map("Eliminating", overlaps.Length, state => new Block(
            equations,
            links,
            equations.FirstNodes[state],
            overlaps[state]
        ));
        SparseMatrix curvature = BlockDiagonal(blocks.Select(block => block.Curvature)),
            inverse = BlockDiagonal(blocks.Select(block => block.Preconditioner));
        int size = curvature.Size;

        double[] Multiply(double[] x)
        {
            double[] both = x[..size],
                image = new double[2 * size];
            VectorMath.AddScaled(both, 1, x.AsSpan(size));
            double[] inflow = links.Weights.Multiply(both);
            curvature.Multiply(x, image.AsSpan(0, size));
            for (int node = 0; node < size; node++)
            {
                double moved = links.Degrees[node] * both[node] - inflow[node];
                image[node] += moved;
                image[size + node] = moved - links.Diagonal[node] * x[size + node];
            }

            return image;
        }

        double[] Precondition(double[] x)
        {
            var image = new double[2 * size];
            inverse.Multiply(x, image.AsSpan(0, size));
            for (int node = 0; node < size; node++)
                image[size + node] = x[size + node] / links.Pivots[node];
            return image;
        }

        double[] right = [.. blocks.SelectMany(block => block.RightSide), .. links.Errors.Select(error => -error)];
        double[] solved = MinimalResidual.Solve(Multiply, Precondition, right, LinearTolerance, LinearIterations, run);
        double mean = solved[..size].Average();
        double[] energies = [.. solved[..size].Select(value => value - mean)];
        return new TramStep(
            energies,
            solved[size..],
            [.. blocks.SelectMany(block => block.ChangeOfR(energies))],
            blocks.Max(block => block.Residual)
        );
    }

    private static SparseMatrix BlockDiagonal(IEnumerable<Matrix<double>> blocks)
    {
        List<int> starts = [0],
            columns = [];
        List<double> values = [];
        foreach (var block in blocks)
        {
            int first = starts.Count - 1;
            values.AddRange(((block + block.Transpose()) / 2).ToRowMajorArray());
            for (int row = 0; row < block.RowCount; row++)
            {
                columns.AddRange(Enumerable.Range(first, block.ColumnCount));
                starts.Add(columns.Count);
            }
        }

        return new SparseMatrix([.. starts], [.. columns], [.. values]);
    }

    /// <summary>
    /// The part of the transitions: L = diag(Degrees) − Weights, and Q + stiffness = diag(Diagonal) − L.
    /// </summary>
    private sealed class Links
    {
        public Links(TramEquations equations)
        {
            double[] f = equations.Energies,
                v = equations.V.Values;
            double Share(int i, int j) => 1 / (1 + Math.Exp(f[j] - f[i]) * (v[j] / v[i]));
            var shared = equations.Pairs.Map((i, j, pair) => pair * Share(i, j));
            Weights = shared.Map((i, j, count) => i == j ? 0 : count * Share(j, i));
            (Expected, Degrees) = (shared.RowSums(), Weights.RowSums());
            Errors = [.. Expected.Select((expected, node) => expected - v[node] + equations.Barrier)];
            Diagonal = [.. Expected.Select((expected, node) => expected + equations.V.Stiffness(node))];
            Pivots =
            [
                .. Diagonal.Select((value, node) => Math.Max(value - Degrees[node], equations.V.Stiffness(node))),
            ];
            Curvatures =
            [
                .. Weights
                    .Map((_, j, weight) => weight * weight / Pivots[j])
                    .RowSums()
                    .Select((sum, node) => sum + Degrees[node] * (1 + Degrees[node] / Pivots[node])),
            ];
        }

        public SparseMatrix Weights { get; }

        public double[] Degrees { get; }

        public double[] Diagonal { get; }

        public double[] Expected { get; }

        /// <summary>ŵ − w + μ.</summary>
        public double[] Errors { get; }

        /// <summary>The diagonal D of Q + stiffness.</summary>
        public double[] Pivots { get; }

        /// <summary>The diagonal of L + L D⁻¹ L, which estimates the curvature along f.</summary>
        public double[] Curvatures { get; }
    }

    /// <summary>The part of one state's frames, with R eliminated.</summary>
    private sealed class Block
    {
        private readonly int first;
        private readonly Matrix<double> response;
        private readonly Vector<double> offset;

        public Block(TramEquations equations, Links links, int first, DenseMatrix overlap)
        {
            this.first = first;
            Vector<double> PerNode(Func<int, double> value) =>
                Vector<double>.Build.Dense(overlap.RowCount, i => value(first + i));
            static Matrix<double> Diagonal(Vector<double> values) => Matrix<double>.Build.DenseOfDiagonalVector(values);
            var products = Matrix<double>.Build.DenseOfRowMajor(overlap.RowCount, overlap.RowCount, overlap.Values);
            var between = products - Diagonal(products.Diagonal());
            var laplacian = Diagonal(between.RowSums()) - between;
            Vector<double> expected = products.RowSums(),
                totals = PerNode(node => equations.Totals[node]);
            var errors = expected - PerNode(node => equations.R.Values[node] - equations.Barrier);
            var imbalance = totals - expected - PerNode(node => links.Expected[node]);
            var factors = (products + Diagonal(PerNode(equations.R.Stiffness))).LU();
            (response, offset) = (factors.Solve(laplacian), factors.Solve(errors));
            RightSide = imbalance - laplacian * offset;

            // The small diagonals hold free energies that the data do not, and keep the inverse definite under
            // rounding.
            Curvature = laplacian + laplacian * response + Diagonal(1e-13 * totals + 1e-3 * equations.Barrier);
            Preconditioner = (Curvature + Diagonal(PerNode(node => links.Curvatures[node]) + 1e-8 * totals)).Inverse();
            Residual = new[] { imbalance, errors, PerNode(node => links.Errors[node]) }.Max(error =>
                error.PointwiseDivide(totals).AbsoluteMaximum()
            );
        }

        public Matrix<double> Curvature { get; }

        public Matrix<double> Preconditioner { get; }

        public Vector<double> RightSide { get; }

        public double Residual { get; }

        public Vector<double> ChangeOfR(double[] energies) =>
            response * Vector<double>.Build.Dense(energies[first..(first + offset.Count)]) + offset;
    }
}
