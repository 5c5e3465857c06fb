namespace EmmaPS.Emma;

internal sealed class ChapmanCommand()
    : Command(
        "Compares how probability leaves sets of states in a transition matrix and in the trajectories.",
        "mm_chapman"
    )
{
    private static readonly Flag Sets = new("sets", "<file>", "The sets to test, one per line, as from mm_pcca.");

    private static readonly Flag RandomSets = new(
        "randomsets",
        "[<int>]",
        "In place of -sets: so many random halves of the states; 1 by default."
    );

    private static readonly Flag LagTime = Flag.Required("dtT", "<number>", "The lag time of the matrix.");

    private static readonly Flag TimeStep = Flag.Required("dtTraj", "<number>", "The time between two frames.");

    private static readonly Flag LastStep = Flag.Required("kmax", "<int>", "Test at 0 to this many lags.");

    private static readonly Flag Output = Flag.Output(
        "o",
        "Per set, lines of time, model, trajectories and their standard error; "
            + "an empty line between sets. They are also printed."
    );

    private static readonly Flag Seed = CountingFlags.Seed;

    public override IReadOnlyList<Flag> Flags =>
        [
            CountingFlags.Input,
            CountingFlags.Restriction,
            ModelFile.InputFlag,
            Sets,
            RandomSets,
            Seed,
            LagTime,
            TimeStep,
            LastStep,
            Output,
        ];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        bool isRandom = arguments.OneOf(Sets, RandomSets) != Sets;
        if (!isRandom)
            arguments.Refuse($"does not apply to {Sets}", Seed);
        var timing = Timing.Unitless(arguments.Positive(TimeStep)!.Value);
        int lag = LagInFrames(arguments, timing);
        int lastStep = arguments.Integer(LastStep)!.Value;
        int randomCount = arguments.Integer(RandomSets) ?? 1;

        var (file, data) = Read(job);
        int longest = data.Max(trajectory => trajectory.FrameCount);
        if ((long)lastStep * lag >= longest)
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"{LastStep} {lastStep} spans {Phrase.Count((long)lastStep * lag, "frame")}, "
                    + $"but the longest trajectory has only {longest:N0}."
            );
        }

        int[][] sets = isRandom ? Draw(job, file.Model, randomCount) : file.ReadSets(job.Input(Sets), run);
        var model = new MarkovModel(file.Model.Index, file.Model.Chain, lag, Timing.Frames);
        var points = ChapmanKolmogorov
            .Test(model, [.. sets.Index()], [.. Enumerable.Range(1, lastStep)], data, Interval.DefaultConfidence, run)
            .ToLookup(point => point.Set);

        // Every set starts with certainty at time 0, and an empty row divides it from the one before.
        IEnumerable<double[]> Block(int set) =>
            [
                [],
                [0, 1, 1, 0],
                .. points[set]
                    .Select(point =>
                        new[]
                        {
                            timing.TimeOf((long)point.Step * lag),
                            point.Predicted,
                            point.Estimated,
                            point.StandardError,
                        }
                    ),
            ];
        job.WriteAndPrint(Output, path =>
            Table.Write(path, Enumerable.Range(0, sets.Length).SelectMany(Block).Skip(1), run)
        );
    }

    private static int LagInFrames(Arguments arguments, Timing timing)
    {
        var lagTime = new TimeValue(arguments.Positive(LagTime)!.Value, timing.Unit);
        try
        {
            return timing.ToFrames(lagTime);
        }
        catch (EmmaException failure)
        {
            throw failure.Reworded(
                $"{LagTime} {lagTime.Value} must be a whole number of frames, "
                    + $"but it is {lagTime.Value / timing.Step:G6} times {TimeStep} {timing.Step}."
            );
        }
    }

    private static (ModelFile File, DiscreteTrajectory[] Data) Read(Job job)
    {
        var matrix = MatrixFile.Read(job.Input(ModelFile.InputFlag), job.Run);
        int[]? allowed = CountingFlags.Allowed(job);
        var data = CountingFlags.Read(job);
        int highest = allowed?[^1] ?? data.Max(trajectory => trajectory.Labels.Max());
        if (highest < matrix.RowCount)
            return (ModelFile.Read(job, matrix, allowed), data);
        if (allowed?.Length != matrix.RowCount)
        {
            string source = allowed is null ? "The trajectories have" : $"{CountingFlags.Restriction} has";
            throw EmmaException.Input(
                "StateNotFound",
                $"{source} state {highest}, but '{matrix.Path}' has only "
                    + $"{Phrase.Count(matrix.RowCount, "row")}. Give the trajectories and the "
                    + $"{CountingFlags.Restriction} that it was estimated with."
            );
        }

        if (!Renumbering.IsOn)
        {
            job.Run.Warn(
                $"'{matrix.Path}' has one row for each state of {CountingFlags.Restriction}, "
                    + "so its rows are taken as those states in ascending order, and the sets as row numbers."
            );
        }

        var rows = new StateIndex(allowed);
        return (
            ModelFile.Read(job, matrix, null),
            [.. data.Select(trajectory => trajectory.Relabel(rows.Encode(trajectory.Labels), null))]
        );
    }

    private static int[][] Draw(Job job, MarkovModel model, int count)
    {
        var random = new RandomStream(job.Seed(Seed));
        var sets = new int[count][];
        int[] states = [.. Enumerable.Range(0, model.StateCount)];
        for (int set = 0; set < count; set++)
        {
            random.Shuffle<int>(states);
            sets[set] = [.. states.Take(Math.Max(1, states.Length / 2)).Order()];
            job.Print($"# set {set}: {model.Index.LabelsAt(sets[set])}");
        }

        return sets;
    }
}
