using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Counts the rows of the usual table without a walk over its lines.</summary>
internal static class PlainRows
{
    /// <summary>
    /// The number of lines, if each starts with a minus or a digit and ends in LF or CRLF; otherwise null.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int? Count(ReadOnlySpan<byte> text)
    {
        // Each byte is compared with the one after it, so the last vector starts here.
        int last = text.Length - 1 - Vector<byte>.Count;
        if (last < 0 || text[^1] != '\n' || !(text[0] == '-' || char.IsAsciiDigit((char)text[0])))
            return null;
        var lineFeed = new Vector<byte>((byte)'\n');
        var faults = Vector<byte>.Zero;
        for (int next = 0; next < text.Length - 1; next += Vector<byte>.Count)
        {
            int at = Math.Min(next, last);
            var bytes = new Vector<byte>(text[at..]);
            var following = new Vector<byte>(text[(at + 1)..]);
            var isDigit = Vector.LessThan(following - new Vector<byte>((byte)'0'), new Vector<byte>(10));
            var startsNumber = isDigit | Vector.Equals(following, new Vector<byte>((byte)'-'));
            faults |= Vector.Equals(bytes, lineFeed) & ~startsNumber;
            faults |= Vector.Equals(bytes, new Vector<byte>((byte)'\r')) & ~Vector.Equals(following, lineFeed);
        }

        return faults == Vector<byte>.Zero ? text.Count((byte)'\n') : null;
    }
}
