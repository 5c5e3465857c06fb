using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Tests;

public class MinimalRmsdTests
{
    public static TheoryData<float, float> Shapes =>
        new()
        {
            { 1, 1 },
            { 1, 0 },
            { 0, 0 },
            { 1e-3f, 1e-3f },
            { 0.1f, 0.1f },
            { 1, 1e-4f },
        };

    [Fact]
    public void CentringMovesTheCentroidToTheOriginForAnyNumberOfAtoms()
    {
        for (int count = 1; count <= 13; count++)
        {
            // Atom i lies at (i, 2i, 3i) + 100, so Σ|r|² = 14 (n³ − n) / 12 about the middle one.
            double middle = (count - 1) / 2.0;
            var steps = Enumerable.Range(0, 3 * count).Select(i => (Atom: i / 3, Factor: i % 3 + 1)).ToList();
            float[] frame = [.. steps.Select(step => 100f + step.Atom * step.Factor)];
            var centred = new float[frame.Length];
            Assert.Equal(14.0 * (count * count * count - count) / 12, Centring.Centre(frame, centred));
            Assert.Equal(steps.Select(step => (float)((step.Atom - middle) * step.Factor)), centred);
        }
    }

    /// <summary>The factors squeeze y and z, down to a plane and a line.</summary>
    [Theory]
    [MemberData(nameof(Shapes))]
    public void AgreesWithKabschForTurnedMirroredAndUnrelatedStructures(float y, float z)
    {
        var random = new Random(1);
        for (int count = 1; count <= 40; count++)
        {
            Vector3[] points = Cloud(random, count, new Vector3(1, y, z));
            Vector3[][] others =
            [
                points,
                [.. points.Select(point => point with { X = -point.X })],
                [.. points.Zip(Cloud(random, count, new Vector3(0.01f)), Vector3.Add)],
                Cloud(random, count, new Vector3(1, y, z)),
                Cloud(random, count, Vector3.One),
            ];
            foreach (var other in others)
            {
                float[] first = Moved(random, points),
                    second = Moved(random, other);
                double expected = Kabsch(first, second),
                    actual = MinimalRmsd.Between(MinimalRmsd.Centre(first), MinimalRmsd.Centre(second));
                Expect.Close(expected, actual, absolute: expected < 1e-3 ? 1e-6 : 1e-9);
                foreach (var width in Enum.GetValues<SimdWidth>())
                {
                    Assert.Equal(
                        actual,
                        MinimalRmsd.Between(MinimalRmsd.Centre(first), MinimalRmsd.Centre(second), width)
                    );
                }

                Assert.Equal(0, MinimalRmsd.Between(MinimalRmsd.Centre(first), MinimalRmsd.Centre(first)));

                new Superposition(second).Fit(first).Apply(first);
                Expect.Close(
                    expected,
                    Math.Sqrt(first.Zip(second, (a, b) => Math.Pow(a - b, 2)).Sum() / count),
                    absolute: 1e-6
                );
            }
        }
    }

    [Fact]
    public void AHalfTurnIsFoundAndAMirrorImageIsNot()
    {
        float[] tetrahedron = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
        double[] Scaled(params float[] axes) =>
            MinimalRmsd.Centre([.. tetrahedron.Select((value, i) => value * axes[i % 3])]);
        Assert.Equal(0, MinimalRmsd.Between(Scaled(1, 1, 1), Scaled(-1, -1, 1)));
        Expect.Close(2, MinimalRmsd.Between(Scaled(1, 1, 1), Scaled(-1, 1, 1)), absolute: 1e-12);
    }

    private static Vector3[] Cloud(Random random, int count, Vector3 size) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    size
                    * (2 * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()) - Vector3.One)
                ),
        ];

    private static float[] Moved(Random random, Vector3[] points)
    {
        var turn = Quaternion.CreateFromYawPitchRoll(
            7 * random.NextSingle(),
            7 * random.NextSingle(),
            7 * random.NextSingle()
        );
        var shift = Cloud(random, 1, new Vector3(3))[0];
        return
        [
            .. points
                .Select(point => Vector3.Transform(point, turn) + shift)
                .SelectMany(point => new[] { point.X, point.Y, point.Z }),
        ];
    }

    private static double Kabsch(float[] first, float[] second)
    {
        Matrix<double> a = Centred(first),
            b = Centred(second);
        var svd = a.TransposeThisAndMultiply(b).Svd();
        var proper = Matrix<double>.Build.DenseOfDiagonalArray([1, 1, Math.Sign((svd.U * svd.VT).Determinant())]);
        return (a * svd.U * proper * svd.VT - b).FrobeniusNorm() / Math.Sqrt(a.RowCount);
    }

    private static Matrix<double> Centred(float[] frame)
    {
        var points = Matrix<double>.Build.Dense(frame.Length / 3, 3, (atom, axis) => frame[3 * atom + axis]);
        var mean = points.ColumnSums() / points.RowCount;
        return points.MapIndexed((_, axis, value) => value - mean[axis], Zeros.Include);
    }
}
