using System.Text;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Formats of molecular simulation that EmmaPS does not read. They are looked for only when a file could not be read,
/// so that a table with one of their extensions stays a table.
/// </summary>
internal static class ForeignFormats
{
    /// <summary>The marks of a format are sought in this many of a file's first bytes.</summary>
    private const int HeadBytes = 16_384;

    private const string WithMdconvert = "Convert it to XTC or DCD with MDTraj's mdconvert.";
    private const string WithMDAnalysis =
        "Write its frames as XTC or DCD and its atoms as PDB, for example with MDAnalysis.";
    private const string WithOpenBabel = "Convert it to PDB with Open Babel, as in 'obabel input -O output.pdb'.";

    /// <summary>
    /// A mark is a regular expression. Extensions are given only where no other kind of file has them.
    /// </summary>
    private static readonly (string Name, string Advice, string? Mark, string[] Extensions)[] Known =
    [
        (
            "a GROMACS TNG trajectory",
            "Convert it with 'gmx trjconv -f run.tng -o run.xtc'.",
            @"(?s)\A.{40}GENERAL INFO\0",
            [".tng"]
        ),
        (
            "a GROMACS energy file",
            "Write the terms that you need as .xvg with 'gmx energy'.",
            @"\A\xFF\xFF\x26\xFD",
            [".edr"]
        ),
        (
            "a GROMACS checkpoint",
            "Convert it with 'gmx trjconv -f state.cpt -s topol.tpr -o conf.gro'.",
            @"\A\0\x02\x9F\x29",
            [".cpt"]
        ),
        (
            "a GROMACS text topology (.top or .itp)",
            "Use the .tpr file that 'gmx grompp' makes from it, or the run's .gro file.",
            @"(?m)^ *(\[ *(defaults|atomtypes|moleculetype|system|molecules) *\]|#include +[""<].*\.itp)",
            [".itp"]
        ),
        ("a GROMOS file", WithMDAnalysis, @"(?s)\ATITLE\s.*\nEND\s", [".g96", ".trc", ".cnf"]),
        ("a HOOMD GSD trajectory", WithMDAnalysis, @"\A(\xDF\x65){4}", [".gsd"]),
        ("a HOOMD XML file", WithMDAnalysis, "<hoomd_xml", [".hoomdxml"]),
        (
            "an OpenMM XML file",
            "Write a PDB file with OpenMM's PDBFile.writeFile.",
            @"(?s)\A<\?xml.*<(State|System) ",
            []
        ),
        (
            "a LAMMPS dump",
            "Have LAMMPS write DCD or XTC with its dump command, or convert it with MDAnalysis.",
            @"\AITEM: ",
            [".lammpstrj", ".lammpsdump"]
        ),
        ("a LAMMPS data file", WithMDAnalysis, @"(?m)^\s*\d+ +(atoms|atom types)\s*(#.*)?$", [".lmp"]),
        ("a Tripos MOL2 file", WithOpenBabel, "@<TRIPOS>", [".mol2"]),
        ("an MDL molfile or SDF file", WithOpenBabel, @"(?m)V[23]000\s*$", [".sdf", ".mol"]),
        ("a PQR file", WithOpenBabel, "PQR file", [".pqr"]),
        ("an AutoDock PDBQT file", WithOpenBabel, null, [".pdbqt"]),
        ("a Chemical Markup Language file", WithOpenBabel, @"xml-cml\.org", [".cml"]),
        ("a Molden file", WithOpenBabel, @"\A\s*\[Molden Format\]", [".molden"]),
        ("a CSSR crystal structure", WithOpenBabel, null, [".cssr"]),
        ("a GAMESS output", WithOpenBabel, "GAMESS VERSION", [".gms"]),
        (
            "a list of SMILES",
            "It has no coordinates; build them with 'obabel input.smi --gen3d -O output.pdb'.",
            null,
            [".smi"]
        ),
        (
            "a VASP structure or trajectory",
            "Convert it to PDB with 'ase convert'.",
            @"(?im)^\s*(direct|cartesian)( configuration.*)?\s*$",
            [".poscar", ".vasp"]
        ),
        (
            "a Tinker XYZ or archive file",
            WithMDAnalysis,
            @"\A *\d+.*\n(.*\n)? *1 +[A-Za-z]\S*( +-?\d*\.\d+){3} +\d",
            [".arc", ".txyz"]
        ),
        ("an XYZ file", WithMDAnalysis, @"\A\s*\d+\s*?\n.*\n\s*(\d+|[A-Za-z]\S*)(\s+[-+]?[\d.]+\S*){3}", [".extxyz"]),
        (
            "a CHARMM coordinate file",
            "Have CHARMM write a PDB file, or convert it with MDAnalysis.",
            @"\A(\*.*\n)+ *\d+( +EXT)?\s",
            [".cor"]
        ),
        (
            "a NAMD binary restart file",
            "Load it with its PSF file in VMD, and save it as DCD or PDB.",
            null,
            [".coor", ".namdbin"]
        ),
        ("an Amber BINPOS trajectory", WithMdconvert, @"\Afxyz", [".binpos"]),
        (
            "an Amber topology from before version 7",
            "Write it anew with tleap or ParmEd.",
            @"\A.*\n(( {0,5}\d{1,6}){12}\r?\n){2}( +\d+){6,8}\r?\n[A-Z]",
            []
        ),
        ("a Desmond trajectory", WithMdconvert, @"\ADES[MK]", [".dtr", ".stk"]),
        (
            "a Desmond or Maestro structure",
            "Export it as PDB from Maestro or VMD.",
            null,
            [".dms", ".cms", ".mae", ".maegz"]
        ),
        ("an MMTF or BinaryCIF file", "Use the entry's mmCIF file.", "mmtfVersion", [".mmtf", ".bcif"]),
        ("an IBIsCO or YASP trajectory", WithMDAnalysis, null, [".trz"]),
        ("a trajectory of ASE", "Convert it to PDB with 'ase convert'.", @"\A(- of Ulm|AFFormat)", []),
    ];

    /// <summary>
    /// Gives what <paramref name="read"/> gives. If it fails on a file of a known format, the error names that.
    /// </summary>
    public static T Explain<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (EmmaException failure) when (failure.Kind == ErrorKind.Input)
        {
            if (Refusal(file) is { } refusal)
                throw refusal;
            throw;
        }
    }

    private static EmmaException? Refusal(InputFile file)
    {
        string head = Encoding.Latin1.GetString(file.Head(HeadBytes));
        string extension = FormatDetection.Extension(file.Path);
        var byContent = Known.Where(format => format.Mark is not null && HasMark(head, format.Mark));
        var byName = Known.Where(format => format.Extensions.Contains(extension));
        return byName
            .Concat(byContent)
            .Select(format => file.Unsupported($"is {format.Name}", format.Advice))
            .FirstOrDefault();
    }

    private static bool HasMark(string head, string mark)
    {
        try
        {
            return Regex.IsMatch(head, mark, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }
}
