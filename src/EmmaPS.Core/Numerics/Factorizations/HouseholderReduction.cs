using System.Runtime.CompilerServices;
using static EmmaPS.VectorMath;

namespace EmmaPS;

/// <summary>
/// Reduces a symmetric matrix A to the tridiagonal B A Bᵀ by reflections I − u uᵀ with |u|² = 2, from the last row up.
/// Each changes the rows above it by A ← A − u wᵀ − w uᵀ, with w = A u − (uᵀ A u / 2) u. The changes of a panel of rows
/// are put off and made in one matrix product (Dongarra, Sorensen and Hammarling 1989).
/// </summary>
internal sealed class HouseholderReduction
{
    /// <summary>
    /// The square of a length that is nothing beside entries of order one, and still far from underflow.
    /// </summary>
    private const double NegligibleSquare = 1e-200;

    /// <summary>Longer panels make the products faster, and the corrections for each row slower.</summary>
    private const int PanelLength = 32;

    /// <summary>Reflections that are applied to the eigenvectors at once: whole strips.</summary>
    private const int ReflectionsAtOnce = 6 * StripMatrix.StripWidth;

    /// <summary>One thread's part of A u takes some tens of microseconds.</summary>
    private const int EntriesPerPiece = 1 << 17;

    /// <summary>Each piece has a vector of its own to clear and to add.</summary>
    private const int MostPieces = 16;

    /// <summary>Left of the diagonal, row i ends up holding the u that cleared it.</summary>
    private readonly DenseMatrix work;

    /// <summary>The panel's u, its w and its u again, so that (u, w) and (w, u) are both blocks.</summary>
    private readonly DenseMatrix pending;

    /// <summary>The parts of A u: one for each piece of the matrix, and last the one for the pending changes.</summary>
    private readonly DenseMatrix parts;

    /// <summary>
    /// Takes the lower triangle times <paramref name="scale"/>, which brings the largest entry to order one.
    /// The matrix is overwritten.
    /// </summary>
    public HouseholderReduction(DenseMatrix matrix, double scale, RunContext run)
    {
        int size = matrix.RowCount;
        work = matrix;
        for (int row = 0; row < size; row++)
            Scale(work.Row(row)[..(row + 1)], scale);
        OffDiagonal = new double[size];
        pending = new DenseMatrix(3 * PanelLength, size);
        parts = new DenseMatrix(PieceCount(size) + 1, size);
        for (int end = size; end > 0; end -= PanelLength)
        {
            int first = Math.Max(0, end - PanelLength);
            Array.Clear(pending.Values);
            for (int row = end - 1; row >= first; row--)
                Reduce(row, end - 1 - row, run);
            var changes = ((MatrixBlock)pending).Columns(0, first);
            var left = changes.Rows(0, 2 * PanelLength).Transposed;
            var right = changes.Rows(PanelLength, 2 * PanelLength);
            BlockProduct.Add(((MatrixBlock)work).Square(0, first), -1, left, right, run, lowerOnly: true);
        }

        Diagonal = work.Diagonal();
        for (int row = 0; row < size; row++)
            work.Row(row)[row..].Clear();
    }

    public double[] Diagonal { get; }

    /// <summary>Entry i couples i and i + 1; the last is zero.</summary>
    public double[] OffDiagonal { get; }

    /// <summary>
    /// Multiplies by B = H₁ H₂ …, where Hᵢ cleared row i. Eigenvectors of the tridiagonal matrix become those of A.
    /// With several u as the rows of U, their reflections are I − Uᵀ Y (Bischof and Van Loan 1987).
    /// </summary>
    public void TransformRows(DenseMatrix vectors, RunContext run)
    {
        int size = work.RowCount;
        int most = Math.Min(ReflectionsAtOnce, size);
        var combinations = new DenseMatrix(most, size);
        var amounts = new DenseMatrix(vectors.RowCount, most);
        for (int first = 0; first < size; first += most)
        {
            int count = Math.Min(most, size - first);
            int length = first + count;
            var u = ((MatrixBlock)work).Rows(first, count).Columns(0, length);
            var y = ((MatrixBlock)combinations).Rows(0, count).Columns(0, length);
            var along = ((MatrixBlock)amounts).Columns(0, count);
            var changed = ((MatrixBlock)vectors).Columns(0, length);
            Array.Clear(combinations.Values);
            Array.Clear(amounts.Values);
            BlockProduct.Add(y, 1, Mixing(u, run), u, run);
            BlockProduct.Add(along, 1, changed, u.Transposed, run);
            BlockProduct.Add(changed, -1, along, y, run);
        }
    }

