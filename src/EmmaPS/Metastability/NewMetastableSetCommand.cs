namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "MetastableSet")]
[OutputType(typeof(MetastableSets))]
public sealed class NewMetastableSetCommand : ModelCommand
{
    [Parameter(Mandatory = true)]
    public object Set { get; set; } = Array.Empty<object>();

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Name { get; set; }

    private protected override void Answer(object input)
    {
        var model = ModelOf(input);
        var lists = this.FileNamedBy(Inputs.Bare(Set)!) is { } path
            ? new SetLists(Run(run => MatrixFile.ReadSets(path, run)), SetNames.None)
            : SetLists.Read(Set, "-Set", WriteWarning);
        WriteObject(Run(run => GivenSets.Lump(model, lists.States, NamesOf(lists), run)));
    }

    private SetNames NamesOf(SetLists lists)
    {
        if (Name is null)
            return lists.Names;
        return Name.Length == lists.States.Count
            ? SetNames.Of(Name)
            : throw EmmaException.Argument(
                "LengthMismatch",
                $"-Name has {Phrase.Count(Name.Length, "name")} for {Phrase.Count(lists.States.Count, "set")}. "
                    + "Give one for each list in -Set."
            );
    }
}
