using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>How much to simulate. Step 0 is the start, so n steps give n frames at stride 1.</summary>
internal sealed record SimulationOptions(long StepCount, int TrajectoryCount = 1, int Stride = 1, int? Seed = null)
{
    /// <summary>Steps between two looks at cancellation and progress.</summary>
    private const int Batch = 1 << 16;

    /// <summary>
    /// Runs one walker per trajectory, each on its own random stream, and hands its <paramref name="width"/> numbers
    /// per frame to <paramref name="finish"/> together with its name and the seed.
    /// </summary>
    public TResult[] Run<TWalker, TValue, TResult>(
        int width,
        Func<int, RandomStream, TWalker> start,
        Func<string, TValue[], int, TResult> finish,
        RunContext run
    )
        where TWalker : struct, IWalker<TValue>
    {
        long frames = (StepCount - 1) / Stride + 1;
        var advice = Advice.Of($"Use fewer steps, or a larger {Option.Stride}.", $"Use fewer steps.");
        MemoryBudget.Require(
            4.0 * width * frames * TrajectoryCount,
            $"{Phrase.Count(TrajectoryCount, "trajectory", "trajectories")} of {frames:N0} frames",
            advice
        );
        if (frames * width > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"{frames:N0} frames are more than one trajectory can hold. " + advice
            );
        }

        int seed = RandomStream.SeedOrNew(Seed);
        run.Note($"Simulating with seed {seed}.");
        using var progress = run.Begin("Simulating", StepCount * TrajectoryCount);
        return run.Map("Simulating", TrajectoryCount, index =>
        {
            var values = GC.AllocateUninitializedArray<TValue>((int)frames * width);
            Walk(start(index, new RandomStream(seed, index)), values, width, progress, run);
            return finish($"traj{index + 1}", values, seed);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk<TWalker, TValue>(
        TWalker walker,
        TValue[] values,
        int width,
        ProgressScope progress,
        RunContext run
    )
        where TWalker : struct, IWalker<TValue>
    {
        walker.Write(values);
        int untilCheck = Batch;
        for (int offset = width; offset < values.Length; offset += width)
        {
            for (int step = 0; step < Stride; step++)
            {
                walker.Step();
                untilCheck--;
                if (untilCheck > 0)
                    continue;
                run.ThrowIfCancelled();
                progress.Advance(Batch);
                untilCheck = Batch;
            }

            walker.Write(values.AsSpan(offset));
        }
    }
}

/// <summary>The moving state of one simulated trajectory.</summary>
internal interface IWalker<TValue>
{
    void Step();

    /// <summary>Writes the present state to the start of <paramref name="frame"/>.</summary>
    void Write(Span<TValue> frame);
}
