using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>
/// One kind of feature. It first resolves a request into atoms, which are plain data, and then builds its columns from
/// those. The atoms are saved, so that a change to the selection language or to the rules for chains leaves saved
/// features as they were.
/// </summary>
/// <param name="parameter">The option that asks for this kind.</param>
/// <param name="modifiers">
/// The options that change it. Each is refused unless a kind that names it is asked for.
/// </param>
internal abstract class FeatureKind(string parameter, string[] modifiers)
{
    public string Parameter => parameter;

    public IReadOnlyList<string> Modifiers => modifiers;

    /// <summary>The name of its atoms in an analysis file. It never changes.</summary>
    public virtual string Field => FeatureOption.FieldOf(parameter);

    /// <summary>Refuses values of its options that are wrong for any topology.</summary>
    public virtual void Validate(FeatureRequest request) { }

    /// <param name="earlier">The atoms of earlier kinds that share its field, if there are any.</param>
    public abstract object ResolveAtoms(FeatureScope scope, object? earlier);

    public abstract IFeatureGroup BuildGroup(object atoms, FeatureScope scope);

    /// <param name="atoms">Null if the kind was not asked for.</param>
    public abstract JsonNode? SaveAtoms(object? atoms, IArrayWriter writer);

    /// <summary>Null if the file has none of this kind.</summary>
    public abstract object? LoadAtoms(IFeatureFields resolved, Topology topology);
}

/// <inheritdoc/>
internal abstract class FeatureKind<TAtoms>(string parameter, params string[] modifiers)
    : FeatureKind(parameter, modifiers)
    where TAtoms : class
{
    public sealed override object ResolveAtoms(FeatureScope scope, object? earlier) => Resolve(scope);

    public sealed override IFeatureGroup BuildGroup(object atoms, FeatureScope scope) => Build((TAtoms)atoms, scope);

    public sealed override JsonNode? SaveAtoms(object? atoms, IArrayWriter writer) =>
        atoms is null ? null : Write((TAtoms)atoms, writer);

    public sealed override object? LoadAtoms(IFeatureFields resolved, Topology topology) =>
        resolved.Has(Field) ? Read(resolved.Group(Field), topology) : null;

    /// <summary>The atoms that the request stands for. To find none is an error.</summary>
    protected abstract TAtoms Resolve(FeatureScope scope);

    /// <summary>It also runs when a file is opened, so it must not read a selection again.</summary>
    protected abstract IFeatureGroup Build(TAtoms atoms, FeatureScope scope);

    protected abstract JsonObject Write(TAtoms atoms, IArrayWriter writer);

    /// <summary>Checks every size and index, so that no frame can fail on them.</summary>
    protected abstract TAtoms Read(IFeatureFields saved, Topology topology);
}
