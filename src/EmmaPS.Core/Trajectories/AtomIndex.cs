namespace EmmaPS;

/// <param name="Atoms">Among those of the topology's file, from 0, in the order listed. Some may not exist.</param>
internal sealed record IndexGroup(string Name, int[] Atoms);

/// <summary>The named groups of atoms in a GROMACS index file.</summary>
internal sealed record AtomIndex(string Path, IReadOnlyList<IndexGroup> Groups);
