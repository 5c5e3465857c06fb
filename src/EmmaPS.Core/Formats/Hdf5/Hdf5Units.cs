namespace EmmaPS;

/// <summary>The units that the attributes of HDF5 arrays name.</summary>
internal static class Hdf5Units
{
    /// <summary>
    /// In lower case; empty if the array names none. H5MD's attribute is unit, and the others' is units.
    /// </summary>
    public static string Of(Hdf5File content, string path) =>
        content.Texts(path, "unit").Concat(content.Texts(path, "units")).FirstOrDefault("").ToLowerInvariant();

    /// <summary>Null if the array names no unit.</summary>
    public static double? NanometresPer(Hdf5File content, string path) =>
        Of(content, path) switch
        {
            "" => null,
            "nm" or "nanometer" or "nanometers" or "nanometre" or "nanometres" => 1,
            "angstrom" or "angstroms" or "a" or "aa" or "å" or "ang" => CoordinateFrames.NanometresPerAngstrom,
            "pm" => 1e-3,
            "bohr" => 0.0529177210544,
            var other => throw content.File.Unsupported($"has lengths in '{other}'", "Write them in nm or Angstrom."),
        };

    /// <summary>Times in ps if their unit is known, and otherwise as they are.</summary>
    /// <param name="unit">As <see cref="Of"/> gives it.</param>
    public static FrameTimes Times(double[] values, string unit, Hdf5Array stored)
    {
        double? picoseconds = unit.Length > 2 ? PicosecondsPer(unit.TrimEnd('s')) : PicosecondsPer(unit);

        // Times in double precision have often passed through single precision on their way.
        bool isSingle = !stored.IsInteger && values.All(value => value == (float)value);
        return new FrameTimes(
            [.. values.Select(value => value * (picoseconds ?? 1))],
            picoseconds is null ? "time" : "ps",
            isSingle ? FrameTimes.Float32 : 1e-15
        );
    }

    private static double? PicosecondsPer(string unit) =>
        unit switch
        {
            "fs" or "femtosecond" => 1e-3,
            "ps" or "picosecond" => 1,
            "ns" or "nanosecond" => 1e3,
            "us" or "microsecond" => 1e6,
            "s" or "sec" or "second" => 1e12,
            "akma" => 0.04888821,
            _ => null,
        };
}
