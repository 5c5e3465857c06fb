namespace EmmaPS;

/// <summary>Reads a topology in the format that its content shows.</summary>
internal static class TopologyFile
{
    public static Topology Read(string path, RunContext run) => Read(InputFile.At(path), run);

    public static Topology Read(InputFile file, RunContext run)
    {
        file = Unpacking.AsText(file, run);
        var start = TextDialect.Trim(file.Head(256));
        if (PrmtopFile.Recognizes(start))
            return new PrmtopFile(file).Read(run);
        return FormatDetection.OfText(file) switch
        {
            TrajectoryFormat.Gro => GroFrames.Open(file, run, firstFrameOnly: true).Topology!,
            TrajectoryFormat.Pdb => PdbFrames.Open(file, run, firstFrameOnly: true).Topology!,
            _ when PsfFile.Recognizes(start) => PsfFile.Read(file, run),
            _ => throw file.NotA(
                "a topology",
                "EmmaPS reads PDB, GRO, PSF and Amber prmtop. "
                    + "From a GROMACS .tpr file, write a .gro file with 'gmx editconf'"
            ),
        };
    }
}
