using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static System.FormattableString;

namespace IntervalFda.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Blue = "0,114,178", Vermilion = "213,94,0", DarkBlue = "0,57,89";
    private const string FitOfCurves = "data surfaces intercepts fitted residuals residuals-by-value";

    private static readonly string[] Nyc = [DataFiles.Nyc("train.csv"), .. Words(
        "--id week --time hour --response humidity --predictor temperature --predictor dewpoint --basis-size 8")];

    private static readonly string[] Keys = Words("--id id --time time");

    private readonly Scratch scratch = new();

    private string Model => scratch["model.ifda"];

    private string Csv => scratch["out.csv"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_page_needs_nothing_outside_itself()
    {
        var page = ReportPage.Of(["fit", .. Nyc, "--method", "mcm"]);
        Assert.Equal(Words($"{FitOfCurves} monte-carlo"), page.Figures.Keys);
        Assert.DoesNotMatch("""(src|href)="(?!data:)|url\((?!#)|@import|<link""", page.Html);
        string[] ids = [.. Regex.Matches(page.Html, """ id="([^"]+)""").Select(id => id.Groups[1].Value)];
        Assert.Distinct(ids);
        foreach (var (name, svg) in page.Figures)
        {
            Assert.Contains($"download=\"{name}.svg\"", page.Html);
            var own = svg.Descendants().Attributes("id").Select(id => $"url(#{id.Value})").ToHashSet();
            Assert.All(svg.Descendants().Attributes("clip-path"), clip => Assert.Contains(clip.Value, own));
        }
    }

    [Fact]
    public void Predicted_and_observed_limits_are_drawn_at_their_values()
    {
        Ifda.Succeed(["fit", .. Nyc, "--method", "crm", "-o", Model]);
        var page = ReportPage.Of("predict", Model, DataFiles.Nyc("test.csv"), "--level", "0.9", "-o", Csv);
        string expected = DataFiles.Nyc("expected/crm.csv"), observed = DataFiles.Nyc("test.csv");
        double Squares(string week, string limit) =>
            Column(expected, limit, week).Zip(Column(observed, limit, week), (a, b) => (a - b) * (a - b)).Sum();
        string worst = File.ReadLines(observed).Skip(1).Select(line => line.Split(',')[0]).Distinct()
            .MaxBy(week => Squares(week, "humidity_min") + Squares(week, "humidity_max"))!;

        var plot = page.Panel("predicted", worst);
        Same(Column(expected, "humidity_min", worst), plot.Heights("polyline", Blue).Single(), 0.1);
        Same(Column(expected, "humidity_max", worst), plot.Heights("polyline", Vermilion).Single(), 0.1);
        Same(Column(observed, "humidity_min", worst), plot.Dots(DarkBlue), 0.1);
        double[] edges = [.. Words("humidity_max_lo humidity_max_hi").SelectMany(edge => Column(Csv, edge, worst))];
        Same(edges.Order(), plot.Heights("polygon", Vermilion).Single().Order(), 0.1);
        Assert.Subset(page.Labels("predicted").ToHashSet(), new HashSet<string> { "hour", "humidity", "90% band" });

        double[] y = Column(observed, "humidity_min"), guess = Column(expected, "humidity_min");
        double[] low = Column(Csv, "humidity_min_lo"), high = Column(Csv, "humidity_min_hi");
        var hours = Enumerable.Range(0, y.Length).GroupBy(n => n % 24).ToList();
        Same(hours.Select(hour => hour.Select(n => y[n] - guess[n]).Order().ElementAt(19)),
            page.Panel("residuals", "Lower").Heights("polyline", Blue).Single(), 0.05);
        Same(hours.Select(hour => hour.Average(n => low[n] <= y[n] && y[n] <= high[n] ? 100.0 : 0)),
            page.Panel("coverage", "Lower").Heights("polyline", Blue).Single(), 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_heat_map_has_s_across_and_t_up_and_is_white_at_zero(int sign)
    {
        // The response's last time follows the predictor's first, so β is 0 but in the top left corner.
        var random = new Random(1);
        double[,] x = Arrays.Create(40, 6, (_, _) => random.NextDouble());
        string table = Table(40, 6, ["y", "x"], (v, i, j) => v == 1 ? x[i, j] : j == 5 ? sign * x[i, 0] : 0);
        var map = ReportPage.Of(["fit", table, .. Keys, .. Words("--response y --predictor x --method cm")])
            .Panel("surfaces", "x");
        Assert.InRange(sign * map.Redness(0.01, 0.99), 100, 255);
        Assert.All([(0.99, 0.01), (0.01, 0.01)], at => Assert.InRange(map.Redness(at.Item1, at.Item2), -3, 3));
    }

    [Fact]
    public void Boxes_have_the_quartiles_of_the_splits()
    {
        var page = ReportPage.Of(["evaluate", .. Nyc, .. Words("--method crm --splits 9 --csv -o"), Csv]);
        Assert.Equal(Words("amse mse coverage width interval-score data"), page.Figures.Keys);
        double[] errors = [.. Column(Csv, "amse_upper", "crm").Order()];
        double[] box = page.Panel("amse", "Upper").Heights("polygon", Vermilion).Single();
        Same([errors[2], errors[6]], [box.Min(), box.Max()], 0.02);
        Assert.Contains("mean", page.Labels("amse"));
        Assert.DoesNotContain("mean", page.Labels("coverage"));
    }

    [Fact]
    public void The_study_has_the_papers_figures()
    {
        var page = ReportPage.Of("study", "--replications", "2", "-B", "40", "--csv", "-o", Csv);
        Assert.Equal(Words("amse-lower amse-upper coverage"), page.Figures.Keys);
        var means = page.Panel("amse-lower", "Case 4").Dots(Blue).Chunk(2).Select(pair => pair.Average());
        Same(Column(Csv, "amse_lower", "4")[..5], means, 0.001);
    }

    [Theory]
    [InlineData("y x --method flm", FitOfCurves)]
    [InlineData("y x --method cm --log y", FitOfCurves)]
    [InlineData("y x --method bcrm --bootstrap 20", FitOfCurves)]
    [InlineData("y x --method crm --estimator pls", FitOfCurves)]
    [InlineData("y x -B 1", FitOfCurves)]
    [InlineData("y x -B 50 --keep 0", FitOfCurves + " monte-carlo")]
    [InlineData("y scalar --bootstrap 20", "data slopes intercepts fitted residuals residuals-by-value")]
    [InlineData("scalar x --method mcm --bootstrap 20", "data slopes fitted residuals-by-value monte-carlo")]
    [InlineData("scalar other --method ccrm", "data fitted residuals-by-value")]
    [InlineData("y constant --method crm", "data slopes intercepts fitted residuals residuals-by-value")]
    public void Every_kind_of_model_has_its_figures(string model, string figures)
    {
        var random = new Random(1);
        string table = Table(30, 8, Words("y x scalar other constant"), (v, i, j) =>
            v == 4 ? 1 : v > 1 ? Math.Sin(i * v) : (i + j) % 7 == 0 ? double.NaN : 1 + random.NextDouble());
        string[] words = Words(model);
        var fit = ReportPage.Of(
            ["fit", table, .. Keys, "-o", Model, "--response", words[0], "--predictor", .. words[1..]]);
        Assert.Equal(Words(figures), fit.Figures.Keys);
        var prediction = ReportPage.Of("predict", Model, table, "--bands", "conformal", "--level", "0.8");
        Assert.Subset(prediction.Labels("predicted").ToHashSet(), new HashSet<string> { "80% band", "Observed upper" });
    }

    [Fact]
    public void New_curves_need_no_response_and_no_bands()
    {
        Ifda.Succeed(["fit", .. Nyc, "--method", "cm", "-o", Model]);
        var lines = File.ReadLines(DataFiles.Nyc("test.csv")).Take(25)
            .Select(line => string.Join(',', line.Split(',')[..6]));
        var page = ReportPage.Of("predict", Model, scratch.Write("new.csv", string.Join('\n', lines)));
        Assert.Equal(Words("forecast data"), page.Figures.Keys);
        Assert.DoesNotContain(page.Labels("forecast"), label => label.Contains("band") || label.Contains("Observed"));
        Same(Column(DataFiles.Nyc("expected/cm.csv"), "humidity_min", "EWR-W04"),
            page.Panel("forecast", "EWR-W04").Heights("polyline", Blue).Single(), 0.1);
    }

    [Fact]
    public void A_forecast_from_a_dated_series_has_a_figure_of_its_own()
    {
        string table = Table(1, 140, ["y"], (_, _, j) => Math.Sin(j * j), Day);
        Ifda.Succeed(
            ["fit", table, "-o", Model, .. Words("--time time --period week --lag 1 --response y --predictor y")]);
        var page = ReportPage.Of("predict", Model, table);
        Assert.Contains("y from y (lag 1)", page.Text);
        Assert.Contains("2024-05-20", page.Labels("forecast"));
        Assert.Contains("day of the week", page.Labels("predicted"));
    }

    [Fact]
    public void Dates_label_the_time_axis()
    {
        string table = Table(10, 100, ["y", "x"], (v, i, j) => Math.Sin(v + i * j), Day);
        var page = ReportPage.Of(["fit", table, .. Keys, .. Words("--response y --predictor x --method cm")]);
        Assert.Equal(Words("2024-01 2024-02 2024-03 2024-04"),
            page.Labels("data").Where(label => label.Contains('-')).Distinct());
    }

    [Theory]
    [InlineData("</svg><script>a()</script>")]
    [InlineData("a_{b}^{c} {0}")]
    [InlineData("R&D &amp; \"q\" ]]> 温度😀")]
    public void Names_stay_text(string name)
    {
        string table = Table(12, 5, [name, $"x{name}"], (v, i, j) => Math.Sin(v + i * j),
            id: i => $"{name}\u0001\n{i}");
        var page = ReportPage.Of(["fit", table, .. Keys, "--response", name, "--predictor", $"x{name}", "-B", "50"]);
        Assert.Contains($"<h1>Fit of {name} from x{name}</h1>", page.Text);
        Assert.Single(Regex.Matches(page.Html, "<script"));
        Assert.Contains(name, page.Labels("data"));
        Assert.Contains($"x{name}", page.Labels("surfaces"));
        Assert.Contains(page.Labels("fitted"), label => label.StartsWith($"{name}\uFFFD ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(10_000, 10, 1, 0.5e6, "20 of the 10,000 curves")]
    [InlineData(10, 10_000, 1, 1e6, "600 of the 100,000 observed points")]
    [InlineData(20, 10, 40, 1e6, "the first 24 of 40")]
    public void A_page_stays_small_and_says_what_it_leaves_out(
        int curves, int points, int predictors, double mostBytes, string note)
    {
        string[] names = [.. Enumerable.Range(0, predictors + 1).Select(v => $"v{v}")];
        string table = Table(curves, points, names, (v, i, j) => Math.Round(Math.Sin(v + (i + 1.0) * j), 2));
        var page = ReportPage.Of(["fit", table, .. Keys, .. Words("--method cm --basis-size 4 --response v0"),
            .. names[1..].SelectMany(name => new[] { "--predictor", name })]);
        Assert.InRange(page.Html.Length, 0, mostBytes);
        Assert.Contains(note, page.Text);
    }

    [Fact]
    public void A_long_line_keeps_its_spikes_and_its_gaps()
    {
        double[] times = [.. Enumerable.Range(0, 10_000).Select(j => (double)j)];
        var outline = Thinning.Outline(times, Array.ConvertAll(times, time =>
            time switch { 1234 => 9, 4321 => -9, > 7000 and < 8000 => double.NaN, _ => 0 }));
        Assert.InRange(outline.Count, 100, 250);
        Assert.Contains(new(1234, 9), outline);
        Assert.Contains(new(4321, -9), outline);
        Assert.Contains(outline, point => double.IsNaN(point.Y));
    }

    private static string[] Words(string text) => text.Split(' ');

    private static string Day(int number) => Invariant($"{new DateOnly(2024, 1, 1).AddDays(number):yyyy-MM-dd}");

    private static void Same(IEnumerable<double> expected, IEnumerable<double> drawn, double tolerance) =>
        Assert.Equal(expected, drawn, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>From the rows that have the key in one of their first two cells.</summary>
    private static double[] Column(string path, string name, string? key = null)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Where(row => key is null || row[0] == key || row[1] == key)
            .Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
    }

    /// <summary>A long table, from the lower limit of each variable, curve and point.</summary>
    private string Table(
        int curves, int points, string[] names, Func<int, int, int, double> lower, Func<int, string>? time = null,
        Func<int, string>? id = null)
    {
        static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
        string Limits(int v, int i, int j) => lower(v, i, j) is var value && double.IsNaN(value) ? ","
            : Invariant($"{value},{value + (names[v] == "constant" ? 1 : 1 + i % 2 * 1e-3)}");
        var rows = from i in Enumerable.Range(0, curves)
                   from j in Enumerable.Range(0, points)
                   select $"{Quoted(id?.Invoke(i) ?? $"c{i}")},{time?.Invoke(j) ?? $"{j}"}," +
                       string.Join(',', names.Select((_, v) => Limits(v, i, j)));
        var columns = names.Select(name => $"{Quoted($"{name}_min")},{Quoted($"{name}_max")}");
        return scratch.Write("table.csv", string.Join('\n', rows.Prepend($"id,time,{string.Join(',', columns)}")));
    }
}
