namespace EmmaPS;

/// <summary>The residues that a ligand touches, counted over all frames.</summary>
internal sealed class LigandContacts
{
    public LigandContacts(
        BindingPartners partners,
        Trajectory[] coordinates,
        IReadOnlyList<DiscreteTrajectory> states,
        double cutoff,
        RunContext run
    )
    {
        Frames = new LabelledFrames(states);
        int[][] positions = Frames.Positions;
        ByFrame = Array.ConvertAll(coordinates, trajectory => new int[trajectory.FrameCount]);
        ByState = [.. Frames.Index.Labels.Select(_ => new int[partners.Residues.Length])];
        ApartCounts = new int[Frames.Index.Count];
        var distances = TrajectorySet.Of([.. coordinates.Select(trajectory => partners.Distances(trajectory, cutoff))]);
        distances.ForEachBlock("Finding contacts", run, (block, values) =>
        {
            for (int row = 0; row < block.Range.Count; row++)
            {
                int frame = block.Range[row];
                int state = positions[block.Trajectory][frame];
                var toResidues = values.Slice(row * distances.Dimension, distances.Dimension);
                if (state >= 0)
                    ByFrame[block.Trajectory][frame] = Add(state, toResidues, cutoff);
            }
        });
    }

    /// <summary>All states of the data, in the model or not.</summary>
    public LabelledFrames Frames { get; }

    /// <summary>The number of residues touched, by trajectory and frame.</summary>
    public int[][] ByFrame { get; }

    /// <summary>The number of frames with a contact, by state and residue.</summary>
    public int[][] ByState { get; }

    /// <summary>The number of frames without any contact, by state.</summary>
    public int[] ApartCounts { get; }

    /// <returns>The number of residues touched.</returns>
    private int Add(int state, ReadOnlySpan<float> distances, double cutoff)
    {
        int touched = 0;
        for (int residue = 0; residue < distances.Length; residue++)
        {
            if (distances[residue] > cutoff)
                continue;
            touched++;
            Interlocked.Increment(ref ByState[state][residue]);
        }

        if (touched == 0)
            Interlocked.Increment(ref ApartCounts[state]);
        return touched;
    }
}
