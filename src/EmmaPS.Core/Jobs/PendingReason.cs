using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>What the reasons that squeue gives for a waiting task mean for the caller.</summary>
internal static partial class PendingReason
{
    /// <summary>The task waits for its turn.</summary>
    public static bool IsOrdinary(string reason) => Ordinary().IsMatch(reason);

    /// <summary>The request breaks a rule of the cluster, so no amount of waiting helps.</summary>
    public static bool IsFinal(string reason, SlurmOptions options) =>
        Final().IsMatch(reason)
        // For a task on one node, this reason only means that the partition's nodes are down.
        || (reason == "PartitionNodeLimit" && options.Extra.Any(NodeCount().IsMatch));

    public static string Remedy(string reason)
    {
        if (reason.Contains("Time", StringComparison.Ordinal) || reason.Contains("Wall", StringComparison.Ordinal))
            return "Give a shorter -TimeLimit, with a larger -ShardCount if need be, or another -Partition.";
        return reason.Contains("Mem", StringComparison.Ordinal)
            ? "Change -Memory, or give another -Partition."
            : "Check -Partition, -CoreCount and -SlurmOption against the rules of the cluster.";
    }

    [GeneratedRegex(
        "^(|None|Priority|Resources|JobArrayTaskLimit|BeginTime|Dependency|Prolog|Cleaning)$|(Max|Grp)Jobs|PerUser"
    )]
    private static partial Regex Ordinary();

    [GeneratedRegex(
        "^(PartitionTimeLimit|PartitionConfig|BadConstraints|DependencyNeverSatisfied|MaxMemPerLimit"
            + "|Invalid(Account|QOS)|(Account|QOS)NotAllowed)$|^(QOS|Assoc)Max.*Per(Job|Node)|^QOSMin"
    )]
    private static partial Regex Final();

    [GeneratedRegex("^(--nodes|-N)")]
    private static partial Regex NodeCount();
}
