using System.Numerics;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>Puts arrays into an analysis file, and gives the names by which a record refers to them.</summary>
internal interface IArrayWriter
{
    JsonNode? Array<T>(T[]? values, params int[] shape)
        where T : unmanaged, INumber<T>;

    JsonNode? Rows(float[]? values, int width);
}
