using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>Saves and rebuilds one kind of object, field by field.</summary>
/// <param name="name">The record's type in the file. It never changes, and nor does the meaning of a field.</param>
internal abstract class Codec(string name)
{
    public string Name => name;

    /// <summary>Whether objects with equal records are saved once.</summary>
    public virtual bool MergesEqual => false;

    public abstract bool Accepts(object value);

    public abstract JsonObject Save(object value, AnalysisWriter writer);

    public abstract object Load(SavedFields saved);

    /// <summary>The model that may have made this object as one of its parts.</summary>
    public abstract object? FindOwner(object value);

    /// <summary>
    /// The objects that a model makes when it is rebuilt, by name. They are saved as links into the model.
    /// </summary>
    public abstract Dictionary<string, IReadOnlyList<object>> FindParts(object value);
}

/// <inheritdoc/>
internal abstract class Codec<T>(string name) : Codec(name)
    where T : class
{
    public sealed override bool Accepts(object value) => value is T typed && Handles(typed);

    public sealed override JsonObject Save(object value, AnalysisWriter writer) => Write((T)value, writer);

    public sealed override object Load(SavedFields saved) => Read(saved);

    public sealed override object? FindOwner(object value) => OwnerOf((T)value);

    public sealed override Dictionary<string, IReadOnlyList<object>> FindParts(object value) => PartsOf((T)value);

    protected abstract JsonObject Write(T value, AnalysisWriter writer);

    /// <summary>Checks every size and index, so that no query of the result can fail on them.</summary>
    protected abstract T Read(SavedFields saved);

    protected virtual bool Handles(T value) => true;

    protected virtual object? OwnerOf(T value) => null;

    protected virtual Dictionary<string, IReadOnlyList<object>> PartsOf(T value) => [];
}
