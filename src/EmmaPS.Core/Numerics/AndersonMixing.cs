namespace EmmaPS;

/// <summary>
/// Speeds up an iteration x ← g(x) (Anderson 1965). The next x is the combination of the last few g(x) whose
/// combined residual g(x) − x is least.
/// </summary>
internal sealed class AndersonMixing
{
    /// <summary>The steps that are remembered. Each removes about one slow direction.</summary>
    private const int Depth = 8;

    /// <summary>A step is left out if no more than this share of it is new, since it would only add noise.</summary>
    private const double NewShare = 1e-4;

    private readonly List<(double[] Image, double[] Residual)> history = [];

    /// <summary>Starts afresh, so that the next step is a plain one.</summary>
    public void Forget() => history.Clear();

    /// <param name="image">g(x).</param>
    /// <param name="residual">g(x) − x.</param>
    public double[] Next(double[] image, double[] residual)
    {
        double[] next = [.. image];

        // Gram-Schmidt on the changes of the residual, newest first, with the same operations on those of the image.
        List<(double[] Image, double[] Residual)> basis = [];
        foreach (var earlier in history)
        {
            double[] imageChange = VectorMath.Combine([image, earlier.Image], [1, -1]);
            double[] residualChange = VectorMath.Combine([residual, earlier.Residual], [1, -1]);
            double whole = VectorMath.Norm(residualChange);
            foreach (var known in basis)
            {
                double overlap = VectorMath.Dot(known.Residual, residualChange);
                VectorMath.AddScaled(residualChange, -overlap, known.Residual);
                VectorMath.AddScaled(imageChange, -overlap, known.Image);
            }

            double left = VectorMath.Norm(residualChange);
            if (left <= NewShare * whole)
                continue;
            VectorMath.Scale(residualChange, 1 / left);
            VectorMath.Scale(imageChange, 1 / left);
            basis.Add((imageChange, residualChange));
            VectorMath.AddScaled(next, -VectorMath.Dot(residualChange, residual), imageChange);
        }

        history.Insert(0, (image, residual));
        if (history.Count > Depth)
            history.RemoveAt(Depth);
        return next;
    }
}
