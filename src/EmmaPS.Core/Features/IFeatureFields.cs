using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace EmmaPS;

/// <summary>
/// A record of an analysis file, as a kind of feature reads its atoms from it. Each getter checks its value.
/// </summary>
internal interface IFeatureFields
{
    /// <summary>False for a field that is missing or null.</summary>
    bool Has(string name);

    IFeatureFields Group(string name);

    IReadOnlyList<IFeatureFields> Groups(string name);

    string Text(string name);

    /// <summary>A list within the JSON text.</summary>
    int[] Integers(string name, int least, int most);

    /// <summary>An array of at least one index, each above the last and at most <paramref name="most"/>.</summary>
    int[] Ascending(string name, int most);

    /// <summary>
    /// An array of finite numbers. A null in <paramref name="shape"/> allows any length along that axis.
    /// </summary>
    (T[] Values, int[] Shape) Array<T>(string name, params int?[] shape)
        where T : unmanaged, INumber<T>;

    float[] Rows(string name, int width, int? count);

    void Require([DoesNotReturnIf(false)] bool condition, string fault);
}
