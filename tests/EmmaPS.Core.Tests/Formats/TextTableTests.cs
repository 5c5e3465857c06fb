using System.Globalization;
using System.Text;
using CsCheck;

namespace EmmaPS.Tests;

public sealed class TextTableTests : IDisposable
{
    private static readonly double[] Clean = [1.5, -2, 3, 0.25];

    private readonly TemporaryFolder folder = new();
    private readonly RunContext run = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1.5 -2\n3 0.25\n")]
    [InlineData("  1.5\t -2 \r\n\r\n3\t0.25\t\r\n\u001A")]
    [InlineData("1.5,-2\r3,.25")]
    [InlineData("1.5, -2,\n,,\n3., 0.25,\n")]
    [InlineData("1,5;-2\n3;0,25\n")]
    [InlineData("1,5\t-2\n3\t2,5e-1\n")]
    [InlineData("\"1,5\",\"-2\"\n\"3\",\"0,25\"\n")]
    [InlineData("sep=;\n;1.5;;-2\n;3;;0.25\n")]
    [InlineData("1.5 | -2\n3 | 0.25\n")]
    [InlineData("# run 1\n@ title \"x\"\n1.5 -2 # first\n% later\n! note\n// note\n3 0.25\n")]
    [InlineData("Results of 2024, run 7 at 300 K\n\nfirst second\n1.5 -2\n3 0.25\n")]
    [InlineData("+0.15D+01 -2.0d0\n0.3Q1 0.25+000\n")]
    [InlineData("1.5\u00A0;\u22122\n\uFEFF3;0.25\n")]
    [InlineData("1.500000000000000000e+00 -2.000000000000000000000000\n3e0 25E-002\n")]
    public void TextAsItIsSavedGivesTheSameNumbers(string text)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        Assert.Equal(Clean, Import(text).Values());
        CultureInfo.CurrentCulture = culture;
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EveryEncodingGivesTheSameNamesAndNumbers(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        var table = Fixture.Import(
            folder.Write(
                "t.csv",
                [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("r (Å),é\r\n1.5,-2\r\n3,0.25\r\n")]
            )
        );
        Assert.Equal(["r (Å)", "é"], table.ColumnNames);
        Assert.Equal(Clean, table.Values());
    }

    [Theory]
    [InlineData("\"a, b\",\"say \"\"c\"\"\"\n1.5,2\n", "a, b|say \"c\"")]
    [InlineData("end to end\tangle\n1.5\t2\n", "end to end|angle")]
    [InlineData("# phi psi\n1.5 2\n", "phi|psi")]
    [InlineData("# x ALA2-CA\tdistance 1 2\n1.5\t2\n", "x ALA2-CA|distance 1 2")]
    [InlineData("# run 1\n1.5 2\n", "Column1|Column2")]
    [InlineData("d;e\nnm;nm\n1,5;2\n", "d|e")]
    [InlineData(",0,1\n7,1.5,2\n", "Column1|0|1")]
    public void HeadersNameTheColumns(string text, string names) =>
        Assert.Equal(names.Split('|'), Import(text).ColumnNames);

    [Theory]
    [InlineData("# c\n1 2\n\n3\n5 6\n", "RaggedRows", "Line 4")]
    [InlineData("1 2\r\n3 4 5\r\n", "RaggedRows", "Line 2")]
    [InlineData("1 2\n3", "RaggedRows", "ends inside")]
    [InlineData("1,,3\n,2,3\n", "RaggedRows", "Line 2")]
    [InlineData("1 2\n3 NaN\n", "InvalidNumber", "Line 2")]
    [InlineData("1 2\n3 -inf\n", "InvalidNumber", "finite")]
    [InlineData("1 2\n3 1e39\n", "InvalidNumber", "Line 2")]
    [InlineData("x y\n1.0 oops\n3 4\n", "InvalidNumber", "Line 2")]
    [InlineData("1 2\n3 4e\n", "InvalidNumber", "'4e'")]
    [InlineData("1 2\n3 4e+\n", "InvalidNumber", "'4e+'")]
    [InlineData("1 2\n3 -\n", "InvalidNumber", "'-'")]
    [InlineData("1 2\n3 .\n", "InvalidNumber", "'.'")]
    [InlineData("1 2\n3 \n4\n", "RaggedRows", "Line 2")]
    [InlineData("1.0x\n3\n", "InvalidNumber", "Line 1")]
    [InlineData("1;2\n#N/A;4\n", "RaggedRows", "Line 2")]
    [InlineData("1 2\n3 ******\n", "InvalidNumber", "'******'")]
    [InlineData("1,5;2,5\n1.234;4,5\n", "InvalidNumber", "-DecimalSeparator")]
    [InlineData("1,5\n2,25\n", "AmbiguousSeparator", "-DecimalSeparator")]
    [InlineData("1,234\t12\n5\t6\n", "AmbiguousSeparator", "thousands")]
    [InlineData("900;1.200\n0;8\n", "AmbiguousSeparator", "thousands")]
    [InlineData("about 900,1200,0\n20,8,1\n", "InvalidNumber", "Line 1")]
    [InlineData("x\n#DIV/0!\n1\n", "InvalidNumber", "Line 2")]
    [InlineData("x\n\uFF13\n1\n", "InvalidNumber", "Line 2")]
    [InlineData("0 1\n1 2\n&\n0 5\n", "SeveralTables", "Line 3")]
    [InlineData("#! FIELDS time a\n0 1\n#! FIELDS time b\n1 2\n", "SeveralTables", "Line 3")]
    [InlineData("only words\n", "EmptyFile", "no rows")]
    [InlineData("", "EmptyFile", "no content")]
    [InlineData("\u0001\u0002\u0003\0\0\u0007", "WrongFormat", "binary")]
    public void AFaultNamesItsCause(string text, string id, string fragment) =>
        Expect.Error(id, () => Import(text), "table.txt", fragment);

