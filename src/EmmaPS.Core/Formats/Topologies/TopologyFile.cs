namespace EmmaPS;

/// <summary>Reads a topology in the format that its content shows.</summary>
internal static class TopologyFile
{
    public static Topology Read(string path, RunContext run) => Read(InputFile.At(path), run);

    public static Topology Read(InputFile file, RunContext run)
    {
        var content = Unpacking.Decompressed(file, run);
        return ForeignFormats.Explain(content, () => ReadUnpacked(content, run));
    }

    private static Topology ReadUnpacked(InputFile file, RunContext run)
    {
        byte[] head = file.Head(12);
        if (TprFile.Recognizes(head))
            return TprFile.Read(file, run);
        if (Hdf5Frames.Recognizes(head))
            return Hdf5Frames.Open(file, null, run.Quiet()).Topology ?? throw NoTopology(file);
        file = Unpacking.AsText(file, run);
        var start = TextDialect.Trim(file.Head(256));
        if (PrmtopFile.Recognizes(start))
            return new PrmtopFile(file).Read(run);
        return FormatDetection.OfText(file, new ImportRecord()) switch
        {
            TrajectoryFormat.Gro => GroFrames.Open(file, run, firstFrameOnly: true).Topology!,
            TrajectoryFormat.Pdb => PdbFrames.Open(file, run, firstFrameOnly: true).Topology!,
            TrajectoryFormat.Mmcif => MmcifFrames.Open(file, run, firstFrameOnly: true).Topology!,
            _ when PsfFile.Recognizes(start) => PsfFile.Read(file, run),
            _ => throw NoTopology(file),
        };
    }

    private static EmmaException NoTopology(InputFile file) =>
        file.NotA(
            "a topology",
            "EmmaPS reads the names of atoms from PDB, mmCIF, GRO, GROMACS .tpr, PSF, Amber prmtop and MDTraj's .h5"
        );
}
