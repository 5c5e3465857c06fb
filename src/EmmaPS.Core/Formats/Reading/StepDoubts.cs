namespace EmmaPS;

/// <summary>A wrong time step scales every rate, so one that a file leaves in doubt is never taken silently.</summary>
internal static class StepDoubts
{
    /// <summary>One warning for each cause, however many files share it.</summary>
    public static void Warn(IEnumerable<(string Path, FrameTimes? Times)> files, RunContext run)
    {
        foreach (var group in files.Where(file => file.Times?.Doubt is not null).GroupBy(file => file.Times!.Doubt))
        {
            var (path, times) = group.First();
            int count = group.Count();
            string others = count > 1 ? $" The same holds for {Phrase.Count(count - 1, "other file")}." : "";
            var step = times!.Step(0, path, run.Quiet());
            run.Warn(
                $"The time step of '{path}' is taken to be {step}, but it is uncertain: {group.Key}.{others} "
                    + Advice.Of($"Give the true step with {Option.TimeStep}.")
            );
        }
    }
}