    /// <summary>
    /// The upper triangular T of Y = T U. From the last row up, yᵢ = uᵢ − Σ (uᵢ · uⱼ) yⱼ over j &gt; i.
    /// </summary>
    private static DenseMatrix Mixing(MatrixBlock u, RunContext run)
    {
        int count = u.RowCount;
        var overlaps = new DenseMatrix(count, count);
        BlockProduct.Add(overlaps, 1, u, u.Transposed, run, lowerOnly: true);
        var mixing = DenseMatrix.Identity(count);
        for (int i = count - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < count; j++)
                AddScaled(mixing.Row(i)[j..], -overlaps[j, i], mixing.Row(j)[j..]);
        }

        return mixing;
    }

    /// <summary>It depends on the size alone, so that the sums do not depend on the threads.</summary>
    private static int PieceCount(int size) => (int)Math.Clamp((long)size * size / 2 / EntriesPerPiece, 1, MostPieces);

    /// <summary>The first row of a piece. All pieces have about the same area.</summary>
    private static int PieceStart(int piece, int pieceCount, int size)
    {
        if (piece == pieceCount)
            return size;
        int row = (int)(size * Math.Sqrt((double)piece / pieceCount));
        return row - row % SymmetricProduct.RowsAtOnce;
    }

    /// <summary>Clears one row, before which the panel has <paramref name="pendingCount"/> others.</summary>
    private void Reduce(int row, int pendingCount, RunContext run)
    {
        run.ThrowIfCancelled();
        var own = work.Row(row)[..(row + 1)];
        for (int i = 0; i < pendingCount; i++)
        {
            AddScaled(own, -pending[i, row], pending.Row(PanelLength + i)[..own.Length]);
            AddScaled(own, -pending[PanelLength + i, row], pending.Row(i)[..own.Length]);
        }

        if (row == 0)
            return;
        var u = own[..row];
        double last = u[^1];
        double rest = Dot(u[..^1], u[..^1]);
        if (rest < NegligibleSquare)
        {
            OffDiagonal[row - 1] = last;
            u.Clear();
            return;
        }

        double length = Math.CopySign(Math.Sqrt(rest + last * last), last);
        OffDiagonal[row - 1] = -length;
        u[^1] += length;
        Scale(u, 1 / Math.Sqrt(length * u[^1]));

        var w = pending.Row(PanelLength + pendingCount)[..row];
        Multiply(row, pendingCount, w, run);
        AddScaled(w, -Dot(u, w) / 2, u);
        u.CopyTo(pending.Row(pendingCount));
        u.CopyTo(pending.Row(2 * PanelLength + pendingCount));
    }

    /// <summary>Adds A u for the u of a row, as if the pending changes had been made.</summary>
    private void Multiply(int row, int pendingCount, Span<double> product, RunContext run)
    {
        int pieceCount = PieceCount(row);
        run.For(pieceCount + 1, pieceCount > 1, task =>
        {
            // Every other pass runs backwards, and starts on the pieces that are still in the cache.
            int piece = row % 2 == 0 ? task : pieceCount - task;
            var u = work.Row(row)[..row];
            var part = parts.Row(piece)[..row];
            part.Clear();
            if (piece == pieceCount)
            {
                AddPending(pendingCount, u, part);
                return;
            }

            int first = PieceStart(piece, pieceCount, row);
            SymmetricProduct.Add(work, first, PieceStart(piece + 1, pieceCount, row), u, part);
        });
        for (int piece = 0; piece <= pieceCount; piece++)
            AddScaled(product, 1, parts.Row(piece)[..row]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPending(int pendingCount, ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int i = 0; i < pendingCount; i++)
        {
            var u = pending.Row(i)[..vector.Length];
            var w = pending.Row(PanelLength + i)[..vector.Length];
            AddScaled(product, -Dot(w, vector), u);
            AddScaled(product, -Dot(u, vector), w);
        }
    }
}
