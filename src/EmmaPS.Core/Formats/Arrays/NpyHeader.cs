using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// The start of a NumPy .npy file: a signature, a version, and a Python dictionary with the type, order and shape.
/// </summary>
/// <param name="Kind">f, i, u or b, as NumPy names floats, signed and unsigned integers, and Booleans.</param>
/// <param name="Length">The bytes before the data.</param>
internal sealed partial record NpyHeader(
    char Kind,
    int ItemBytes,
    bool BigEndian,
    bool ColumnMajor,
    int[] Shape,
    int Length
)
{
    private const int LongestText = 1 << 16;

    /// <summary>The signature, two bytes of version, and the text's length in two bytes.</summary>
    private const int ShortPrefix = 10;

    /// <summary>From version 2 on, the text's length has four bytes.</summary>
    private const int LongPrefix = 12;

    private const int VersionAt = 6;
    private const int TextLengthAt = 8;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>A double, since the product of a damaged shape can overflow any integer.</summary>
    public double ItemCount => Shape.Aggregate(1.0, (product, length) => product * length);

    /// <summary>Leaves the stream at the data.</summary>
    public static NpyHeader Read(Stream stream, string name)
    {
        var (text, headerLength) = ReadText(stream, name);
        Match type = TypeEntry().Match(text);
        Match order = OrderEntry().Match(text);
        Match shape = ShapeEntry().Match(text);
        if (!order.Success || !shape.Success)
        {
            throw EmmaException.Input(
                "DamagedFile",
                $"'{name}' is damaged at its header: it does not give the order and shape of the array."
            );
        }

        if (!type.Success)
        {
            throw EmmaException.Input(
                "UnsupportedFormat",
                $"'{name}' holds objects, text, records or complex numbers, which EmmaPS does not read. "
                    + "Save an array of floats or integers, and a list of arrays with numpy.savez(file, *arrays)."
            );
        }

        long[] lengths =
        [
            .. shape.Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)),
        ];
        if (lengths.Any(length => length > ReadLimits.Frames))
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"'{name}' has the shape ({string.Join(", ", lengths)}), and the limit of one axis is "
                    + $"{ReadLimits.Frames:N0}."
            );
        }

        string code = type.Groups[2].Value;
        return new NpyHeader(
            Kind: code[0],
            ItemBytes: code[1] - '0',
            BigEndian: type.Groups[1].Value == ">",
            ColumnMajor: order.Groups[1].Value == "True",
            Shape: Array.ConvertAll(lengths, length => (int)length),
            Length: headerLength
        );
    }

    /// <summary>Version 1.0, padded so that the data start at a multiple of 64 bytes.</summary>
    public static void Write<T>(Stream stream, params ReadOnlySpan<int> shape)
        where T : unmanaged, INumber<T>
    {
        string lengths = string.Join(", ", shape.ToArray()) + (shape.Length == 1 ? "," : "");
        string text =
            $"{{'descr': '<{KindOf<T>()}{Unsafe.SizeOf<T>()}', 'fortran_order': False, 'shape': ({lengths}), }}";
        int paddedLength = (ShortPrefix + text.Length + 1 + 63) / 64 * 64;
        text = text.PadRight(paddedLength - ShortPrefix - 1) + "\n";
        stream.Write([
            .. Signature,
            1,
            0,
            (byte)text.Length,
            (byte)(text.Length >> 8),
            .. Encoding.ASCII.GetBytes(text),
        ]);
    }

    /// <summary>Whether the stored bytes are those of a <typeparamref name="T"/>.</summary>
    public bool Holds<T>()
        where T : unmanaged, INumber<T> => Kind == KindOf<T>() && ItemBytes == Unsafe.SizeOf<T>() && !BigEndian;

    /// <summary>
    /// Writes the items of <paramref name="bytes"/> to every <paramref name="stride"/>-th place of
    /// <paramref name="values"/>.
    /// </summary>
    public void Convert(ReadOnlySpan<byte> bytes, Span<double> values, int stride = 1)
    {
        switch (Kind, ItemBytes)
        {
            case ('f', 2):
                Convert<Half>(bytes, values, stride);
                break;
            case ('f', 4):
                Convert<float>(bytes, values, stride);
                break;
            case ('f', 8):
                Convert<double>(bytes, values, stride);
                break;
            case ('i', 1):
                Convert<sbyte>(bytes, values, stride);
                break;
            case ('i', 2):
                Convert<short>(bytes, values, stride);
                break;
            case ('i', 4):
                Convert<int>(bytes, values, stride);
                break;
            case ('i', 8):
                Convert<long>(bytes, values, stride);
                break;
            case (_, 1):
                Convert<byte>(bytes, values, stride);
                break;
            case (_, 2):
                Convert<ushort>(bytes, values, stride);
                break;
            case (_, 4):
                Convert<uint>(bytes, values, stride);
                break;
            default:
                Convert<ulong>(bytes, values, stride);
                break;
        }
    }

    /// <summary>The dictionary, which is empty if it is cut short or too long, and the bytes up to its end.</summary>
    private static (string Text, int HeaderLength) ReadText(Stream stream, string name)
    {
        Span<byte> start = stackalloc byte[LongPrefix];
        int read = stream.ReadAtLeast(start[..ShortPrefix], ShortPrefix, throwOnEndOfStream: false);
        if (read < ShortPrefix || !start.StartsWith(Signature))
            throw EmmaException.Input("WrongFormat", $"'{name}' is not a NumPy array: it does not start with NUMPY.");
        int prefix = start[VersionAt] == 1 ? ShortPrefix : LongPrefix;
        stream.ReadAtLeast(start[ShortPrefix..prefix], prefix - ShortPrefix, throwOnEndOfStream: false);

        uint textLength = (uint)BinaryNumbers.Int32At(start, TextLengthAt, bigEndian: false);
        if (textLength >= LongestText)
            return ("", prefix);
        var bytes = new byte[textLength];
        read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        string text = read == bytes.Length ? Encoding.Latin1.GetString(bytes) : "";
        return (text, prefix + bytes.Length);
    }

    private static char KindOf<T>()
        where T : INumber<T>
    {
        if (!T.IsInteger(T.CreateSaturating(0.5)))
            return 'f';
        return T.IsNegative(T.CreateSaturating(-1)) ? 'i' : 'u';
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(f[248]|[iu][1248]|b1)['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\)))){0,32}\s*\)""")]
    private static partial Regex ShapeEntry();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert<T>(ReadOnlySpan<byte> bytes, Span<double> values, int stride)
        where T : unmanaged, INumber<T>
    {
        var items = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < items.Length; i++)
            values[i * stride] = double.CreateTruncating(BigEndian ? Reversed(items[i]) : items[i]);

        static T Reversed(T item)
        {
            MemoryMarshal.AsBytes(new Span<T>(ref item)).Reverse();
            return item;
        }
    }
}
