using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class MemoryModelCodec() : Codec<MemoryModel>("memory-model")
{
    protected override JsonObject Write(MemoryModel value, AnalysisWriter writer)
    {
        JsonNode? Rows(IEnumerable<Matrix<double>> matrices) =>
            writer.Dense(DenseMatrix.FromRows([.. matrices.Select(matrix => matrix.ToRowMajorArray())]));
        WindowFit[] fits = [value.Fit, .. value.Samples];
        return new()
        {
            ["model"] = writer.Link(value.LongTimeModel),
            ["lags"] = writer.Array(value.Series.Lags),
            ["matrices"] = Rows(value.Series.Matrices),
            ["first"] = value.Window.First,
            ["last"] = value.Window.Last,
            ["error"] = Number(value.Error),
            ["amplitudes"] = Rows(fits.Select(fit => fit.Amplitude)),
            ["rates"] = Rows(fits.Select(fit => fit.Rates)),
            ["windows"] = List(value.Doublings, fit => new JsonObject
            {
                ["first"] = fit.Window.First,
                ["last"] = fit.Window.Last,
                ["timescales"] = List(fit.Timescales),
                ["inSpread"] = fit.IsInSpread,
            }),
        };
    }

    protected override MemoryModel Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        int size = model.StateCount;
        int[] lags = saved.Ascending("lags");
        saved.Require(size > 1 && lags is [> 0, _, ..], "it has too few states or lags");
        Matrix<double>[] Matrices(string name, int? count)
        {
            var rows = saved.Dense(name, count, size * size);
            saved.Require(rows.RowCount > 0 && rows.Values.All(double.IsFinite), $"its {name} are not numbers");
            return [.. rows.ToRows().Select(row => Matrix<double>.Build.DenseOfRowMajor(size, size, row))];
        }

        var rates = Matrices("rates", null);
        var amplitudes = Matrices("amplitudes", rates.Length);
        WindowFit[] fits = [.. amplitudes.Zip(rates, (amplitude, own) => new WindowFit(amplitude, own))];
        var series = new LagSeries(model.Index, model.Timing, lags, Matrices("matrices", lags.Length));
        return new MemoryModel(model, series, ReadWindow(saved, lags.Length), fits[0], fits[1..])
        {
            Error = saved.Number("error"),
            Doublings = [.. saved.Groups("windows").Select(window => ReadDoubling(window, series))],
        };
    }

    private static LagWindow ReadWindow(SavedFields saved, int lagCount)
    {
        int first = saved.Integer("first", 0, lagCount - 2);
        return new LagWindow(first, saved.Integer("last", first + 1, lagCount - 1));
    }

    private static DoublingFit ReadDoubling(SavedFields saved, LagSeries series)
    {
        double[] timescales = saved.Numbers("timescales");
        saved.Require(timescales.Length == series.Index.Count - 1, "it lacks a timescale for each process");
        return new DoublingFit(ReadWindow(saved, series.Lags.Length), timescales, saved.Flag("inSpread"));
    }
}
