using IntervalFda.Tables;
using IntervalFda.Tables.Forms;

namespace IntervalFda.Cli;

/// <summary>A forecast's numbers, for its page.</summary>
internal static class ForecastNumbers
{
    private const int MostRows = 2000;

    public static Line[] Lines(SeriesForecast forecast, SeriesCalendar calendar) =>
        [.. forecast.Rows.Select(x => new Line(x.Key, Shown.Time(x.Time, calendar), x.Lower, x.Upper, x.Bands))];

    public static Line[] Lines(Forecast forecast, TableData data)
    {
        var (keys, curves) = (data.Keys, forecast.Curves);
        var stamp = keys.Stamps(curves.Grid);
        static (double, double) Edges(IntervalCurves band, int i, int j) => (band.Lower[i, j], band.Upper[i, j]);
        string? When(int curve, double time)
        {
            string period = keys.Calendar?.Label(keys.PeriodOf(curve)) ?? keys.Id(curve)[^1];
            return curves.IsScalar ? period
                : keys.Calendar is null ? $"{period}, {stamp(curve, time)}"
                : stamp(curve, time)?.ToString().Replace('T', ' ');
        }

        return
        [
            .. from place in forecast.Indices.Index()
               from j in Arrays.Indices(curves.Times.Length)
               let i = place.Index
               let curve = data.Curves[place.Item]
               let time = When(curve, curves.Times[j])
               where time is not null && !double.IsNaN(curves.Lower[i, j])
               let bands = forecast.Bands.Select(x => new RowBand(x.Level, Edges(x.Lower, i, j), Edges(x.Upper, i, j)))
               select new Line(keys.Series(curve) ?? "", time, curves.Lower[i, j], curves.Upper[i, j], [.. bands]),
        ];
    }

    /// <param name="page">The page.</param>
    /// <param name="lines">Series by series.</param>
    /// <param name="measure">The response with its unit.</param>
    public static void Write(Page page, Line[] lines, string measure)
    {
        if (lines is [])
        {
            return;
        }
        bool isPlain = Array.TrueForAll(lines, line => line.Lower == line.Upper);
        string[] limits = isPlain ? ["forecast"] : ["lower limit", "upper limit"];
        var levels = lines[0].Bands.Select(band => $"its {Shown.Level(band.Level)} band");
        string[] header = ["series", "time", .. limits.SelectMany(limit => levels.Prepend(limit))];
        page.Heading($"The numbers: {measure}");
        var series = lines.Take(MostRows).GroupBy(line => line.Series);
        page.Table([header, .. series.SelectMany(own => Rows(own, isPlain))], 2);
        page.Paragraph(lines.Length <= MostRows ? null
            : $"These are the first {Shown.Count(MostRows)} of the forecast's {Shown.Count(lines.Length)} rows.");
    }

    /// <summary>A series' numbers have the same decimals, which give its largest four digits.</summary>
    private static IEnumerable<string[]> Rows(IEnumerable<Line> series, bool isPlain)
    {
        double precision = series.Max(line => Math.Max(Math.Abs(line.Lower), Math.Abs(line.Upper))) / 1000;
        string Text(double value) => Shown.Rounded(value, precision > 0 ? Math.Min(precision, 1) : 0.01);
        string[] Limit(double value, IEnumerable<(double Low, double High)> bands) =>
            [Text(value), .. bands.Select(band => $"{Text(band.Low)} to {Text(band.High)}")];
        return series.Select(string[] (line) =>
        [
            line.Series, line.When, .. Limit(line.Lower, line.Bands.Select(band => band.Lower)),
            .. isPlain ? [] : Limit(line.Upper, line.Bands.Select(band => band.Upper)),
        ]);
    }

    internal sealed record Line(string Series, string When, double Lower, double Upper, IReadOnlyList<RowBand> Bands);
}
