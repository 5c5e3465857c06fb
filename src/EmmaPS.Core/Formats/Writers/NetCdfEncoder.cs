using System.Buffers.Binary;
using System.Text;

namespace EmmaPS;

/// <summary>
/// Amber's NetCDF convention 1.0, in Å and ps, in NetCDF-3 with 64-bit offsets. A trajectory has one record per frame.
/// A restart file holds one frame in double precision, with no records and here no velocities.
/// </summary>
internal sealed class NetCdfEncoder(Trajectory trajectory, bool isRestart, RunContext run)
    : AtomEncoder(trajectory, run)
{
    // The tags of the header's lists, and the format's numbers for its types.
    private const int DimensionList = 10;
    private const int VariableList = 11;
    private const int AttributeList = 12;
    private const int Text = 2;
    private const int Float = 5;
    private const int Double = 6;

    private const double AngstromsPerNanometre = 10;

    private bool HasBox => Trajectory.Frames.HasBox;

    public override void WriteHeader(Stream output)
    {
        // The header holds the offsets of the data after it, and its length does not depend on them.
        var variables = Variables();
        var draft = new MemoryStream();
        WriteLists(draft, variables, 0);
        WriteLists(output, variables, draft.Length);
        foreach (var variable in variables.Where(variable => variable.Letters is not null))
            WritePadded(output, variable.Letters!);
    }

    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        values = Upright(values, ref box);
        WriteReal(output, Picoseconds(frame) ?? 0, isDouble: isRestart);
        foreach (float value in values)
            WriteReal(output, AngstromsPerNanometre * value, isDouble: isRestart);
        if (!HasBox)
            return;
        var (alpha, beta, gamma) = box.IsPeriodic ? box.Angles : (90, 90, 90);
        foreach (var side in new[] { box.A, box.B, box.C })
            WriteReal(output, AngstromsPerNanometre * side.Length(), isDouble: true);
        foreach (double angle in new[] { alpha, beta, gamma })
            WriteReal(output, angle, isDouble: true);
    }

    /// <summary>In the order of their data: the names of the axes, and then what a frame holds.</summary>
    private List<Variable> Variables()
    {
        string[] frame = isRestart ? [] : ["frame"];
        int real = isRestart ? Double : Float;
        List<Variable> variables = [new("spatial", Text, ["spatial"]) { Letters = "xyz" }];
        if (HasBox)
        {
            variables.Add(new("cell_spatial", Text, ["cell_spatial"]) { Letters = "abc" });
            variables.Add(new("cell_angular", Text, ["cell_angular", "label"]) { Letters = "alphabeta gamma" });
        }

        variables.Add(new("time", real, frame) { Units = "picosecond" });
        variables.Add(new("coordinates", real, [.. frame, "atom", "spatial"]) { Units = "angstrom" });
        if (HasBox)
        {
            variables.Add(new("cell_lengths", Double, [.. frame, "cell_spatial"]) { Units = "angstrom" });
            variables.Add(new("cell_angles", Double, [.. frame, "cell_angular"]) { Units = "degree" });
        }

        return variables;
    }

    /// <summary>The unlimited dimension has the length 0.</summary>
    private int LengthOf(string dimension) =>
        dimension switch
        {
            "frame" => 0,
            "atom" => AtomCount,
            "label" => "alpha".Length,
            _ => 3,
        };

    private void WriteLists(Stream output, List<Variable> variables, long offset)
    {
        output.Write("CDF\u0002"u8);
        WriteIntegers(output, isRestart ? 0 : Trajectory.FrameCount);
        var dimensions = variables.SelectMany(variable => variable.Dimensions).Distinct().ToList();
        WriteIntegers(output, DimensionList, dimensions.Count);
        foreach (string dimension in dimensions)
        {
            WriteCounted(output, dimension);
            WriteIntegers(output, LengthOf(dimension));
        }

        WriteAttributes(
            output,
            ("title", "Written by EmmaPS"),
            ("program", "EmmaPS"),
            ("programVersion", typeof(NetCdfEncoder).Assembly.GetName().Version!.ToString(3)),
            ("Conventions", isRestart ? "AMBERRESTART" : "AMBER"),
            ("ConventionVersion", "1.0")
        );
        WriteIntegers(output, VariableList, variables.Count);
        foreach (var variable in variables)
        {
            WriteCounted(output, variable.Name);
            WriteIntegers(
                output,
                [variable.Dimensions.Length, .. variable.Dimensions.Select(name => dimensions.IndexOf(name))]
            );
            WriteAttributes(output, variable.Units is { } units ? [("units", units)] : []);
            long bytes = BytesOf(variable);
            WriteIntegers(output, variable.Type, (int)bytes, (int)(offset >> 32), (int)offset);
            offset += bytes;
        }
    }

    /// <summary>In one record, padded to a multiple of four.</summary>
    private long BytesOf(Variable variable)
    {
        long bytes = variable.Type switch
        {
            Text => 1,
            Float => sizeof(float),
            _ => sizeof(double),
        };
        foreach (string dimension in variable.Dimensions)
            bytes *= Math.Max(1, LengthOf(dimension));
        return (bytes + 3) / 4 * 4;
    }

    private static void WriteAttributes(Stream output, params (string Name, string Value)[] attributes)
    {
        WriteIntegers(output, attributes.Length == 0 ? 0 : AttributeList, attributes.Length);
        foreach (var (name, value) in attributes)
        {
            WriteCounted(output, name);
            WriteIntegers(output, Text);
            WriteCounted(output, value);
        }
    }

    private static void WriteCounted(Stream output, string text)
    {
        WriteIntegers(output, text.Length);
        WritePadded(output, text);
    }

    private static void WritePadded(Stream output, string text) =>
        output.Write(Encoding.ASCII.GetBytes(text.PadRight((text.Length + 3) / 4 * 4, '\0')));

    private static void WriteIntegers(Stream output, params ReadOnlySpan<int> numbers)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (int number in numbers)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, number);
            output.Write(bytes);
        }
    }

    private static void WriteReal(Stream output, double number, bool isDouble)
    {
        Span<byte> bytes = stackalloc byte[isDouble ? sizeof(double) : sizeof(float)];
        if (isDouble)
            BinaryPrimitives.WriteDoubleBigEndian(bytes, number);
        else
            BinaryPrimitives.WriteSingleBigEndian(bytes, (float)number);
        output.Write(bytes);
    }

    private sealed record Variable(string Name, int Type, string[] Dimensions)
    {
        public string? Units { get; init; }

        /// <summary>The content of a variable of text.</summary>
        public string? Letters { get; init; }
    }
}
