using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Reads numbers as programs, Fortran and spreadsheets spell them, the same in every culture.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>The whole of <paramref name="text"/> as a number, which may be NaN or infinite.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, byte point = (byte)'.')
    {
        int end = 0;
        return (TryParsePlain(text, ref end, point, out value) && end == text.Length) || TryParseAnySpelling(text, point, out value);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out int value) => Utf8Parser.TryParse(text, out value, out int end) && end == text.Length;

    /// <summary>
    /// The common case, read from <paramref name="position"/> on: digits below 2⁵³ and a power of ten up to 22. Both are
    /// exact doubles, so one operation rounds correctly (Clinger 1990). False, with the position unchanged, for all else.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<byte> text, ref int position, byte point, out double value)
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
        }

        if ((uint)(count - power - 1) >= 19) return false;
        if ((uint)(at + 1) < (uint)text.Length && (text[at] | 0x20) == 'e')
        {
            int sign = text[++at] == '-' ? -1 : 1;
            if (text[at] is (byte)'-' or (byte)'+') at++;
            ulong exponent = 0;
            if (TakeDigits(text, ref at, ref exponent) is 0 or > 3) return false;
            power += sign * (int)exponent;
        }

        if (digits > 1UL << 53 || (uint)(power + 22) > 44) return false;
        double size = power < 0 ? (long)digits / PowersOfTen[-power] : (long)digits * PowersOfTen[power];
        (value, position) = (BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | (negative << 63)), at);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeDigits(ReadOnlySpan<byte> text, ref int at, ref ulong digits)
    {
        int first = at;
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++) digits = 10 * digits + digit;
        return at - first;
    }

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
        value = System.Text.Ascii.EqualsIgnoreCase(word, "inf"u8) ? double.PositiveInfinity : double.NaN;
        return !double.IsNaN(value) || System.Text.Ascii.EqualsIgnoreCase(word, "nan"u8);
    }
}
