namespace EmmaPS;

/// <summary>
/// Windows does not replace a file that is open, and virus scanners and indexers open every new file for a moment.
/// </summary>
internal static class HeldFile
{
    /// <summary>ERROR_SHARING_VIOLATION, after which both files are as they were.</summary>
    private const int SharingViolation = unchecked((int)0x80070020);

    /// <summary>ERROR_UNABLE_TO_REMOVE_REPLACED, after which both files are as they were.</summary>
    private const int UnableToRemove = unchecked((int)0x80070497);

    // The pause doubles from the first to the longest, which makes 1.27 s in all.
    private const int FirstPauseMilliseconds = 10;
    private const int LongestPauseMilliseconds = 640;

    /// <summary>Tries to move or delete a file for about a second.</summary>
    public static void Retry(Action change)
    {
        for (int pause = FirstPauseMilliseconds; ; pause *= 2)
        {
            try
            {
                change();
                return;
            }
            catch (Exception failure) when (pause <= LongestPauseMilliseconds && MayBeHeld(failure))
            {
                Thread.Sleep(pause);
            }
        }
    }

    /// <summary>The system's message, with a hint where Windows says only that access is denied.</summary>
    public static string Explain(Exception failure) =>
        OperatingSystem.IsWindows() && MayBeHeld(failure)
            ? $"{failure.Message} If another program has the file open, close it there."
            : failure.Message;

    private static bool MayBeHeld(Exception failure) =>
        failure is UnauthorizedAccessException or IOException { HResult: SharingViolation or UnableToRemove };
}