    [Theory]
    [InlineData("1,5\n2,25\n", DecimalSeparator.Point, new[] { 1, 5, 2, 25.0 })]
    [InlineData("1,5\n2,25\n", DecimalSeparator.Comma, new[] { 1.5, 2.25 })]
    [InlineData("x\n1,5\n2,25\n", DecimalSeparator.Auto, new[] { 1.5, 2.25 })]
    [InlineData("x,y\n1,5\n2,25\n", DecimalSeparator.Auto, new[] { 1, 5, 2, 25.0 })]
    [InlineData("1,234\t12\n", DecimalSeparator.Point, new[] { 1234, 12.0 })]
    [InlineData("\"1,234.5\",0.5\n", DecimalSeparator.Auto, new[] { 1234.5, 0.5 })]
    [InlineData("1.234,5;0,5\n", DecimalSeparator.Auto, new[] { 1234.5, 0.5 })]
    public void CommasAreSettledByTheFileOrTheParameter(string text, DecimalSeparator separator, double[] expected) =>
        Assert.Equal(expected, Import(text, new ImportRecord { DecimalSeparator = separator }).Values());

    [Theory]
    [InlineData("x\nabout 3\n1\n", "Line 2")]
    [InlineData("a,b\n1,5,2,5\n", "has 2 cells")]
    [InlineData("a\tb\n1\t\n", "has 2 cells")]
    public void ADoubtfulTitleGivesAWarning(string text, string fragment)
    {
        Import(text);
        Expect.Warning(run, fragment);
    }

