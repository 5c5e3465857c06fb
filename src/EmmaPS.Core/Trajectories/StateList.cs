using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>State labels. A list to PowerShell and JSON, and "1 2 3" in a CSV cell.</summary>
public sealed class StateList : ReadOnlyCollection<int>
{
    internal StateList(IEnumerable<int> labels)
        : base([.. labels]) { }

    public override string ToString() => string.Join(' ', this);
}
