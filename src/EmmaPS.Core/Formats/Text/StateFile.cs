namespace EmmaPS;

/// <summary>Reads discrete trajectories.</summary>
internal static class StateFile
{
    public static IReadOnlyList<DiscreteTrajectory> Read(InputFile file, ImportRecord options, RunContext run)
    {
        using var reader = Unpacking.AsText(file, run).Open();
        var lines = new LineReader(reader);
        List<int> labels = [];
        while (lines.MoveNext())
        {
            var text = lines.Field(0, int.MaxValue);
            if (text is [] or [(byte)'#', ..]) continue;
            if (!NumberText.TryParse(text, out double label) || !double.IsInteger(label) || Math.Abs(label) > int.MaxValue)
                throw EmmaException.Input("InvalidState", $"Line {lines.Start.Number} of '{file}' holds {LineReader.Quote(text)}, which is not a state label.");
            labels.Add((int)label);
        }

        var whole = new DiscreteTrajectory(Path.GetFileName(file.Path), [.. labels], options.TimeStep ?? Timing.Frames) { Path = file.Path };
        return [whole.Thin(FrameRange.Thinned(whole.FrameCount, options.Skip, options.Stride))];
    }
}
