namespace EmmaPS;

/// <summary>A fault in what the user gave. The message names the cause, the place and what to do.</summary>
public sealed class EmmaException : Exception
{
    private EmmaException(ErrorKind kind, string id, string message, Exception? cause)
        : base(message, cause) => (Kind, Id) = (kind, id);

    /// <summary>Stable across releases; the first part of the ErrorRecord's FullyQualifiedErrorId.</summary>
    public string Id { get; }

    internal ErrorKind Kind { get; }

    /// <summary>A parameter that cannot be used.</summary>
    internal static EmmaException Argument(string id, string message) => new(ErrorKind.Argument, id, message, null);

    /// <summary>A file or data set that cannot be used.</summary>
    internal static EmmaException Input(string id, string message, Exception? cause = null) =>
        new(ErrorKind.Input, id, message, cause);

    internal static EmmaException NotFound(string id, string message) => new(ErrorKind.NotFound, id, message, null);

    /// <summary>Work that is refused for its size.</summary>
    internal static EmmaException Limit(string id, string message) => new(ErrorKind.Limit, id, message, null);

    /// <summary>The same fault, as a caller who knows more about its place would tell it.</summary>
    internal EmmaException Reworded(string message) => new(Kind, Id, message, InnerException);
}

internal enum ErrorKind
{
    Argument,
    Input,
    NotFound,
    Limit,
}
