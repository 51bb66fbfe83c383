using System.Globalization;
using IntervalFda.Tables.Forms;

namespace IntervalFda.Tables.Writing;

/// <summary>Writes a forecast as a long table.</summary>
internal static class ForecastWriter
{
    public static void Write(TableWriter table, TableData data, Forecast forecast)
    {
        var steps = data.Steps;
        if (data.Future is not { } future || forecast.Indices.Any(row => steps.ElementAtOrDefault(row) is null))
        {
            throw new IntervalFdaException("The forecast is not of this table. Give the history that it came from.");
        }
        var (keys, curves) = (data.Keys, forecast.Curves);
        string? timeName = keys.TimeNameOf(curves);
        table.Cells([.. keys.IdNames, .. timeName is null ? [] : new[] { timeName }]);
        table.Row(["origin", "step", .. ValueNames(forecast)]);

        IntervalCurves[] columns = [curves, .. forecast.Bands.SelectMany(band => new[] { band.Lower, band.Upper })];
        var stamp = keys.Stamps(curves.Grid);
        void When(int curve, double? time)
        {
            if (time is { } exact && keys.Calendar is not null && stamp(curve, exact) is { } moment)
            {
                table.Cell(moment);
            }
            else
            {
                table.Cell(keys.Calendar?.Label(keys.PeriodOf(curve)) ?? keys.Id(curve)[^1]);
            }
        }

        foreach (var (i, row) in forecast.Indices.Index())
        {
            int curve = data.Curves[row];
            foreach (int j in Arrays.Indices(curves.Times.Length).Where(j => !double.IsNaN(curves.Lower[i, j])))
            {
                var time = curves.IsScalar ? null : stamp(curve, curves.Times[j]);
                if (time is null && !curves.IsScalar)
                {
                    continue;
                }
                table.Cells(keys.Id(curve));
                if (time is { } known)
                {
                    table.Cell(known);
                }
                else if (timeName is not null)
                {
                    When(curve, null);
                }
                When(future.Origin(curve).Curve, future.Origin(curve).Time);
                table.Cell(steps[row]!.Value);
                table.Row([.. columns.SelectMany(x => new object[] { x.Lower[i, j], x.Upper[i, j] })]);
            }
        }
    }

    /// <summary>One band has the columns of a prediction, and each of several has its level after them.</summary>
    public static string[] LevelSuffixes(double[] levels) => levels is [_]
        ? [""]
        : Array.ConvertAll(levels, level => "_" + (100 * level).ToString("0.########", CultureInfo.InvariantCulture));

    private static IEnumerable<string> ValueNames(Forecast forecast)
    {
        var ofBands = LevelSuffixes([.. forecast.Bands.Select(band => band.Level)])
            .SelectMany(level => PredictionWriter.Suffixes[2..].Select(suffix => suffix + level));
        return PredictionWriter.Suffixes[..2].Concat(ofBands).Select(suffix => $"{forecast.Curves.Name}_{suffix}");
    }
}
