using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>
/// The part of one feature in one component: its weight, and their Pearson correlation over the fitted frames.
/// </summary>
public sealed record FeatureLoading(string Component, string Feature, double Weight, double Correlation)
{
    /// <summary>
    /// For the named components, or else the kept ones: the <paramref name="count"/> most correlated features,
    /// strongest first.
    /// </summary>
    internal static IEnumerable<FeatureLoading> Of(
        Projection model,
        IReadOnlyList<string>? names,
        int? count,
        RunContext run
    )
    {
        int[] components = names is null
            ? [.. Enumerable.Range(0, model.Dimension)]
            : [.. names.Select(name => IndexOf(model, name))];
        var products = model.FittedMoments().Products;
        var weights = model.Weights(components.Max() + 1);
        var shared = weights.Multiply(products, run);
        return components.SelectMany(component =>
        {
            double own = TensorPrimitives.Dot<double>(weights.Row(component), shared.Row(component));
            var loadings = model.Covariance.ColumnNames.Select(
                (feature, j) =>
                {
                    double correlation = Pearson(shared[component, j], own, products[j, j]);
                    return new FeatureLoading(
                        model.ComponentName(component),
                        feature,
                        weights[component, j],
                        correlation
                    );
                }
            );
            return loadings.OrderByDescending(row => Math.Abs(row.Correlation)).Take(count ?? int.MaxValue);
        });
    }

    private static double Pearson(double shared, double first, double second) =>
        first > 0 && second > 0 ? Math.Clamp(shared / Math.Sqrt(first * second), -1, 1) : 0;

    /// <summary>A component by its name, or by the number in its name.</summary>
    private static int IndexOf(Projection model, string name)
    {
        int total = model.Eigenvalues.Count;
        for (int i = 0; i < total; i++)
        {
            if (name == $"{i + 1}" || name.Equals(model.ComponentName(i), StringComparison.OrdinalIgnoreCase))
                return i;
        }

        throw EmmaException.NotFound(
            "ColumnNotFound",
            $"There is no component '{name}'. The components are {model.ComponentName(0)} to "
                + $"{model.ComponentName(total - 1)}."
        );
    }
}
