using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Random walks on a Markov model. One step is one lag.</summary>
internal static class ChainSimulation
{
    /// <param name="startLabels">
    /// Used in turn; without them each start is drawn from the stationary distribution.
    /// </param>
    public static DiscreteTrajectory[] Simulate(
        MarkovModel model,
        IReadOnlyList<int>? startLabels,
        SimulationOptions options,
        RunContext run
    )
    {
        int[]? starts = startLabels?.Select(label => model.PositionOf(label, "-Start")).ToArray();
        int[] labels = [.. model.States];
        var transitions = AliasTable.Of(model.Chain.Matrix);
        var equilibrium = AliasTable.Of(model.Chain.Stationary);
        var timing = model.Timing.Strided(model.Lag).Strided(options.Stride);
        return options.Run<Walker, int, DiscreteTrajectory>(
            1,
            (index, random) =>
                new Walker(transitions, labels, starts?[index % starts.Length] ?? equilibrium.Draw(0, random), random),
            (name, frames, seed) => new DiscreteTrajectory(name, frames, timing) { Seed = seed },
            run
        );
    }

    private struct Walker(AliasTable transitions, int[] labels, int state, RandomStream random) : IWalker<int>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step() => state = transitions.Draw(state, random);

        public readonly void Write(Span<int> frame) => frame[0] = labels[state];
    }
}
