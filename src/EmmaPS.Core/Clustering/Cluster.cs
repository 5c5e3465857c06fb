using System.Collections.ObjectModel;
using System.Globalization;

namespace EmmaPS;

/// <summary>One cluster.</summary>
/// <param name="Share">Its part of all assigned frames.</param>
/// <param name="Spread">The root mean square distance of its frames to its centre.</param>
public sealed record Cluster(int State, long FrameCount, double Share, double Spread, ClusterCenter Center);

/// <summary>One number per column. A list to PowerShell and JSON, and "0.5 -1.25" in a CSV cell.</summary>
public sealed class ClusterCenter : ReadOnlyCollection<float>
{
    internal ClusterCenter(float[] coordinates)
        : base(coordinates) { }

    public override string ToString() =>
        string.Join(' ', this.Select(coordinate => coordinate.ToString(CultureInfo.InvariantCulture)));
}
