using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using csFastFloat;

namespace EmmaPS;

/// <summary>Reads numbers as programs, Fortran and spreadsheets spell them, the same in every culture.</summary>
internal static partial class NumberText
{
    private const int LongestNumber = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    private static ReadOnlySpan<uint> WholePowersOfTen => [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    /// <summary>The whole of <paramref name="text"/> as a number, which may be NaN or infinite.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, byte point = (byte)'.')
    {
        int end = 0;
        return (TryParseNext(text, ref end, point, out value) && end == text.Length) || TryParseAnySpelling(text, point, out value);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out int value) => Utf8Parser.TryParse(text, out value, out int end) && end == text.Length;

    /// <summary>
    /// A number with marks between its thousands, such as 1,234.5 or 1 234,5. A single comma or point with no decimals
    /// after it could also be a decimal separator, so it counts only if <paramref name="isStated"/>.
    /// </summary>
    public static bool TryParseGrouped(ReadOnlySpan<byte> text, byte point, bool isStated, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber || Grouped().Match(LineReader.Decode(text)) is not { Success: true } match) return false;
        string mark = match.Groups[1].Value;
        if (mark[0] == point || (mark is "," or "." && !isStated && !text.Contains(point) && text.Count((byte)mark[0]) == 1)) return false;
        return TryParse(Encoding.UTF8.GetBytes(match.Value.Replace(mark, "", StringComparison.Ordinal)), out value, point);
    }

    /// <summary>A finite number in the usual spelling, from <paramref name="position"/> on. That moves past it if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseNext(ReadOnlySpan<byte> text, ref int position, byte point, out double value)
    {
        value = 0;
        int at = position, power = 0;
        if ((uint)at >= (uint)text.Length) return false;
        long negative = text[at] == '-' ? 1 : 0;
        at += (int)negative;
        ulong digits = 0;
        int count = TakeDigits(text, ref at, ref digits);
        if ((uint)at < (uint)text.Length && text[at] == point)
        {
            at++;
            power = -TakeDigits(text, ref at, ref digits);
            count -= power;
        }

        if (count == 0) return false;
        if ((uint)(at + 1) < (uint)text.Length && (text[at] | 0x20) == 'e')
        {
            int sign = text[++at] == '-' ? -1 : 1;
            if (text[at] is (byte)'-' or (byte)'+') at++;
            ulong exponent = 0;
            if (TakeDigits(text, ref at, ref exponent) is 0 or > 3) return false;
            power += sign * (int)exponent;
        }

        // Digits up to 2⁵³ and powers of ten up to 10²² are exact doubles, so one operation rounds correctly (Clinger 1990).
        if (count <= 19 && digits <= 1UL << 53 && (uint)(power + 22) <= 44)
        {
            double size = power < 0 ? (long)digits / PowersOfTen[-power] : (long)digits * PowersOfTen[power];
            value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | (negative << 63));
        }
        else if (!double.IsFinite(value = ParseLong(text[position..at], point)))
        {
            return false;
        }

        position = at;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ParseLong(ReadOnlySpan<byte> number, byte point) =>
        number.Length <= LongestNumber && FastDoubleParser.TryParseDouble(number, out double value, decimal_separator: point) ? value : double.NaN;

    /// <summary>Eight digits at a time, with no branch on how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeDigits(ReadOnlySpan<byte> text, ref int at, ref ulong digits)
    {
        int first = at;
        if (at + sizeof(ulong) <= text.Length)
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(at, sizeof(ulong))) ^ 0x3030303030303030;

            // A byte above 9 has its top bit set, either already or once 0x76 is added.
            int count = BitOperations.TrailingZeroCount((word | (word + 0x7676767676767676)) & 0x8080808080808080) >> 3;
            if (count == 0) return 0;

            // Neighbours are joined into pairs, fours and one eight.
            word <<= 64 - 8 * count;
            word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
            word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
            digits = digits * WholePowersOfTen[count] + (uint)(word * 10_000 + (word >> 32));
            at += count;
            if (count < sizeof(ulong)) return count;
        }

        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++) digits = 10 * digits + digit;
        return at - first;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,. '\u00A0\u202F\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?$")]
    private static partial Regex Grouped();

    /// <summary>Also 1.5D+03, 1.5Q3, Fortran's 1.5-103 with no letter, a leading plus and the Unicode minus.</summary>
    private static bool TryParseAnySpelling(ReadOnlySpan<byte> text, byte point, out double value)
    {
        value = 0;
        if (text.Length is 0 or > LongestNumber) return false;
        Span<byte> plain = stackalloc byte[2 * text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            byte letter = text[i];
            if (text[i..].StartsWith("\u2212"u8)) (letter, i) = ((byte)'-', i + 2);
            else if (letter == point) letter = (byte)'.';
            else if (letter == '.') return false;
            else if ((letter | 0x20) is 'd' or 'q') letter = (byte)'e';
            if (letter is (byte)'-' or (byte)'+' && i == text.Length - 4 && length > 0 && char.IsAsciiDigit((char)plain[length - 1]) && plain[..length].Contains((byte)'.'))
                plain[length++] = (byte)'e';
            plain[length++] = letter;
        }

        if (Utf8Parser.TryParse(plain[..length], out value, out int end) && end == length) return true;
        var word = plain[..length].TrimStart("+-"u8);
        value = Ascii.EqualsIgnoreCase(word, "inf"u8) ? double.PositiveInfinity : double.NaN;
        return !double.IsNaN(value) || Ascii.EqualsIgnoreCase(word, "nan"u8);
    }
}
