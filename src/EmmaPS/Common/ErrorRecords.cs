namespace EmmaPS.Commands;

internal static class ErrorRecords
{
    /// <summary>
    /// The record for a failure that the user can act on; null for any other, which is a bug or PowerShell's own.
    /// </summary>
    public static ErrorRecord? For(Exception failure) =>
        failure switch
        {
            EmmaException known => new(known, known.Id, CategoryOf(known.Kind), null),
            FileNotFoundException or DirectoryNotFoundException => new(
                failure,
                "FileNotFound",
                ErrorCategory.ObjectNotFound,
                null
            ),
            UnauthorizedAccessException => new(failure, "AccessDenied", ErrorCategory.PermissionDenied, null),
            IOException => new(failure, "ReadFailed", ErrorCategory.ReadError, null),
            OutOfMemoryException => For(
                EmmaException.Limit(
                    "OutOfMemory",
                    "The process ran out of memory. Use fewer frames, features or states."
                )
            ),
            _ when EmmaException.FromNumericalLibrary(failure) is { } numerical => For(numerical),
            _ => null,
        };

    private static ErrorCategory CategoryOf(ErrorKind kind) =>
        kind switch
        {
            ErrorKind.Argument => ErrorCategory.InvalidArgument,
            ErrorKind.NotFound => ErrorCategory.ObjectNotFound,
            ErrorKind.Limit => ErrorCategory.LimitsExceeded,
            _ => ErrorCategory.InvalidData,
        };
}
