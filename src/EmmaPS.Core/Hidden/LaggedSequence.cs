namespace EmmaPS;

/// <summary>The frames Shift, Shift + τ, Shift + 2τ and so on of one trajectory, for a lag of τ frames.</summary>
/// <param name="States">Positions in the observed model; negative for a frame outside it.</param>
internal readonly record struct LaggedSequence(int Trajectory, int Shift, int[] States)
{
    /// <summary>A piece is the work of one thread at a time.</summary>
    private const int FramesPerPiece = 1 << 16;

    /// <summary>
    /// All sequences of a model's trajectories, in pieces that do not depend on the number of threads.
    /// </summary>
    public static LaggedSequence[][] InPieces(MarkovModel observed)
    {
        List<(long Piece, LaggedSequence Sequence)> sequences = [];
        long framesSoFar = 0;
        foreach (var (index, trajectory) in observed.DiscreteTrajectories.Index())
        {
            for (int shift = 0; shift < Math.Min(observed.Lag, trajectory.FrameCount); shift++)
            {
                var frames = FrameRange.Thinned(trajectory.FrameCount, shift, observed.Lag);
                int[] states = observed.Index.Encode(trajectory.Thin(frames).Labels);
                framesSoFar += states.Length;
                sequences.Add((framesSoFar / FramesPerPiece, new LaggedSequence(index, shift, states)));
            }
        }

        var pieces = sequences.GroupBy(entry => entry.Piece, entry => entry.Sequence);
        return [.. pieces.Select(piece => piece.ToArray())];
    }
}
