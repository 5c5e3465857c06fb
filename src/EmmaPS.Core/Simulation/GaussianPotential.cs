using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>A sum of Gaussian wells in the plane.</summary>
public sealed class GaussianPotential
{
    private readonly Term[] terms;

    internal GaussianPotential(IEnumerable<GaussianWell> wells)
    {
        Wells = wells.ToArray().AsReadOnly();
        terms =
            Wells.Count > 0
                ? [.. Wells.Select(Term.Of)]
                : throw EmmaException.Argument("InvalidWell", "A potential needs at least one well.");
    }

    public ReadOnlyCollection<GaussianWell> Wells { get; }

    /// <summary>The four wells of the EMMA 1.4 tutorial.</summary>
    internal static GaussianPotential Tutorial { get; } =
        new([new(2, 15, 15, 20, 15), new(1.2, 9, 9, 5, 5), new(0.8, 21, 9, 5, 5), new(1, 13, 21, 5, 5)]);

    /// <summary>The second derivative at the bottom of the stiffest well.</summary>
    internal double Stiffness =>
        Wells.Max(well => Math.Abs(well.Depth) / Math.Pow(Math.Min(well.SigmaX, well.SigmaY), 2));

    public double GetEnergy(double x, double y) => Evaluate(x, y).Energy;

    /// <summary>∂U/∂x and ∂U/∂y.</summary>
    public double[] GetGradient(double x, double y)
    {
        var (_, slopeX, slopeY) = Evaluate(x, y);
        return [slopeX, slopeY];
    }

    public override string ToString() => Phrase.Count(Wells.Count, "Gaussian well");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (double Energy, double SlopeX, double SlopeY) Evaluate(double x, double y)
    {
        double energy = 0;
        double slopeX = 0;
        double slopeY = 0;
        foreach (ref readonly var term in terms.AsSpan())
        {
            double dx = x - term.X;
            double dy = y - term.Y;
            double pullX = term.Xx * dx + term.Xy * dy;
            double pullY = term.Xy * dx + term.Yy * dy;
            double depth = term.Depth * Math.Exp(-0.5 * (dx * pullX + dy * pullY));
            energy -= depth;
            slopeX += depth * pullX;
            slopeY += depth * pullY;
        }

        return (energy, slopeX, slopeY);
    }

    /// <summary>A well with the entries of its inverse covariance matrix.</summary>
    private readonly record struct Term(double Depth, double X, double Y, double Xx, double Xy, double Yy)
    {
        public static Term Of(GaussianWell well)
        {
            var (sin, cos) = Math.SinCos(well.Rotation);
            double along = 1 / (well.SigmaX * well.SigmaX);
            double across = 1 / (well.SigmaY * well.SigmaY);
            return new(
                well.Depth,
                well.X,
                well.Y,
                along * cos * cos + across * sin * sin,
                (along - across) * sin * cos,
                along * sin * sin + across * cos * cos
            );
        }
    }
}
