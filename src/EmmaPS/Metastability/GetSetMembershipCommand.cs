namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "SetMembership")]
[OutputType(typeof(SetMembership))]
public sealed class GetSetMembershipCommand : EachCommand
{
    private protected override void Answer(object input) => WriteRows(_ => ModelInputs.Sets(input).MembershipRows());
}
