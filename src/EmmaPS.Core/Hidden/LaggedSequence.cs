using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The frames Shift, Shift + Lag, Shift + 2 Lag and so on of one trajectory.</summary>
/// <param name="FirstFrame">Counted through all trajectories.</param>
/// <param name="States">Positions in the observed model; negative for a frame outside it.</param>
internal sealed record LaggedSequence(int Trajectory, int Shift, int Lag, long FirstFrame, int[] States)
{
    /// <summary>A piece is the work of one thread at a time.</summary>
    private const int FramesPerPiece = 1 << 15;

    /// <summary>Sequences are fastest in pairs. Beyond this length, a thread to each matters more.</summary>
    private const int LongestInPairs = 1 << 18;

    /// <summary>
    /// All sequences of a model's trajectories, in pieces that do not depend on the number of threads.
    /// </summary>
    public static LaggedSequence[][] InPieces(MarkovModel observed)
    {
        List<LaggedSequence[]> pieces = [];
        List<LaggedSequence> piece = [];
        long framesInPiece = 0;
        long firstFrame = 0;
        int lag = observed.Lag;
        foreach (var (index, trajectory) in observed.Counts!.DiscreteTrajectories.Index())
        {
            int[][] sequences = Deal(observed.Index.Encode(trajectory.Labels), lag);
            for (int shift = 0; shift < sequences.Length; shift++)
            {
                if (framesInPiece >= (piece.Count % 2 == 0 ? FramesPerPiece : LongestInPairs))
                {
                    pieces.Add([.. piece]);
                    piece.Clear();
                    framesInPiece = 0;
                }

                piece.Add(new LaggedSequence(index, shift, lag, firstFrame + shift, sequences[shift]));
                framesInPiece += sequences[shift].Length;
            }

            firstFrame += trajectory.FrameCount;
        }

        return [.. pieces, [.. piece]];
    }

    /// <summary>Writes one value for each step into the frames of the trajectory, where they were observed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interleave(int[] values, int[] frames)
    {
        for (int t = 0; t < values.Length; t++)
            frames[Shift + t * Lag] = States[t] < 0 ? DiscreteTrajectory.Unassigned : values[t];
    }

    /// <summary>Deals the frames out in turn, which reads them only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] Deal(int[] frames, int lag)
    {
        var sequences = new int[Math.Min(lag, frames.Length)][];
        for (int shift = 0; shift < sequences.Length; shift++)
            sequences[shift] = new int[(frames.Length - shift - 1) / lag + 1];
        int frame = 0;
        for (int step = 0; frame < frames.Length; step++)
        {
            for (int shift = 0; shift < sequences.Length && frame < frames.Length; shift++)
            {
                sequences[shift][step] = frames[frame];
                frame++;
            }
        }

        return sequences;
    }
}
