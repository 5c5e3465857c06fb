using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.RegularExpressions;
using csFastFloat;

namespace EmmaPS;

/// <summary>Reads numbers as programs, Fortran and spreadsheets spell them, the same in every culture.</summary>
internal static partial class NumberText
{
    /// <summary>Room for the 309 digits of the largest double written out, and for its decimals.</summary>
    private const int LongestNumber = 400;

    /// <summary>The bytes of a 128-bit vector.</summary>
    private const int Lanes = 16;

    private static ReadOnlySpan<double> PowersOfTen =>
        [
            1e0,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <summary>The whole of <paramref name="text"/> as a number, which may be NaN or infinite.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, byte point = (byte)'.')
    {
        int end = 0;
        return (TryParseNext(text, ref end, point, out value) && end == text.Length)
            || TryParseAnySpelling(text, point, out value);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out int value) =>
        Utf8Parser.TryParse(text, out value, out int end) && end == text.Length;

    /// <summary>
    /// A number with marks between its thousands, such as 1,234.5 or 1 234,5. A single comma or point with no decimals
    /// after it could also be a decimal separator, so it counts only if <paramref name="isStated"/>.
    /// </summary>
    public static bool TryParseGrouped(ReadOnlySpan<byte> text, byte point, bool isStated, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber)
            return false;
        var match = Grouped().Match(LineReader.Decode(text));
        if (!match.Success)
            return false;

        string mark = match.Groups[1].Value;
        bool couldBeDecimal = mark is "," or "." && !text.Contains(point) && text.Count((byte)mark[0]) == 1;
        if (mark[0] == point || (couldBeDecimal && !isStated))
            return false;

        string ungrouped = match.Value.Replace(mark, "", StringComparison.Ordinal);
        return TryParse(Encoding.UTF8.GetBytes(ungrouped), out value, point);
    }

    /// <summary>
    /// A finite number in the usual spelling, from <paramref name="position"/> on. That moves past it if there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseNext(ReadOnlySpan<byte> text, ref int position, byte point, out double value)
    {
        // The mantissa, an exponent with its sign and two digits, and the byte after them must lie in the text.
        if (position + Lanes + 6 > text.Length)
            return TryParseLong(text, ref position, point, out value);
        long negative = text[position] == '-' ? 1 : 0;
        int at = position + (int)negative;
        var digits = Vector128.Create(text.Slice(at, Lanes)) - Vector128.Create((byte)'0');

        // One bit for each byte that is no digit. The first ends the whole part; if that is the decimal mark, the
        // second ends the mantissa.
        uint others =
            Vector128.GreaterThan(digits, Vector128.Create((byte)9)).ExtractMostSignificantBits() | (3u << Lanes);
        int whole = BitOperations.TrailingZeroCount(others);
        int marks = text[at + whole] == point ? 1 : 0;
        int length = BitOperations.TrailingZeroCount(others & (others - (uint)marks));
        int power = whole + marks - length;
        if (length >= Lanes || length == marks)
            return TryParseLong(text, ref position, point, out value);
        at += length;
        if ((text[at] | 0x20) == 'e')
        {
            uint tens = (uint)(text[at + 2] - '0');
            uint ones = (uint)(text[at + 3] - '0');
            power += (text[at + 1] == '-' ? -1 : 1) * (int)(10 * tens + ones);
            if (
                text[at + 1] is not ((byte)'-' or (byte)'+')
                || tens > 9
                || ones > 9
                || char.IsAsciiDigit((char)text[at + 4])
                || Math.Abs(power) >= PowersOfTen.Length
            )
            {
                return TryParseLong(text, ref position, point, out value);
            }

            at += 4;
        }

        // Fifteen digits and powers of ten up to 10²² are exact doubles, so one operation rounds correctly (Clinger
        // 1990).
        double mantissa = Join(digits, whole, marks, length);
        double size = power <= 0 ? mantissa / PowersOfTen[-power] : mantissa * PowersOfTen[power];
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | (negative << 63));
        position = at;
        return true;
    }

    /// <summary>
    /// The number that the first <paramref name="length"/> lanes spell without their decimal mark, with no branch on
    /// how many there are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Join(Vector128<byte> digits, int whole, int marks, int length)
    {
        // The digits move to the last lanes, those before the mark one further. A negative source gives 0.
        var source = Vector128<sbyte>.Indices + Vector128.Create((sbyte)(length - Lanes));
        source += Vector128.LessThan(source, Vector128.Create((sbyte)(marks * (whole + 1))));
        var singles = Vector128.Shuffle(digits, source.AsByte()).AsUInt16();
        var pairs = ((singles & Vector128.Create((ushort)0xFF)) * 10 + (singles >> 8)).AsUInt32();
        var fours = ((pairs & Vector128.Create(0xFFFFu)) * 100 + (pairs >> 16)).AsUInt64();
        return Eight(fours[0]) * 100_000_000 + Eight(fours[1]);

        static long Eight(ulong twoFours) => (long)(twoFours * ((10_000UL << 32) + 1) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseLong(ReadOnlySpan<byte> text, ref int position, byte point, out double value)
    {
        (value, int length) = ParseLong(text[position..], point);
        position += length;
        return length > 0;
    }

    /// <summary>A length of 0 if there is no finite number.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (double Value, int Length) ParseLong(ReadOnlySpan<byte> text, byte point)
    {
        if (text.IsEmpty || text[0] <= ' ')
            return default;
        var start = text[..Math.Min(text.Length, LongestNumber)];
        if (!FastDoubleParser.TryParseDouble(start, out int length, out double value, decimal_separator: point))
            return default;
        return length < LongestNumber && double.IsFinite(value) ? (value, length) : default;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,. '\u00A0\u202F\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?$")]
    private static partial Regex Grouped();

    /// <summary>Also 1.5D+03, 1.5Q3, Fortran's 1.5-103 with no letter, a leading plus and the Unicode minus.</summary>
    private static bool TryParseAnySpelling(ReadOnlySpan<byte> text, byte point, out double value)
    {
        value = 0;
        if (text.Length is 0 or > LongestNumber)
            return false;
        Span<byte> plain = stackalloc byte[2 * text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            byte letter = text[i];
            if (text[i..].StartsWith("\u2212"u8))
            {
                letter = (byte)'-';
                i += "\u2212"u8.Length - 1;
            }
            else if (letter == point)
            {
                letter = (byte)'.';
            }
            else if (letter == '.')
            {
                return false;
            }
            else if ((letter | 0x20) is 'd' or 'q')
            {
                letter = (byte)'e';
            }
            bool startsBareExponent =
                letter is (byte)'-' or (byte)'+'
                && i == text.Length - 4
                && length > 0
                && char.IsAsciiDigit((char)plain[length - 1])
                && plain[..length].Contains((byte)'.');
            if (startsBareExponent)
                plain[length++] = (byte)'e';

            plain[length++] = letter;
        }

        if (Utf8Parser.TryParse(plain[..length], out value, out int end) && end == length)
            return true;
        var word = plain[..length].TrimStart("+-"u8);
        value = Ascii.EqualsIgnoreCase(word, "inf"u8) ? double.PositiveInfinity : double.NaN;
        return !double.IsNaN(value) || Ascii.EqualsIgnoreCase(word, "nan"u8);
    }
}
