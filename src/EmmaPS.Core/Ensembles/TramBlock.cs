using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>The part of one state's frames in a <see cref="TramStep"/>, with R eliminated.</summary>
internal sealed class TramBlock
{
    /// <summary>
    /// Per count of M: a curvature just above rounding, which holds a free energy that the data do not.
    /// </summary>
    private const double CurvaturePerCount = 1e-13;

    /// <summary>Holds such a free energy more firmly in the first steps, and fades with the barrier μ.</summary>
    private const double CurvaturePerBarrier = 1e-3;

    /// <summary>Per count of M: keeps the preconditioner positive definite under rounding, as MINRES needs.</summary>
    private const double PreconditionerPerCount = 1e-8;

    private readonly int firstNode;

    /// <summary>(Q + stiffness)⁻¹ L.</summary>
    private readonly Matrix<double> response;

    /// <summary>(Q + stiffness)⁻¹ (ŵ − w + μ).</summary>
    private readonly Vector<double> offset;

    /// <param name="overlap">Q = Σ p pᵀ over the state's frames.</param>
    public TramBlock(TramEquations equations, TramLinks links, int firstNode, DenseMatrix overlap)
    {
        this.firstNode = firstNode;
        int size = overlap.RowCount;
        Vector<double> PerNode(Func<int, double> value) => Vector<double>.Build.Dense(size, i => value(firstNode + i));

        // A frame's shares sum to 1, so ŵ is the row sums of Q, and L = diag(ŵ) − Q needs no diagonal entry of Q.
        var products = Matrix<double>.Build.DenseOfRowMajor(size, size, overlap.Values);
        var expected = products.RowSums();
        var between = products - Diagonal(products.Diagonal());
        var laplacian = Diagonal(between.RowSums()) - between;

        // What is still missing from ŵ − w + μ = 0 for R and for v, and from Σ ŵ = M.
        var totals = PerNode(node => equations.Totals[node]);
        var errorsOfR = expected - PerNode(node => equations.R.Values[node] - equations.Barrier);
        var errorsOfV = PerNode(node => links.Errors[node]);
        var imbalance = totals - expected - PerNode(node => links.Expected[node]);
        Vector<double>[] errors = [imbalance, errorsOfR, errorsOfV];
        Residual = errors.Max(error => error.PointwiseDivide(totals).AbsoluteMaximum());

        var stiffness = Diagonal(PerNode(equations.R.Stiffness));
        var factors = (products + stiffness).LU();
        response = factors.Solve(laplacian);
        offset = factors.Solve(errorsOfR);
        RightSide = imbalance - laplacian * offset;

        var anchoring = CurvaturePerCount * totals + CurvaturePerBarrier * equations.Barrier;
        Curvature = laplacian + laplacian * response + Diagonal(anchoring);
        var curvatureOfLinks = PerNode(node => links.Curvatures[node]) + PreconditionerPerCount * totals;
        Preconditioner = (Curvature + Diagonal(curvatureOfLinks)).Inverse();
    }

    /// <summary>C = L + L (Q + stiffness)⁻¹ L, with a small diagonal added.</summary>
    public Matrix<double> Curvature { get; }

    public Matrix<double> Preconditioner { get; }

    public Vector<double> RightSide { get; }

    /// <summary>The largest error of an equation of this state, relative to M.</summary>
    public double Residual { get; }

    /// <summary>d = (Q + stiffness)⁻¹ (L δf + ŵ − w + μ).</summary>
    /// <param name="energies">δf of all nodes.</param>
    public Vector<double> ChangeOfR(double[] energies)
    {
        var own = Vector<double>.Build.Dense(energies[firstNode..(firstNode + offset.Count)]);
        return response * own + offset;
    }

    private static Matrix<double> Diagonal(Vector<double> values) => Matrix<double>.Build.DenseOfDiagonalVector(values);
}
