using System.Numerics;

namespace EmmaPS;

/// <summary>Overwrites the result with A x.</summary>
internal delegate void MatrixAction(double[] x, double[] result);

/// <summary>
/// Finds the invariant subspace of the leading eigenvalues of a large matrix by Arnoldi's method with thick restarts
/// (Stewart 2002). For a symmetric matrix this is the Lanczos method with full reorthogonalization.
/// </summary>
/// <param name="known">A unit eigenvector that is left out of the search.</param>
internal sealed class KrylovSchur(double[] known, bool symmetric, RunContext run)
{
    /// <summary>The residual |A x − λ x| at which a unit vector x counts as an eigenvector, for |λ| up to 1.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>If no more than this share of A v is new, the vectors already span an invariant subspace.</summary>
    private const double Breakdown = 1e-14;

    /// <summary>A pass of Gram-Schmidt that keeps this share of the norm, about 1/√2, needs no repeat.</summary>
    private const double SafeShare = 0.7;

    /// <summary>
    /// A Ritz value this much closer to an eigenvalue than to the floor shows that nothing hides above the floor.
    /// </summary>
    private const double Clearance = 1e-3;

    /// <summary>
    /// The sampling noise of a nearly reversible matrix seldom gives a slow mode a larger imaginary part.
    /// </summary>
    private const double ClearlyComplex = 0.05;

    /// <summary>
    /// After one pass, an outer eigenvalue has a Ritz value this near, however large its residual is.
    /// </summary>
    private const double FarthestMove = 0.15;

    private readonly List<double[]> locked = [known];
    private readonly List<double> merits = [];
    private readonly Stack<double[]> spare = [];
    private readonly RandomStream random = new(0);

    /// <summary>An orthonormal basis of what has been found.</summary>
    public IReadOnlyList<double[]> Basis => locked[1..];

    /// <summary>
    /// The search space holds this many vectors beyond twice the wanted ones. More of them part a crowd.
    /// </summary>
    public int SpareVectors { get; set; } = 24;

    /// <summary>The merit of the last wanted Ritz value, also after a search that has not converged.</summary>
    public double LastMerit { get; private set; }

    public double[] Known => locked[0];

    /// <summary>
    /// Whether a complex Ritz value was left unconverged, within reach of the eigenvalues that were found.
    /// </summary>
    public bool MayHaveMissedPair { get; private set; }

    /// <summary>The smallest matrix for which the search for <paramref name="count"/> eigenvalues has room.</summary>
    public static int MinimumSize(int count) => 6 * count + 60;

    /// <summary>
    /// Extends <see cref="Basis"/> until it holds the <paramref name="count"/> eigenvalues of highest merit, counting
    /// those of earlier calls. False if that takes more than <paramref name="restarts"/> restarts.
    /// </summary>
    public bool Search(MatrixAction map, Func<Complex, double> merit, int count, int restarts)
    {
        // One start vector sees a multiple eigenvalue only once, so the search repeats until a fresh start finds
        // nothing better.
        while (true)
        {
            double floor =
                merits.Count < count ? double.NegativeInfinity : merits.OrderDescending().ElementAt(count - 1);
            int missing = Math.Max(1, count - merits.Count);
            var found = Iterate(map, merit, missing, floor, restarts);
            if (found is null)
                return false;
            if (found.Count == 0)
                return true;
            Lock(found, merit);
        }
    }

    /// <summary>
    /// Extends <see cref="Basis"/> by every eigenvalue of a merit above the floor. False if that fails.
    /// </summary>
    public bool SearchAbove(MatrixAction map, Func<Complex, double> merit, double floor, int restarts)
    {
        while (locked.Count + SpareVectors + MinimumSize(1) <= known.Length)
        {
            var found = Iterate(map, merit, 1, floor, restarts);
            if (found is null)
                return false;
            if (found.Count == 0)
                return true;
            Lock(found, merit);
        }

        return false;
    }

    /// <summary>
    /// Replaces the merits of what has been found, before a search on another function of the matrix.
    /// </summary>
    public void Rescore(IEnumerable<double> newMerits)
    {
        merits.Clear();
        merits.AddRange(newMerits);
    }

    private void Lock(List<EigenMode> found, Func<Complex, double> merit)
    {
        locked.AddRange(VectorMath.Orthonormalize(found.SelectMany(mode => mode.Parts)));
        merits.AddRange(found.SelectMany(mode => mode.Parts.Select(_ => merit(mode.Value))));
    }

