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
    /// <param name="writer">The names that the file gives of the program that wrote it.</param>
    public static FrameTimes Times(double[] values, string unit, Hdf5Array stored, string[] writer)
    {
        // Times in double precision have often passed through single precision on their way.
        bool isSingle = !stored.IsInteger && values.All(value => value == (float)value);
        var times = FrameTimes.InNamedUnit(values, unit, isSingle ? FrameTimes.Float32 : 1e-15);
        if (unit.Length == 0)
            return times with { Doubt = "its times have no unit" };
        return writer.Any(FrameTimes.IsConverter) ? times.Converted() : times;
    }
}
