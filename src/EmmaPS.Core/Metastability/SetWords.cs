namespace EmmaPS;

/// <summary>What the frames say about metastable sets. An entry is null where they say nothing.</summary>
/// <param name="Sets">A short description of each set.</param>
/// <param name="Changes">What changes in each of the slowest processes, from process 2 on.</param>
internal sealed record SetWords(string?[] Sets, string?[] Changes);