    /// <summary>The converged modes above the floor, in the complement of the locked vectors.</summary>
    private List<EigenMode>? Iterate(
        MatrixAction map,
        Func<Complex, double> merit,
        int count,
        double floor,
        int restarts
    )
    {
        // Invariant: A V = V H + v bᵀ, where v is the last of the vectors and b the last row of the projection.
        int size = 2 * count + SpareVectors;
        List<double[]> vectors = [FreshDirection([])];
        var projection = new DenseMatrix(size + 1, size);
        for (int restart = 0; restart <= restarts; restart++)
        {
            while (vectors.Count <= size)
                Extend(map, vectors, projection);
            var square = new DenseMatrix(size, size, projection.Values[..(size * size)]);
            double[] coupling = projection.Row(size).ToArray();
            var modes = EigenMode.Of(square, symmetric);
            var wanted = EigenMode.Best(modes, merit, count);
            LastMerit = merit(wanted[^1].Value);
            if (wanted.All(mode => IsSettled(mode, coupling, floor - merit(mode.Value))))
            {
                bool MayReachFloor(EigenMode mode) =>
                    merit(mode.Value) + Math.Min(Residual(mode, coupling), FarthestMove) > floor;
                MayHaveMissedPair = modes.Any(mode => mode.Value.Imaginary > ClearlyComplex && MayReachFloor(mode));
                var aboveFloor = wanted.Where(mode => merit(mode.Value) > floor + 10 * Precision(mode));
                return [.. aboveFloor.Select(mode => mode.Lift(vectors))];
            }

            var keptModes = EigenMode.Best(modes, merit, count + (size - count) / 3);
            projection = Restart(vectors, keptModes, square, coupling);
        }

        return null;
    }

    /// <summary>Shrinks the vectors to the span of the modes and v, and returns the projection of A on them.</summary>
    private DenseMatrix Restart(List<double[]> vectors, List<EigenMode> modes, DenseMatrix square, double[] coupling)
    {
        int size = square.RowCount;
        var kept = VectorMath.Orthonormalize(modes.SelectMany(mode => mode.Parts));
        var rotation = DenseMatrix.FromRows(kept);
        var reduced = rotation.Multiply(square).Multiply(rotation.Transpose());
        VectorMath.CombineInPlace(vectors, kept, run);
        foreach (double[] unused in vectors[kept.Count..size])
            spare.Push(unused);
        vectors.RemoveRange(kept.Count, size - kept.Count);

        var projection = new DenseMatrix(size + 1, size);
        for (int i = 0; i < kept.Count; i++)
        {
            reduced.Row(i).CopyTo(projection.Row(i));
            projection[kept.Count, i] = VectorMath.Dot(coupling, kept[i]);
        }

        return projection;
    }

    /// <summary>Whether a mode has converged, or lies clearly below the floor.</summary>
    private static bool IsSettled(EigenMode mode, double[] coupling, double depthBelowFloor) =>
        Residual(mode, coupling) <= Math.Max(Precision(mode), Clearance * depthBelowFloor);

    private static double Precision(EigenMode mode) => Tolerance * Math.Max(1, mode.Value.Magnitude);

    /// <summary>|A V y − λ V y| / |y| = |bᵀ y| / |y|, for the mode's vector y.</summary>
    private static double Residual(EigenMode mode, double[] coupling)
    {
        double squaredResidual = mode.Parts.Sum(part => Math.Pow(VectorMath.Dot(coupling, part), 2));
        double squaredLength = mode.Parts.Sum(part => VectorMath.Dot(part, part));
        return Math.Sqrt(squaredResidual / squaredLength);
    }

    private void Extend(MatrixAction map, List<double[]> vectors, DenseMatrix projection)
    {
        run.ThrowIfCancelled();
        int column = vectors.Count - 1;
        double[] next = spare.TryPop(out var unused) ? unused : new double[known.Length];
        map(vectors[column], next);
        double scale = Math.Max(1, VectorMath.Norm(next));
        var overlaps = new double[vectors.Count];
        double norm = Orthogonalize(next, vectors, overlaps);
        for (int row = 0; row <= column; row++)
            projection[row, column] = overlaps[row];
        if (norm <= Breakdown * scale)
        {
            vectors.Add(FreshDirection(vectors));
            return;
        }

        projection[column + 1, column] = norm;
        VectorMath.Scale(next, 1 / norm);
        vectors.Add(next);
    }

    private double[] FreshDirection(List<double[]> vectors)
    {
        double[] direction = [.. known.Select(_ => random.NextDouble() - 0.5)];
        double norm = Orthogonalize(direction, vectors, new double[vectors.Count]);
        VectorMath.Scale(direction, 1 / norm);
        return direction;
    }

    /// <summary>
    /// Gram-Schmidt, repeated while a pass still cancels much (Daniel et al. 1976). Returns the norm that is left.
    /// </summary>
    private double Orthogonalize(double[] vector, List<double[]> vectors, double[] overlaps)
    {
        // The newest two vectors carry nearly all the overlap; with them removed first, one full pass is usually
        // enough.
        for (int i = Math.Max(0, vectors.Count - 2); i < vectors.Count; i++)
            overlaps[i] += Remove(vector, vectors[i]);
        double norm = VectorMath.Norm(vector);
        for (int pass = 0; pass < 4; pass++)
        {
            foreach (double[] done in locked)
                Remove(vector, done);
            for (int i = 0; i < vectors.Count; i++)
                overlaps[i] += Remove(vector, vectors[i]);
            double before = norm;
            norm = VectorMath.Norm(vector);
            if (norm > SafeShare * before)
                break;
        }

        return norm;
    }

    private static double Remove(double[] vector, double[] unit)
    {
        double overlap = VectorMath.Dot(unit, vector);
        VectorMath.AddScaled(vector, -overlap, unit);
        return overlap;
    }
}
