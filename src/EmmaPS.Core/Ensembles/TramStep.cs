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
    /// <summary>A rough solution serves, since the next Newton step corrects what this one leaves.</summary>
    private const double LinearTolerance = 1e-3;

    /// <summary>Limits MINRES within one Newton step.</summary>
    private const int LinearIterations = 20_000;

    public static TramStep From(TramEquations equations, RunContext run)
    {
        var links = new TramLinks(equations);
        var overlaps = OverlapsByState(equations, run);
        var blocks = run.Map("Eliminating", overlaps.Length, state => new TramBlock(
            equations,
            links,
            equations.FirstNodes[state],
            overlaps[state]
        ));
        var (energies, changeOfV) = Solve(links, blocks, run);

        // Only differences of free energies matter, so the step keeps their mean.
        double mean = energies.Average();
        for (int node = 0; node < energies.Length; node++)
            energies[node] -= mean;

        double[] changeOfR = [.. blocks.SelectMany(block => block.ChangeOfR(energies))];
        double residual = blocks.Max(block => block.Residual);
        return new TramStep(energies, changeOfV, changeOfR, residual);
    }

    /// <summary>Q = Σ p pᵀ over the frames of each state.</summary>
    private static DenseMatrix[] OverlapsByState(TramEquations equations, RunContext run)
    {
        var mixtures = equations.Mixtures();
        var overlaps = Array.ConvertAll(mixtures, mixture => new DenseMatrix(
            mixture.Biases.Length,
            mixture.Biases.Length
        ));
        equations.Frames.Overlaps(
            state => mixtures[state],
            (state, part) => VectorMath.AddScaled(overlaps[state].Values, 1, part.Values),
            run
        );
        return overlaps;
    }

    /// <summary>
    /// With C the curvature of the blocks, and L and Q those of the links, solves C δf + L (δf + d) = the blocks' right
    /// side and L δf − (Q + stiffness) d = −(ŵ − w + μ). A vector holds δf of all nodes, then their d.
    /// </summary>
    private static (double[] Energies, double[] ChangeOfV) Solve(TramLinks links, TramBlock[] blocks, RunContext run)
    {
        var curvature = BlockDiagonal(blocks.Select(block => block.Curvature));
        var preconditioner = BlockDiagonal(blocks.Select(block => block.Preconditioner));
        int size = curvature.Size;

        double[] Multiply(double[] x)
        {
            // δf + d, which L acts on in both equations.
            double[] both = x[..size];
            VectorMath.AddScaled(both, 1, x.AsSpan(size));
            var image = new double[2 * size];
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
            preconditioner.Multiply(x, image.AsSpan(0, size));
            for (int node = 0; node < size; node++)
                image[size + node] = x[size + node] / links.Pivots[node];
            return image;
        }

        double[] right = [.. blocks.SelectMany(block => block.RightSide), .. links.Errors.Select(error => -error)];
        double[] solved = MinimalResidual.Solve(Multiply, Precondition, right, LinearTolerance, LinearIterations, run);
        return (solved[..size], solved[size..]);
    }

    /// <summary>Each block is averaged with its transpose, since MINRES needs a symmetric matrix.</summary>
    private static SparseMatrix BlockDiagonal(IEnumerable<Matrix<double>> blocks)
    {
        List<int> starts = [0];
        List<int> columns = [];
        List<double> values = [];
        foreach (var block in blocks)
        {
            int first = starts.Count - 1;
            var symmetric = (block + block.Transpose()) / 2;
            values.AddRange(symmetric.ToRowMajorArray());
            for (int row = 0; row < block.RowCount; row++)
            {
                columns.AddRange(Enumerable.Range(first, block.ColumnCount));
                starts.Add(columns.Count);
            }
        }

        return new SparseMatrix([.. starts], [.. columns], [.. values]);
    }
}
