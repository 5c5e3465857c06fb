namespace EmmaPS.Tests;

/// <summary>States, matrices, vectors, sets and NumPy arrays.</summary>
public sealed class TableFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("3\n-1\n2000000001\n")]
    [InlineData("state\r\n3.000000e+00\r\n-1.0\r\n2.000000001D+09\r\n")]
    [InlineData("3, -1, 2000000001")]
    public void StatesAreWholeNumbersInAnySpelling(string text) =>
        Assert.Equal([3, -1, 2_000_000_001], Assert.Single(States(text)).Labels);

    [Theory]
    [InlineData("# states\n3\n3.5\n", "InvalidState", "Line 3")]
    [InlineData("3\n2147483648\n", "InvalidState", "2147483648")]
    [InlineData("0 3\n1 4\n", "SeveralColumns", "-TimeColumn")]
    public void OtherStatesAreRefused(string text, string id, string fragment) =>
        Expect.Error(id, () => States(text), fragment);

    [Fact]
    public void StatesTakeATimeColumnAndAStride()
    {
        var states = States(
            "0 3\n0.5 4\n1 5\n1.5 6\n",
            new ImportRecord
            {
                TimeColumn = true,
                Skip = 1,
                Stride = 2,
            }
        )[0];
        Assert.Equal([4, 6], states.Labels);
        Assert.Equal(Timing.Unitless(1), states.Timing);
        Assert.Equal(
            [
                [2, 4],
                [1, 3],
            ],
            States("a b\n1 2\n3 4\n", new ImportRecord { Columns = ["b", "1"] }).Select(column => column.Labels)
        );
    }

    [Fact]
    public void EveryNumPyTypeAndOrderGivesTheSameFrames()
    {
        var arrays = TrajectoryImport.Open(
            [Fixture.Path("types.npz"), Fixture.Path("fortran.npy")],
            new ImportRecord { Skip = 1, Stride = 2 },
            run
        );
        Assert.Equal(14, arrays.Length);
        Assert.All(arrays, array => Assert.Equal([6, 7, 8, 9, 10, 11, 18, 19, 20, 21, 22, 23], array.Values()));
        Assert.Equal(
            Enumerable.Range(0, 24).Select(value => (double)value),
            Fixture.Import("types.npz", new ImportRecord { ArrayNames = ["fortran"] }).Values()
        );
    }

    [Fact]
    public void EachArrayOfAnArchiveIsATrajectory()
    {
        var states = StateFile.Read(InputFile.At(Fixture.Path("states.npz")), new ImportRecord(), run);
        Assert.Equal(["states.npz:arr_0", "states.npz:arr_1"], states.Select(array => array.Name));
        Assert.Equal(
            [
                [0, 1, 1, 2],
                [2, -1, 0],
            ],
            states.Select(array => array.Labels)
        );
        Expect.Error(
            "ArrayNotFound",
            () => Fixture.Import("states.npz", new ImportRecord { ArrayNames = ["x"] }),
            "arr_0, arr_1"
        );
    }

    [Fact]
    public void AnArrayIsWrittenByteForByteAsNumPyDoes()
    {
        var (values, shape) = NpyArray.Read<float>(new MemoryStream(Fixture.Bytes("ala2.npy")), "ala2", run);
        using var written = new MemoryStream();
        NpyArray.Write<float>(written, values, shape);
        Assert.Equal([11, 22, 3], shape);
        Assert.Equal(Fixture.Bytes("ala2.npy"), written.ToArray());
        written.SetLength(0);
        NpyArray.Write<long>(written, [long.MinValue, long.MaxValue], 2);
        Assert.Equal(
            [long.MinValue, long.MaxValue],
            NpyArray.Read<long>(new MemoryStream(written.ToArray()), "longs", run).Values
        );
        Expect.Error("WrongFormat", () => NpyArray.Read<double>(new MemoryStream(written.ToArray()), "longs", run));
    }

    [Fact]
    public void ADamagedOrPickledArrayIsRefused()
    {
        byte[] bytes = Fixture.Bytes("ala2.npy");
        Expect.Error("DamagedFile", () => Fixture.Import(folder.Write("cut.npy", bytes[..^264])), "(11, 22, 3)");
        Expect.Error(
            "InvalidNumber",
            () =>
                Fixture
                    .Import(folder.Write("nan.npy", [.. bytes[..^4], .. BitConverter.GetBytes(float.NaN)]))
                    .ToArray(),
            "Row 10"
        );
        "|O' "u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("<f4'"u8)));
        Expect.Error("UnsupportedFormat", () => Fixture.Import(folder.Write("objects.npy", bytes)), "numpy.savez");
    }

    [Fact]
    public void EveryFormOfAMatrixGivesTheSameNumbers()
    {
        var matrix = new DenseMatrix(2, 3, [0.9, 0.1, 0, 0.2, 0.8, -1.5]);
        MatrixFile.WriteDense(folder["bare"], matrix, run, header: false);
        MatrixFile.WriteNpy(folder["array"], matrix, run);
        foreach (
            string path in new[]
            {
                Fixture.Path("dense.matrix"),
                Fixture.Path("sparse.matrix"),
                folder["bare"],
                folder["array"],
            }
        )
        {
            var read = MatrixFile.Read(path, run);
            Assert.Equal(matrix.ToRows(), read.ToDense().ToRows());
            MatrixFile.WriteSparse(folder["sparse"], read.RowCount, read.ColumnCount, read.Entries(), run);
            Assert.Equal(Fixture.Bytes("sparse.matrix"), File.ReadAllBytes(folder["sparse"]));
            Expect.Error("InvalidMatrix", () => read.ToSparse());
        }

        Assert.Equal(
            [5, 2, 1, 3],
            MatrixFile.Read(folder.Write("counts.csv", "DENSE,2,2\n5,2\n1,3\n"), run).ToSparse().Values
        );
        Assert.Empty(MatrixFile.Read(folder.Write("zero", "SPARSE 4 4\n"), run).Entries());
    }

    [Theory]
    [InlineData("DENSE 3 2\n1 2\n3 4\n", "DamagedFile", "3 × 2")]
    [InlineData("SPARSE 2 2\n0 0 1\n2 1 1\n", "InvalidIndex", "Line 3")]
    [InlineData("SPARSE 2 2\n0 0.5 1\n", "InvalidIndex", "0.5")]
    [InlineData("SPARSE 2 2\n0 1 1\n0 1 2\n", "RepeatedEntry", "Line 3")]
    [InlineData("SPARSE 2 2\n0 1\n", "RaggedRows", "Line 2")]
    [InlineData("SPARSE 99999999999 2\n", "TooLarge", "limit")]
    [InlineData("SPARSE 1000000 1000000\n", "TooLarge", "sparse form")]
    public void AMatrixThatContradictsItsHeaderIsRefused(string text, string id, string fragment) =>
        Expect.Error(id, () => MatrixFile.Read(folder.Write("matrix", text), run).ToDense(), fragment);

    [Fact]
    public void VectorsAndSetsReadBackExactly()
    {
        double[] vector = [1.0 / 3, -5e-324, 1e300];
        MatrixFile.WriteVector(folder["vector"], vector, run);
        Assert.Equal(vector, MatrixFile.ReadVector(folder["vector"], run));
        Expect.Error("NotAVector", () => MatrixFile.ReadVector(Fixture.Path("dense.matrix"), run));
        int[][] sets =
        [
            [0, 1, 2],
            [5],
            [3, 4],
        ];
        MatrixFile.WriteSets(folder["sets"], sets, run);
        Assert.Equal(Fixture.Bytes("three.sets"), File.ReadAllBytes(folder["sets"]));
        Assert.Equal(sets, MatrixFile.ReadSets(Fixture.Path("three.sets"), run));
        Assert.Equal(sets, MatrixFile.ReadSets(folder.Write("sets.csv", "Sets\r\n0,1,2\r\n5,,\r\n3,4,\r\n"), run));
        Assert.Equal(
            [
                [5],
                [3, 4],
            ],
            MatrixFile.ReadSets(folder.Write("short.csv", "5\n3;4\n"), run)
        );
        Expect.Error("InvalidState", () => MatrixFile.ReadSets(folder.Write("bad", "0 1\n2.5\n"), run), "Line 2");
    }

    private IReadOnlyList<DiscreteTrajectory> States(string text, ImportRecord? options = null) =>
        StateFile.Read(InputFile.At(folder.Write("states.txt", text)), options ?? new ImportRecord(), run);
}
