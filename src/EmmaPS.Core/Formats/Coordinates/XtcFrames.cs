using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// GROMACS XTC. A frame is big-endian: magic number, atom count, step, time, nine box numbers and the atom count again.
/// Up to nine atoms follow as floats. More follow as precision, bounds, first radix index, byte count and packed bits.
/// </summary>
internal sealed class XtcFrames(InputFile file, int atomCount, bool hasBox, long[] offsets)
    : CoordinateFrames(file, atomCount, hasBox)
{
    /// <summary>The first number of every frame.</summary>
    public const int Magic = 1995;

    /// <summary>Frames with this number, from GROMACS 2023 on, have a byte count of 64 bits.</summary>
    public const int LargeMagic = 2023;

    public const int MostPlainAtoms = 9;

    /// <summary>Three 32-bit integers and six bits of flags.</summary>
    public const int MostBytesPerAtom = 13;

    // Byte offsets in a frame.
    private const int AtomCountAt = 4;
    private const int StepAt = 8;
    private const int TimeAt = 12;
    private const int BoxAt = 16;
    private const int SecondCountAt = 52;
    private const int BodyAt = 56;
    private const int ByteCountAt = 88;

    public override int FrameCount => offsets.Length - 1;

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.Length >= 4 && head.Int32At(0) is Magic or LargeMagic;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TrajectoryFile Open(InputFile file, RunContext run)
    {
        using var reader = file.Open();
        if (!Recognizes(reader.ReadUpTo(0, 4)))
            throw file.NotA("an XTC", $"it does not start with the number {Magic} or {LargeMagic}");
        int atoms = ReadLimits.Require(
            reader.Read(AtomCountAt, sizeof(int)).Int32At(0),
            ReadLimits.Atoms,
            "atoms",
            file
        );
        if (atoms <= 0)
            throw file.DamagedFrame(0, 0, $"it has {atoms} atoms");
        List<long> offsets = [0];
        List<double> times = [];
        bool hasBox = false;

        // A simulation counts its steps, and a converter its frames.
        bool countsFrames = true;
        for (long offset = 0; offset < file.Length; )
        {
            run.ThrowIfCancelled();
            var header = reader.ReadUpTo(offset, ByteCountAt + sizeof(long));
            long length = FrameLength(header, atoms, file, times.Count, offset);
            if (length > file.Length - offset)
            {
                RequireLastFrame(reader, times.Count, offset);
                file.WarnOfCutFrame(times.Count, run);
                break;
            }

            countsFrames &= header.Int32At(StepAt) == times.Count;
            times.Add(header.RealAt(TimeAt, sizeof(float)));
            hasBox = hasBox || IsCell(header.BoxAt(BoxAt, sizeof(float)), 1);
            offset += length;
            offsets.Add(offset);
        }

        var stamps = new FrameTimes([.. times], "ps", FrameTimes.Float32);
        return new TrajectoryFile(new XtcFrames(file, atoms, hasBox, [.. offsets]))
        {
            Times = countsFrames ? stamps.Converted() : stamps,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        long offset = offsets[frame];
        long frameLength = offsets[frame + 1] - offset;
        bool isPlain = AtomCount <= MostPlainAtoms;

        // Packed bits are read only as far as the wanted atoms and the rest of their last group can reach.
        int reach = ByteCountAt + sizeof(long) + MostBytesPerAtom * (positions.Length / 3 + XtcDecoder.LongestGroup);
        int length = isPlain ? PlainLength(AtomCount) : (int)Math.Min(frameLength, reach);
        var bytes = reader.Read(offset, length, XtcDecoder.Padding);
        if (FrameLength(bytes, AtomCount, reader.File, frame, offset) != frameLength)
            throw reader.File.Changed("has been replaced");
        if (isPlain)
        {
            bytes[BodyAt..].CopyReals(sizeof(float), positions);
        }
        else
        {
            var packed = bytes[PackedAt(bytes)..];
            if (!XtcDecoder.TryDecode(bytes[BodyAt..ByteCountAt], packed, ByteCount(bytes), AtomCount, positions))
            {
                throw reader.File.DamagedFrame(
                    frame,
                    offset,
                    "its compressed coordinates do not agree with its header"
                );
            }
        }

        return bytes.BoxAt(BoxAt, sizeof(float));
    }

    private static int PlainLength(int atoms) => BodyAt + 3 * sizeof(float) * atoms;

    private static int PackedAt(ReadOnlySpan<byte> header) =>
        ByteCountAt + (header.Int32At(0) == Magic ? sizeof(int) : sizeof(long));

    private static long ByteCount(ReadOnlySpan<byte> header) =>
        header.Int32At(0) == Magic ? header.Int32At(ByteCountAt) : header.Int64At(ByteCountAt);

    /// <summary>
    /// The bytes of the frame that starts with <paramref name="header"/>; more than any file has if that is cut short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long FrameLength(ReadOnlySpan<byte> header, int atoms, InputFile file, int frame, long offset)
    {
        if (header.Length >= 4 && !Recognizes(header))
            throw file.DamagedFrame(frame, offset, $"it starts with {header.Int32At(0)}, not with the number {Magic}");
        if (header.Length < BodyAt)
            return long.MaxValue;
        int firstCount = header.Int32At(AtomCountAt);
        int secondCount = header.Int32At(SecondCountAt);
        if (firstCount != atoms || secondCount != atoms)
        {
            throw file.DamagedFrame(
                frame,
                offset,
                $"its two atom counts are {firstCount:N0} and {secondCount:N0}, but the file started with {atoms:N0}"
            );
        }

        if (atoms <= MostPlainAtoms)
            return PlainLength(atoms);
        if (header.Length < PackedAt(header))
            return long.MaxValue;

        // An atom takes at least two bits.
        long bytes = ByteCount(header);
        if (bytes < atoms / 4 || bytes > (long)MostBytesPerAtom * atoms)
            throw file.DamagedFrame(frame, offset, $"{atoms:N0} atoms cannot take {bytes:N0} bytes");
        return PackedAt(header) + (bytes + 3) / 4 * 4;
    }

    /// <summary>A damaged byte count also points past the end of the file, but then other frames follow.</summary>
    private static void RequireLastFrame(FileReader reader, int frame, long offset)
    {
        byte[] frameStart = reader.Read(0, 8).ToArray();
        if (reader.ReadUpTo(offset, int.MaxValue)[1..].IndexOf(frameStart) >= 0)
        {
            throw reader.File.DamagedFrame(
                frame,
                offset,
                "its length reaches past the end of the file, although other frames follow"
            );
        }
    }
}
