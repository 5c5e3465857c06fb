namespace EmmaPS;

/// <summary>The tokens of a selection, and how far they have been read.</summary>
internal sealed class SelectionTokens(string selection)
{
    private readonly List<SelectionToken> tokens = SelectionToken.Split(selection);
    private int position;

    public SelectionToken Next => tokens[position];

    /// <summary>The first value after a keyword, which may follow a comparison.</summary>
    public SelectionToken NextValue => Next.IsComparison ? tokens[position + 1] : Next;

    public SelectionToken Take()
    {
        var token = Next;
        if (!token.IsEnd)
            position++;
        return token;
    }

    public SelectionToken TakeValue(SelectionToken keyword) =>
        Next.IsValue ? Take() : throw Error(Next, $"expected a value for '{keyword.Text}'");

    public bool Accept(string keyword)
    {
        if (Next.Keyword != keyword)
            return false;
        position++;
        return true;
    }

    /// <summary>The text from a token up to the next one to be read.</summary>
    public string TextFrom(SelectionToken start) => selection[start.Position..Next.Position].Trim();

    public EmmaException Error(SelectionToken token, string problem) => token.Error(selection, problem);
}
