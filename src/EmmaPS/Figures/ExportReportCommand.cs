using EmmaPS.Plots;

namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Report", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportReportCommand : ExportCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double Temperature { get; set; } = BindingOptions.DefaultTemperature;

    [Parameter]
    public SwitchParameter Show { get; set; }

    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        object input = inputs[0].BaseObject;
        var states = input switch
        {
            MarkovAnalysis analysis => analysis.DiscreteTrajectories,
            TramModel tram => tram.DiscreteTrajectories,
            MetastableSets or MarkovModel or HiddenMarkovModel => ModelInputs.Model(input).Counts?.DiscreteTrajectories
                ?? [],
            MemoryModel => throw EmmaException.Argument(
                "WrongInput",
                "A report judges a Markov model and its lag, which a memory model does not have. Report the sets "
                    + "that it was made from, and draw it with Export-Plot, also with -Kind ChapmanKolmogorov."
            ),
            MbarModel => throw EmmaException.Argument(
                "WrongInput",
                "A report judges states and their kinetics, which a model from Invoke-Mbar does not have. Draw its "
                    + "overlap with Export-Plot, and its profile with Get-FreeEnergySurface and Export-Plot."
            ),
            _ => throw Inputs.Wrong(
                input,
                "the result of Invoke-MarkovAnalysis, metastable sets, or a Markov, hidden or TRAM model"
            ),
        };
        if (inputs.Count > 1)
        {
            throw EmmaException.Argument(
                "SeveralModels",
                $"A report covers one result, but {inputs.Count:N0} came in. Use ForEach-Object for one report each."
            );
        }

        var frames = states
            .Select(trajectory => trajectory.Source)
            .OfType<Trajectory>()
            .Concat((input as MarkovAnalysis)?.Features ?? []);

        bool written = false;
        WriteFiles(
            [path],
            [.. states.Select(trajectory => trajectory.Path), .. frames.SelectMany(AtomFrames.SourceFiles)],
            (_, run) =>
            {
                AtomicFile.WriteText(path, run, writer => writer.Write(Report.Of(input, Title, Temperature, run)));
                written = true;
            }
        );
        if (written && Show)
            this.Show(path);
    }
}
