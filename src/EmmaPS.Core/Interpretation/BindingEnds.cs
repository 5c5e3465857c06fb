namespace EmmaPS;

/// <summary>
/// The bound and the free states of a model's data, and the frames that clearly are one or the other.
/// </summary>
/// <param name="Bound">Labels, also of states outside the model; likewise <paramref name="Free"/>.</param>
/// <param name="Labels">Each frame as <see cref="FreeLabel"/>, <see cref="BoundLabel"/> or unassigned.</param>
internal sealed record BindingEnds(
    int[] Bound,
    int[] Free,
    int[] BoundSets,
    int[] FreeSets,
    DiscreteTrajectory[] Labels
)
{
    public const int FreeLabel = 0;

    public const int BoundLabel = 1;

    /// <summary>Groups that have this share of the contacts of another are the same pose.</summary>
    private const double SharedContacts = 0.75;

    /// <summary>
    /// A pose that touches less than this share of as many residues as the deepest lies on the surface.
    /// </summary>
    private const double LeastDepthOfPose = 0.6;

    /// <summary>Each pose is compared with every group, so only the most populated groups lead one.</summary>
    private const int MostPoses = 100;

    /// <summary>If this share of the free frames has no contact, only such frames end an unbinding.</summary>
    private const double LeastShareApart = 0.25;

    /// <summary>A pose with less than this share of the frames in contact does not set the depth of the site.</summary>
    private const double LeastShareOfContact = 0.02;

    /// <summary>
    /// The frame that is bound touches at least this share of the residues that bound frames do on average.
    /// </summary>
    private const double LeastDepthOfFrame = 0.5;

    /// <summary>For sets that are given as bound and free, with no coordinates to check their frames against.</summary>
    public static BindingEnds Given(MetastableSets sets, int[] boundSets, int[] freeSets)
    {
        var ends = Reaction.BetweenSets(sets, freeSets, boundSets);
        int[] bound = [.. sets.Model.Index.LabelsAt(ends.Target)];
        int[] free = [.. sets.Model.Index.LabelsAt(ends.Source)];
        var labels = Relabel(sets.Model.Counts!.DiscreteTrajectories, bound, free, (_, _, end) => end);
        return new BindingEnds(bound, free, boundSets, freeSets, labels);
    }

    /// <param name="sets">Null to judge each state alone, as is done for those outside the model.</param>
    public static BindingEnds Find(
        LigandContacts contacts,
        MarkovModel model,
        MetastableSets? sets,
        string ligand,
        BindingOptions options
    )
    {
        var groups = Groups(contacts, model, sets);
        var bound = options.BoundSets is { } boundSets
            ? groups.FindAll(group => boundSets.Contains(group.Set ?? -1))
            : MainPose(groups.FindAll(group => options.FreeSets?.Contains(group.Set ?? -1) != true));
        if (bound.Count == 0)
        {
            throw EmmaException.Input(
                "NoBoundState",
                $"In no set or state is {ligand} within {options.ContactCutoff} nm of its partner for most frames. "
                    + "Make the states from features that show binding, or give -BoundSet or a larger -ContactCutoff."
            );
        }

        var others = groups.Except(bound).ToList();
        var free = options.FreeSets is { } freeSets
            ? groups.FindAll(group => freeSets.Contains(group.Set ?? -1))
            : Freest(others, Depth(bound));
        if (free.Count == 0)
        {
            throw EmmaException.Input(
                "NoFreeState",
                $"In no set or state is {ligand} away from its partner. "
                    + "Make the states from features that show binding, or give -FreeSet or a smaller -ContactCutoff."
            );
        }

        // A frame on the border between two states flickers between them. It makes no event until the contacts agree.
        double leastBound = LeastDepthOfFrame * Depth(bound);
        bool isOftenApart =
            free.Sum(group => group.ApartCount) >= LeastShareApart * free.Sum(group => group.FrameCount);
        double mostFree = isOftenApart ? 0 : Depth(free);
        int[][] touched = contacts.ByFrame;
        int LabelOf(int trajectory, int frame, int end)
        {
            int count = touched[trajectory][frame];
            return end switch
            {
                BoundLabel when count >= leastBound => BoundLabel,
                FreeLabel when count <= mostFree => FreeLabel,

                // A ligand that has left can be in a state of its own, as after a change in the receptor.
                DiscreteTrajectory.Unassigned when count == 0 && options.FreeSets is null => FreeLabel,
                _ => DiscreteTrajectory.Unassigned,
            };
        }

        static int[] StatesOf(List<Group> end) => [.. end.SelectMany(group => group.States).Order()];
        static int[] SetsOf(List<Group> end) => [.. end.Select(group => group.Set).OfType<int>().Order()];
        var labels = Relabel(contacts.Frames.Labels, StatesOf(bound), StatesOf(free), LabelOf);
        return new BindingEnds(StatesOf(bound), StatesOf(free), SetsOf(bound), SetsOf(free), labels);
    }

    /// <summary>These ends, with some states and their frames counted as neither bound nor free.</summary>
    public BindingEnds Without(HashSet<int> omitted, IReadOnlyList<DiscreteTrajectory> states)
    {
        int[] bound = [.. Bound.Except(omitted)];
        int[] free = [.. Free.Except(omitted)];
        int LabelOf(int trajectory, int frame, int end) =>
            omitted.Contains(states[trajectory].Labels[frame])
                ? DiscreteTrajectory.Unassigned
                : Labels[trajectory].Labels[frame];
        return this with { Bound = bound, Free = free, Labels = Relabel(states, bound, free, LabelOf) };
    }

    private static double Depth(List<Group> groups) =>
        groups.Sum(group => group.Depth * group.FrameCount) / groups.Sum(group => group.FrameCount);

    /// <summary>
    /// The most populated of the deep poses. A pose is a group with all others that share its contacts.
    /// </summary>
    private static List<Group> MainPose(List<Group> groups)
    {
        var inContact = groups.FindAll(group => !group.IsMostlyApart);
        if (inContact.Count == 0)
            return [];
        double leastFrames = Math.Min(
            LeastShareOfContact * inContact.Sum(group => group.FrameCount),
            inContact.Max(group => group.FrameCount)
        );
        double deepest = inContact.Where(group => group.FrameCount >= leastFrames).Max(group => group.Depth);
        List<Group> PoseOf(Group centre) =>
            inContact.FindAll(group =>
                group.Contacts.Zip(centre.Contacts, Math.Min).Sum() >= SharedContacts * centre.Depth
            );
        return inContact
            .Where(group => group.Depth >= LeastDepthOfPose * deepest)
            .OrderByDescending(group => group.Population)
            .Take(MostPoses)
            .Select(PoseOf)
            .MaxBy(pose => pose.Sum(group => group.Population))!;
    }

    /// <summary>
    /// The groups that are mostly apart. Where the ligand sticks to the surface, or there are many copies, most frames
    /// without a contact may lie in another; it is free too if it has clearly fewer contacts than the bound pose.
    /// </summary>
    private static List<Group> Freest(List<Group> groups, double boundDepth)
    {
        var apart = groups.FindAll(group => group.IsMostlyApart);
        if (apart.Sum(group => group.ApartCount) > groups.Sum(group => group.ApartCount) / 2)
            return apart;
        var shallow = groups
            .Where(group => !group.IsMostlyApart && group.Depth < LeastDepthOfFrame * boundDepth)
            .OrderByDescending(group => group.ApartCount)
            .ThenBy(group => group.Depth);
        return [.. apart, .. shallow.Take(1)];
    }

    private static List<Group> Groups(LigandContacts contacts, MarkovModel model, MetastableSets? sets)
    {
        var visited = contacts.Frames.Index;
        int? SetOf(int state)
        {
            int position = sets?.Model.Index.PositionOf(visited[state]) ?? -1;
            return position < 0 ? null : sets!.SetOf[position];
        }

        // A state outside the model has only its share of the frames to go by.
        double allFrames = contacts.Frames.FrameCounts.Sum();
        double PopulationOf(int state)
        {
            int position = model.Index.PositionOf(visited[state]);
            return position < 0 ? contacts.Frames.FrameCounts[state] / allFrames : model.Chain.Stationary[position];
        }

        Group GroupOf(int[] states)
        {
            double frameCount = states.Sum(state => contacts.Frames.FrameCounts[state]);
            double apartCount = states.Sum(state => (double)contacts.ApartCounts[state]);
            double Share(int residue) => states.Sum(state => (double)contacts.ByState[state][residue]) / frameCount;
            double[] shares = [.. Enumerable.Range(0, contacts.ByState[0].Length).Select(Share)];
            return new Group(
                SetOf(states[0]),
                visited.LabelsAt(states),
                states.Sum(PopulationOf),
                frameCount,
                apartCount,
                shares
            );
        }

        // A state outside the sets gets a negative key of its own.
        var together = Enumerable.Range(0, visited.Count).GroupBy(state => SetOf(state) ?? -1 - state);
        return [.. together.Select(states => GroupOf([.. states]))];
    }

    /// <param name="labelOf">From a trajectory, a frame and the label that the frame has by its state.</param>
    private static DiscreteTrajectory[] Relabel(
        IReadOnlyList<DiscreteTrajectory> states,
        int[] bound,
        int[] free,
        Func<int, int, int, int> labelOf
    )
    {
        var endOf = bound
            .Select(state => (state, BoundLabel))
            .Concat(free.Select(state => (state, FreeLabel)))
            .ToDictionary();
        int LabelAt(int trajectory, int frame, int state) =>
            state < 0
                ? DiscreteTrajectory.Unassigned
                : labelOf(trajectory, frame, endOf.GetValueOrDefault(state, DiscreteTrajectory.Unassigned));
        DiscreteTrajectory Relabelled(DiscreteTrajectory labels, int trajectory) =>
            labels.Relabel([.. labels.Labels.Select((state, frame) => LabelAt(trajectory, frame, state))], null);
        return [.. states.Select(Relabelled)];
    }

    /// <summary>A set, or a state that is in none.</summary>
    /// <param name="Contacts">For each residue, the share of frames in which it is touched.</param>
    private sealed record Group(
        int? Set,
        StateList States,
        double Population,
        double FrameCount,
        double ApartCount,
        double[] Contacts
    )
    {
        public bool IsMostlyApart => ApartCount > FrameCount / 2;

        /// <summary>The mean number of residues touched.</summary>
        public double Depth { get; } = Contacts.Sum();
    }
}
