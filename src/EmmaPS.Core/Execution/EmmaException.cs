namespace EmmaPS;

/// <summary>A fault in what the user gave. The message names the cause, the place and what to do.</summary>
public sealed class EmmaException : Exception
{
    private EmmaException(ErrorKind kind, string id, Message message, Exception? cause)
        : base(message.ToString(), cause)
    {
        Kind = kind;
        Id = id;
        Wording = message;
    }

    /// <summary>Stable across releases; the first part of the ErrorRecord's FullyQualifiedErrorId.</summary>
    public string Id { get; }

    internal ErrorKind Kind { get; }

    /// <summary>The message with its options, for a caller that adds to it or spells them otherwise.</summary>
    internal Message Wording { get; }

    /// <summary>A parameter that cannot be used.</summary>
    internal static EmmaException Argument(string id, Message message) => new(ErrorKind.Argument, id, message, null);

    /// <summary>A file or data set that cannot be used.</summary>
    internal static EmmaException Input(string id, Message message, Exception? cause = null) =>
        new(ErrorKind.Input, id, message, cause);

    internal static EmmaException NotFound(string id, Message message) => new(ErrorKind.NotFound, id, message, null);

    /// <summary>Work that is refused for its size.</summary>
    internal static EmmaException Limit(string id, Message message) => new(ErrorKind.Limit, id, message, null);

    /// <summary>A numerical library's own exception as an error with an id; null for any other exception.</summary>
    internal static EmmaException? FromNumericalLibrary(Exception failure)
    {
        if (failure.Source is not ("MathNet.Numerics" or "CSparse"))
            return null;
        string message =
            "A numerical method failed on this input, which is probably too near to singular. "
            + $"Use fewer states, sets or features, or a longer lag. The method reported: {failure.Message}";
        return new(ErrorKind.Limit, "NotConverged", message, failure);
    }

    /// <summary>The same fault, as a caller who knows more about its place would tell it.</summary>
    internal EmmaException Reworded(Message message) => new(Kind, Id, message, InnerException);
}

internal enum ErrorKind
{
    Argument,
    Input,
    NotFound,
    Limit,
}
