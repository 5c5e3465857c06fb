namespace EmmaPS.Plots;

/// <summary>Says which figures one type of input has.</summary>
internal abstract class FigureSource
{
    /// <summary>The exact type. A derived type needs a source of its own.</summary>
    public abstract Type InputType { get; }

    /// <summary>Whether -X and -Y name columns of frames. Otherwise they name properties of the input.</summary>
    public virtual bool HasColumns => true;

    public abstract FigureMenu MenuFor(IReadOnlyList<object> inputs, FigureOptions options);
}

/// <summary>The figures of a model. <see cref="FigureCatalog"/> finds each class that derives from this.</summary>
internal abstract class ModelMenu<TModel> : FigureSource
{
    public sealed override Type InputType => typeof(TModel);

    public sealed override FigureMenu MenuFor(IReadOnlyList<object> inputs, FigureOptions options)
    {
        if (inputs.Count > 1)
        {
            throw EmmaException.Argument(
                "SeveralModels",
                $"A figure shows one {InputType.Name}, but {inputs.Count:N0} came in. "
                    + "Use ForEach-Object for one figure each, or pipe rows, such as those of Get-ImpliedTimescale."
            );
        }

        return Of((TModel)inputs[0], options);
    }

    public abstract FigureMenu Of(TModel model, FigureOptions options);
}

/// <summary>The figures of rows or trajectories, of which any number share a figure.</summary>
internal sealed class ListMenu<TItem>(Func<TItem[], FigureOptions, FigureMenu> menuOf, bool hasColumns = false)
    : FigureSource
{
    public override Type InputType => typeof(TItem);

    public override bool HasColumns => hasColumns;

    public override FigureMenu MenuFor(IReadOnlyList<object> inputs, FigureOptions options) =>
        menuOf([.. inputs.Cast<TItem>()], options);
}
