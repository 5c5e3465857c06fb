using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>What each task of a job array asks of Slurm.</summary>
/// <param name="Time">In any form that sbatch takes.</param>
/// <param name="Memory">In bytes.</param>
internal sealed partial record SlurmOptions(
    string? Partition,
    string? Time,
    long? Memory,
    int? Cores,
    int? MostAtOnce,
    IReadOnlyList<string> Extra
)
{
    /// <summary>As Slurm counts it.</summary>
    private const long Megabyte = 1 << 20;

    public void Validate()
    {
        foreach (string option in Extra)
        {
            if (!option.StartsWith('-') || option == "--")
            {
                throw EmmaException.Argument(
                    "InvalidSlurmOption",
                    $"'{option}' is not an option of sbatch. Write each option with its value as one string, "
                        + "such as '--account=chem'."
                );
            }

            if (OwnOption().IsMatch(option))
            {
                throw EmmaException.Argument(
                    "InvalidSlurmOption",
                    $"'{option}' cannot be passed on, because the job array, "
                        + "its logs and the waiting are managed for you."
                );
            }
        }
    }

    public IEnumerable<string> Arguments(int taskCount)
    {
        string throttle = MostAtOnce is null ? "" : $"%{MostAtOnce}";
        return [$"--array=0-{taskCount - 1}{throttle}", .. TaskRequest()];
    }

    public IEnumerable<string> TaskRequest()
    {
        yield return "--job-name=EmmaPS";
        if (Partition is not null)
            yield return $"--partition={Partition}";
        if (Time is not null)
            yield return $"--time={Time}";
        if (Memory is { } bytes)
        {
            long roundedUp = (bytes + Megabyte - 1) / Megabyte;
            yield return $"--mem={roundedUp}M";
        }

        if (Cores is not null)
            yield return $"--cpus-per-task={Cores}";
        foreach (string option in Extra)
            yield return option;
    }

    [GeneratedRegex("^(--(array|output|error|wrap|wait|test-only|quiet)(=|$)|-[aoeWQ])")]
    private static partial Regex OwnOption();
}
