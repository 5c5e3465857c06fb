namespace EmmaPS;

/// <summary>
/// The words of an error or warning, with the options in them still to be spelled. Any string is a message, and
/// + joins messages.
/// </summary>
internal sealed class Message(Func<Spelling, string> spell)
{
    public static implicit operator Message(string text) => new(_ => text);

    public static Message operator +(Message first, Message second) =>
        new(spelling =>
        {
            string start = first.In(spelling);
            string end = second.In(spelling);

            // Advice that is left out takes the space before it along.
            return end.Length == 0 ? start.TrimEnd(' ') : start + end;
        });

    public string In(Spelling spelling) => spell(spelling);

    public override string ToString() => In(Option.InCmdlets);
}
