namespace EmmaPS;

internal static class LagCheck
{
    /// <summary>Refuses a lag at which no input has a pair of frames, and names the inputs that have none.</summary>
    public static void Require(int lag, IEnumerable<(string Name, int FrameCount)> inputs, RunContext run)
    {
        var all = inputs.ToList();
        int longest = all.Max(input => input.FrameCount);
        if (lag >= longest)
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"The lag is {Phrase.Count(lag, "frame")}, but the longest trajectory has only "
                    + $"{Phrase.Count(longest, "frame")}. Use a shorter lag."
            );
        }

        var tooShort = all.Where(input => input.FrameCount <= lag)
            .Select(input => $"'{input.Name}' ({Phrase.Count(input.FrameCount, "frame")})")
            .ToList();
        if (tooShort.Count > 0)
            run.Warn($"Too short for a lag of {Phrase.Count(lag, "frame")}, and not used: {Phrase.List(tooShort)}.");
    }
}
