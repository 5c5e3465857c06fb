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

    /// <summary>MDTraj's .h5, H5MD, or Amber's NetCDF-4.</summary>
    Hdf5,
    Mmcif,

    /// <summary>Amber's text trajectory.</summary>
    Mdcrd,

    /// <summary>Amber's text restart or input coordinates.</summary>
    Rst7,

    /// <summary>The structure in a GROMACS run input, as one frame.</summary>
    Tpr,
}

/// <summary>What stands between the whole part and the fraction of the numbers in a text file.</summary>
public enum DecimalSeparator
{
    /// <summary>Told from the file's content; a file that can be read both ways is refused.</summary>
    Auto,
    Point,
    Comma,
}
