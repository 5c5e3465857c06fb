namespace EmmaPS.Tests;

public sealed class ForeignFormatTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a", "2\nwater\nO 0.0 0.0 0.0\nH 0.9 0.0 0.0\n", "an XYZ file", "MDAnalysis")]
    [InlineData("a", "2 water\n 1 O 0.0 0.0 0.0 1 2\n 2 H 0.9 0.0 0.0 2 1\n", "Tinker", "MDAnalysis")]
    [InlineData("a", "@<TRIPOS>MOLECULE\nwater\n3 2\nSMALL\n@<TRIPOS>ATOM\n1 O 0.0 0.0 0.0 O.3\n", "MOL2", "obabel")]
    [InlineData("a.pqr", "ATOM 1 N ALA 1 1.0 2.0 3.0 -0.3 1.8\n", "PQR", "obabel")]
    [InlineData("a.top", "; water\n[ moleculetype ]\nSOL 2\n", "GROMACS text topology", "gmx grompp")]
    [InlineData(
        "a",
        "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: ATOMS id x y z\n1 0 0 0\n",
        "LAMMPS dump",
        "DCD"
    )]
    [InlineData(
        "a.crd",
        "* water\n*\n    1\n    1    1 TIP3 OH2    0.00000   0.00000   0.00000 W    1\n",
        "CHARMM",
        "PDB"
    )]
    [InlineData(
        "a.cif",
        "data_salt\nloop_\n_atom_site_label\n_atom_site_fract_x\nNa 0\n",
        "small molecule",
        "Open Babel"
    )]
    [InlineData("a.top", "#include \"water.itp\"\n[ angles ]\n1 2 3 1\n", "GROMACS text topology", "gmx grompp")]
    [InlineData("a.data", "water\n1 atoms\n0 9.5 xlo xhi\n\nAtoms\n\n1 1 0 0 0\n", "LAMMPS data", "MDAnalysis")]
    [InlineData("CONFIG", "salt\n   0   0\nNa 1\n 0.0 0.0 0.0\nCl 2\n 1.0 0.0 0.0\n", "DL_POLY", "MDAnalysis")]
    [InlineData("a.tng", "=\0\0\0\0\0\0\0", "TNG", "gmx trjconv")]
    [InlineData("a.gsd", "=\0\0\0\0\0\0\0", "GSD", "MDAnalysis")]
    [InlineData("a", "fxyz\u0001\0\0\0", "BINPOS", "mdconvert")]
    public void AKnownFormatIsRefusedByNameWithAWayToConvertIt(
        string name,
        string content,
        string format,
        string advice
    )
    {
        string path = folder.Write(name, content);
        Expect.Error("UnsupportedFormat", () => Fixture.Import(path), format, advice);
        Expect.Error("UnsupportedFormat", () => TopologyFile.Read(path, new RunContext()), format, advice);
    }

    [Fact]
    public void ADamagedFileOfAFormatThatIsReadKeepsItsOwnError()
    {
        string path = folder.Write("a.pdb", "TITLE     Protein\nATOM      1  N   ALA A   1       1.000   2.000\nEND\n");
        Expect.Error("DamagedFile", () => Fixture.Import(path), "line 2");
    }

    [Theory]
    [InlineData("points.xyz")]
    [InlineData("values.data")]
    [InlineData("values.crd")]
    public void ATableWithSuchANameIsATableAndItsFaultsAreATablesFaults(string name)
    {
        Assert.Equal(3, Fixture.Import(folder.Write(name, "5.5 2 3\n4 5 6\n")).Dimension);
        var failure = Assert.Throws<EmmaException>(() => Fixture.Import(folder.Write(name, "5.5 2 3\n4 five 6\n")));
        Assert.Contains("'five'", failure.Message, StringComparison.Ordinal);
    }
}