    [Fact]
    public void NumbersParseAsTheRuntimeDoes() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-30, 30], Gen.Int[0, 20], Gen.Char["EFG"])
            .ForAll(
                sample =>
                {
                    string text = (sample.Item1 * Math.Pow(10, sample.Item2)).ToString(
                        $"{sample.Item4}{sample.Item3}",
                        CultureInfo.InvariantCulture
                    );
                    foreach (char point in ".,")
                    {
                        int end = 0;
                        byte[] line = Encoding.ASCII.GetBytes(
                            text.Replace('.', point) + " 1.5 2,5 12345678901234567890"
                        );
                        Assert.True(NumberText.TryParseNext(line, ref end, (byte)point, out double value));
                        Assert.Equal((double.Parse(text, CultureInfo.InvariantCulture), text.Length), (value, end));
                    }
                },
                cases: 3000
            );

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void ALongTableIsTheSameStreamedAsKept(string ending)
    {
        const int Rows = 60_000;
        string text = string.Concat(
            Enumerable
                .Range(0, Rows)
                .Select(row => $"{(row % 1000 == 0 ? $"# {row}{ending}" : "")}{row % 7} {row}{ending}")
        );
        var streamed = Fixture.Import(
            folder.Write("long.txt", text),
            new ImportRecord { Skip = 2, Stride = 3 },
            new RunContext(memoryLimit: 0)
        );
        Assert.Equal(Enumerable.Range(0, Rows / 3).Select(frame => 2f + 3 * frame), streamed.GetColumn("Column2"));
        Assert.Equal(Enumerable.Range(0, Rows).Select(row => (float)row), Import(text).GetColumn("Column2"));
        Expect.Error("RaggedRows", () => Import(text + "1" + ending), $"Line {Rows + 61} ");
    }

    [Fact]
    public void AWideFirstLineAllocatesNothingForTheRest() =>
        Expect.Error(
            "RaggedRows",
            () =>
                Import(
                    string.Concat(Enumerable.Repeat("1 ", 500_000)) + string.Concat(Enumerable.Repeat("\n1", 500_000))
                ),
            "Line 2 "
        );

    [Fact]
    public void ATimeColumnIsDeclaredOrWarnedOf()
    {
        const string Text = "10 1\n10.5 7\n11 3\n11.5 4\n";
        var timed = Import(
            Text,
            new ImportRecord
            {
                TimeColumn = true,
                Skip = 1,
                Stride = 2,
            }
        );
        Assert.Equal((Timing.Unitless(1), 10.5), (timed.Timing, timed.StartTime));
        Assert.Equal([7, 4], timed.Values());
        Assert.Equal(2, Import(Text, new ImportRecord { TimeColumn = false }).Dimension);
        Assert.Equal(
            new Timing(0.5, "ns"),
            Import("time (ns),x\n0,1\n0.5,2\n", new ImportRecord { TimeColumn = true }).Timing
        );
        Assert.Empty(run.Warnings);
        Assert.Equal(2, Import(Text).Dimension);
        Expect.Warning(run, "-TimeColumn");
        Expect.Error("InvalidTimeColumn", () => Import("5 1\n5 2\n", new ImportRecord { TimeColumn = true }));
    }

    [Fact]
    public void XvgAndColvarFilesDeclareTheirTimeAndNames()
    {
        Trajectory xvg = Fixture.Import("distance.xvg", run: run),
            colvar = Fixture.Import("restarted.colvar", run: run);
        Assert.Equal(["end to end", "O-H", "phi", "d1"], xvg.ColumnNames.Concat(colvar.ColumnNames));
        Assert.Equal((new Timing(0.1, "ns"), 5, 3), (xvg.Timing, xvg.StartTime, xvg.FrameCount));
        Assert.Equal((Timing.Unitless(0.2), ColumnSet.Radians), (colvar.Timing, colvar.Columns.UnitOf(0)));
        Assert.Equal(
            [0.5f, 0.52f, 0.55f],
            Fixture.Import("restarted.colvar", new ImportRecord { Columns = ["d1"] }).GetColumn("d1")
        );
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData("# phi phi phi\n1 2 3\n", "phi|phi_2|phi_3")]
    [InlineData("a,a,a_2\n1,2,3\n", "a|a_3|a_2")]
    [InlineData("Column2,,b\n1,2,3\n", "Column2|Column2_2|b")]
    [InlineData("#! FIELDS time d d e\n0 1 2 3\n", "d|d_2|e")]
    [InlineData(
        "@ xaxis label \"Time (ps)\"\n@ s0 legend \"d\"\n@ s1 legend \"d\"\n@ s2 legend \"e\"\n0 1 2 3\n",
        "d|d_2|e"
    )]
    public void RepeatedNamesAreMadeUnique(string text, string expected)
    {
        var table = Import(text);
        Assert.Equal(expected.Split('|'), table.ColumnNames);
        Assert.Equal([1, 2, 3], table.ColumnNames.Select(name => table.GetColumn(name)[0]));
        Expect.Warning(run, "table.txt", $"'{table.ColumnNames[1]}'");
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\n\n")]
    [InlineData("\r\n\r\n")]
    [InlineData("\n# note\n")]
    [InlineData("\n ")]
    public void OneOddLineEndingAnywhereChangesNoRow(string ending)
    {
        int[] numbers = [.. Enumerable.Range(-30, 60)];
        foreach (int odd in numbers)
        {
            string text = string.Concat(numbers.Select(number => $"{number}" + (number == odd ? ending : "\n")));
            Assert.Equal(numbers.Select(number => (double)number), Import(text).Values());
        }
    }

    [Fact]
    public void NamesThatDifferInCaseStay()
    {
        Assert.Equal([2], Import("r R\n1 2\n").GetColumn("R"));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void ARepeatedAngleStaysAnAngle() =>
        Assert.Equal(ColumnSet.Radians, Import("#! FIELDS time phi phi\n#! SET max_phi pi\n0 1 2\n").Columns.UnitOf(1));

    [Fact]
    public void GzipIsReadWholeOrRefused()
    {
        Expect.Close([1.5, -2, 3, 0.4], Fixture.Import("table.csv.gz").Values(), 1e-7);
        foreach (int missing in new[] { 1, 8, 12, 20 })
        {
            Expect.Error("DamagedFile", () =>
                Fixture.Import(folder.Write("cut.gz", Fixture.Bytes("table.csv.gz")[..^missing]))
            );
        }
    }

    private Trajectory Import(string text, ImportRecord? options = null) =>
        Fixture.Import(folder.Write("table.txt", text), options, run);
}
