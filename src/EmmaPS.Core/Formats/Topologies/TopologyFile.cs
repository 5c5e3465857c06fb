namespace EmmaPS;

/// <summary>Reads a topology in the format that its content shows.</summary>
internal static class TopologyFile
{
    public static Topology Read(string path, RunContext run) => Read(InputFile.At(path), run);

    public static Topology Read(InputFile file, RunContext run)
    {
        file = Unpacking.AsText(file, run);
        string extension = FormatDetection.Extension(file.Path);
        if (GroFrames.Recognizes(file)) return GroFrames.Open(file, run, firstFrameOnly: true).Topology!;
        if (extension == ".pdb" || PdbFrames.Recognizes(file)) return PdbFrames.Open(file, run, firstFrameOnly: true).Topology!;
        if (extension == ".gro") return GroFrames.Open(file, run, firstFrameOnly: true).Topology!;
        throw file.NotA("a topology", "EmmaPS reads PDB, GRO, PSF and Amber prmtop. From a GROMACS .tpr or .top file, write a .gro file with 'gmx editconf'");
    }
}
