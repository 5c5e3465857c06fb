using System.Text;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Formats of molecular simulation that EmmaPS does not read. Most are looked for only when a file could not be read,
/// so that a table with one of their extensions stays a table.
/// </summary>
internal static class ForeignFormats
{
    /// <summary>The marks of a format are sought in this many of a file's first bytes.</summary>
    private const int HeadBytes = 16_384;

    private const string Mdconvert = "Convert it to XTC or DCD with MDTraj's mdconvert.";
    private const string MDAnalysis =
        "Write its frames as XTC or DCD and its atoms as PDB, for example with MDAnalysis.";
    private const string OpenBabel = "Convert it to PDB with Open Babel, as in 'obabel input -O output.pdb'.";
    private const string Ase = "Convert it to PDB with 'ase convert'.";
    private const string Trjconv = "Convert it to .xtc or .gro with 'gmx trjconv'.";

    /// <summary>These can pass for a table under a long title, and their marks stand in no table.</summary>
    private static readonly Format[] LikeTables =
    [
        new(
            "a GROMACS text topology (.top or .itp)",
            "Use the .tpr file that 'gmx grompp' makes from it, or the run's .gro file.",
            @"(?m)^ *(\[ *(defaults|atomtypes|moleculetype|system|molecules) *\]|#include +[""<].*\.itp)",
            ".itp"
        ),
        new("a LAMMPS data file", MDAnalysis, @"(?<=[\d.][ \t]+)xlo[ \t]+xhi", ".lmp"),
        new("a LAMMPS dump", MDAnalysis, @"\AITEM: ", ".lammpstrj", ".lammpsdump"),
    ];

    private static readonly Format[] Others =
    [
        new("a GROMACS TNG trajectory", Trjconv, @"(?s)\A.{40}GENERAL INFO\0", ".tng"),
        new("a GROMACS checkpoint", Trjconv, @"\A\0\x02\x9F\x29", ".cpt"),
        new("a GROMACS energy file", "Write its terms as .xvg with 'gmx energy'.", @"\A\xFF\xFF\x26\xFD", ".edr"),
        new("a GROMOS file", MDAnalysis, @"(?s)\ATITLE\r?\n.*\nEND\s", ".g96", ".trc"),
        new("a HOOMD GSD trajectory", MDAnalysis, @"\A(\xDF\x65){4}", ".gsd"),
        new("a HOOMD XML file", MDAnalysis, "<hoomd_xml", ".hoomdxml"),
        new("an OpenMM XML file", "Have OpenMM write a PDB file.", @"(?s)\A<\?xml.*<(State|System) "),
        new("a Tripos MOL2 file", OpenBabel, "@<TRIPOS>", ".mol2"),
        new("an MDL molfile or SDF file", OpenBabel, @"(?m) V[23]000\s*$", ".sdf", ".mol"),
        new("a PQR file", OpenBabel, "PQR file generated", ".pqr"),
        new("an AutoDock PDBQT file", OpenBabel, null, ".pdbqt"),
        new("a Chemical Markup Language file", OpenBabel, @"xml-cml\.org", ".cml"),
        new("a Molden file", OpenBabel, @"\A\s*\[Molden Format\]", ".molden"),
        new("a CSSR crystal structure", OpenBabel, null, ".cssr"),
        new("a GAMESS output", OpenBabel, "GAMESS VERSION", ".gms"),
        new("a list of SMILES", "Build coordinates with 'obabel input.smi --gen3d -O output.pdb'.", null, ".smi"),
        new("a VASP file", Ase, @"\A(.*\n){6,8} *(Direct|Cartesian)( configuration.*)?\s*\n", ".poscar", ".vasp"),
        new("an FHI-aims geometry", Ase, @"(?m)^ *(lattice_vector|atom|atom_frac)( +-?[\d.]+){3}( +[A-Z][a-z]?)?\s*$"),
        new("a trajectory of ASE", Ase, @"\A(- of Ulm|AFFormat)"),
        new(
            "a Tinker XYZ or archive file",
            MDAnalysis,
            @"\A *\d.*\n(.*\n)? *1 +[A-Z]\S*( +-?\d*\.\d+){3} +\d",
            ".txyz"
        ),
        new("an XYZ file", MDAnalysis, @"\A\s*\d+\s*?\n.*\n\s*(\d+|[A-Za-z]\S*)(\s+[-+]?[\d.]+\S*){3}", ".extxyz"),
        new(
            "a DL_POLY file",
            MDAnalysis,
            @"\A.*\n +[012] +[0-7]\b.*\n(timestep .*\n)?(( +\S+){3}\s*\n){0,3}[A-Z].*\n( +\S+){3}\s*\n"
        ),
        new("a CHARMM coordinate file", "Convert it to PDB with CHARMM or VMD.", @"\A(\*.*\n)+ *\d+( +EXT)?\s", ".cor"),
        new("a NAMD binary restart file", "Convert it to DCD or PDB with VMD.", null, ".coor", ".namdbin"),
        new("an Amber BINPOS trajectory", Mdconvert, @"\Afxyz", ".binpos"),
        new(
            "an Amber topology from before version 7",
            "Write it anew with ParmEd.",
            @"\A.*\n([ \d]{72}\r?\n){2}[ \d]{36,48}\r?\n[A-Z]"
        ),
        new("a Desmond trajectory", Mdconvert, @"\ADES[MK]", ".dtr", ".stk"),
        new("a Desmond or Maestro structure", "Convert it to PDB with VMD.", null, ".dms", ".cms", ".mae", ".maegz"),
        new("an MMTF or BinaryCIF file", "Use the entry's mmCIF file.", "mmtfVersion", ".mmtf", ".bcif"),
        new("an IBIsCO or YASP trajectory", MDAnalysis, null, ".trz"),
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
            Format[] all = [.. LikeTables, .. Others];
            string extension = FormatDetection.Extension(file.Path);
            if (Array.Find(all, format => format.Extensions.Contains(extension)) is { } named)
                throw named.Refusal(file);
            RefuseMarked(file, all);
            throw;
        }
    }

    /// <summary>For text that is about to be read as a table.</summary>
    public static void RefuseLookalikes(InputFile file) => RefuseMarked(file, LikeTables);

    private static void RefuseMarked(InputFile file, Format[] formats)
    {
        string head = Encoding.Latin1.GetString(file.Head(HeadBytes));
        if (Array.Find(formats, format => format.IsMarkedIn(head)) is { } marked)
            throw marked.Refusal(file);
    }

    /// <param name="Mark">A regular expression.</param>
    /// <param name="Extensions">Only those that no other kind of file has.</param>
    private sealed record Format(string Name, string Advice, string? Mark, params string[] Extensions)
    {
        private Regex Pattern => field ??= new Regex(Mark!, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));

        public EmmaException Refusal(InputFile file) => file.Unsupported($"is {Name}", Advice);

        public bool IsMarkedIn(string head)
        {
            try
            {
                return Mark is not null && Pattern.IsMatch(head);
            }
            catch (RegexMatchTimeoutException)
            {
                return false;
            }
        }
    }
}
