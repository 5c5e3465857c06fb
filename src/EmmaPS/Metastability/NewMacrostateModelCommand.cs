namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "MacrostateModel")]
[OutputType(typeof(MarkovModel))]
public sealed class NewMacrostateModelCommand : EachCommand
{
    [Parameter]
    public MacrostateMethod Method { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    private protected override void Answer(object input) =>
        WriteObject(
            Run(run =>
            {
                var sets = ModelInputs.Sets(input);
                if (Method == MacrostateMethod.Recount)
                    return MacrostateModel.Recount(sets, Lag is null ? null : sets.Model.Timing.ToFrames(Lag), run);
                return Lag is null
                    ? MacrostateModel.Project(sets, run)
                    : throw EmmaException.Argument(
                        "ConflictingParameters",
                        "The Hummer-Szabo projection keeps the lag of the model. "
                            + "Leave out -Lag, or use -Method Recount."
                    );
            })
        );
}
