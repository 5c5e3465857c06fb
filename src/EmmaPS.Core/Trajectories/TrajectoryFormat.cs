namespace EmmaPS;

/// <summary>The file formats that trajectories are read from.</summary>
public enum TrajectoryFormat
{
    /// <summary>Told from the file's content.</summary>
    Auto,
    Xtc,
    Trr,
    Dcd,
    NetCdf,
    Pdb,
    Gro,
    Npy,
    Npz,

    /// <summary>A table of numbers, which includes GROMACS .xvg and PLUMED COLVAR files.</summary>
    Text,
}

/// <summary>What stands between the whole part and the fraction of the numbers in a text file.</summary>
public enum DecimalSeparator
{
    /// <summary>Told from the file's content; a file that can be read both ways is refused.</summary>
    Auto,
    Point,
    Comma,
}
