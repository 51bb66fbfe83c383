using System.Globalization;
using System.Text;
using CsCheck;
using IntervalFda.Tables.Aggregates;
using IntervalFda.Tables.Inspecting;
using IntervalFda.Tables.Writing;
using static IntervalFda.Testing.Cases;

namespace IntervalFda.Tables.Tests;

public class PropertyTests
{
    private static readonly string[] Splinters =
    [
        ",", ";", "\t", " ", "\"", "\"\"", "\n", "\r", "\0", "-", ".", ":", "/", "e", "0", "9999", "-9999", "1e308",
        "1e-320", "NA", "Jan", "total", "#", "é", "\uFEFF", "99999999999999999999", "2999-12-31", "0100-01-01",
        "24:00", "(", ")", "[", "]", "%", "M", "*", "i", "$I", "±", "2400", "1.000",
    ];

    private static readonly (string Text, TableLayout Layout)[] Seeds =
    [
        ("id,t,y_min,y_max,x|a,1,1.5,2,3|a,2,3,4,5|a,3,1,2,2|b,1,5,6,1|b,2,7,8.5,0|b,3,2,4,4|",
            ByCurve with { Predictors = ["x"] }),
        ("y_min;y_max;x|1,5;2;3|3;4;5|5;6;1|7;8,5;0|", Scalars with { Predictors = ["x"] }),
        ("id,t,y,x|a,2020-01-01,1,2|a,2020-01-02,2,4|b,2020-01-01,3,1|b,2020-01-02 12:00,5,2|",
            ByCurve with { Predictors = ["x"] }),
        ("id,t,y,x|a,9:30,1,2|a,10:00,2,4|b,9:30,3,1|b,10:00,5,2|", ByCurve with { Predictors = ["x"] }),
        ("y,x,z|1+2i,\"[1,2]\",1%|2+5i,\"[0,4]\",2%|3+4i,\"[2,3]\",7%|0+9i,\"[5,8]\",3%|",
            Scalars with { Predictors = ["x", "z"] }),
        ("c,r,x,f|1,2,1.5K,a|3,1,2M,b|5,4,900,a|2,0,3*,b|",
            new() { Response = "y=centre:c,range:r", Predictors = ["x", "f"] }),
        ("$I;y;y;$C;x|1;$I;1;2;$C;3|2;$I;2;5;$C;1|3;$I;0;1;$C;7|", Scalars with { Predictors = ["x"] }),
        ("y,x_1,x_2,x_3|1,2,3,4|2,5,1,0|4,0,7,2|", Scalars with { Predictors = ["x"] }),
        ("Price,,Low,High|Ticker,,y,y|id,t,,|1,1,1,2|1,2,3,4|2,1,5,6|2,2,7,9|3,1,0,2|3,2,1,5|",
            ByCurve with { Predictors = [new("y") { Lag = 1 }], Group = "id" }),
        ("a,1,y,1|a,1,x,2|a,2,y,3|a,2,x,1|b,1,y,5|b,1,x,7|b,2,y,2|b,2,x,0|",
            ByCurve with { Id = ["1"], Time = ["2"], NamesFrom = ["3"], ValuesFrom = ["4"], Predictors = ["x"] }),
        ("d,h,y|" + string.Concat(Enumerable.Range(0, 15)
                .Select(i => $"2021-03-0{1 + i / 3},0{i % 3}000{i % 2},{i % 7}|")),
            new() { Time = ["d", "h"], Period = Period.Day, Response = "y", Predictors = [new("y") { Lag = 1 }] }),
        ($"{HeaderTests.Dly("YMIN", 5)}|{HeaderTests.Dly("YMAX", 9)}|",
            new() { Time = ["date"], Period = Period.Week, Response = "y", Predictors = [new("y") { Lag = 1 }] }),
        .. Enum.GetValues<Period>().Select(period => (
            "t,y|30/12/2019 1:00,1|30/12/2019 2:00,2|31/12/2019 1:00,4|31/12/2019 2:00,3|06/01/2020 1:00,5|" +
            "06/01/2020 2:00,9|29/02/2020 1:00,2|29/02/2020 2:00,7|01/01/2021 1:00,1|01/01/2021 2:00,8|",
            new TableLayout { Time = ["t"], Period = period, Response = "y", Predictors = [new("y") { Lag = 1 }] })),
    ];

    /// <summary>Each removes some bytes at a place, in thousandths of the length, and puts others there.</summary>
    private static readonly Gen<(int Place, int Removed, byte[] Inserted)[]> Edits = Gen.Select(
        Gen.Int[0, 1000], OneOf(0, 0, 1, 1, 2, 10, 1000),
        Gen.OneOf(Gen.Byte.Array[0, 1], OneOf(Splinters).Select(text => Encoding.UTF8.GetBytes(text)))).Array[1, 4];

    /// <summary>A place, as a share of the length, and the bits to flip there.</summary>
    private static readonly Gen<(double Place, int Bits)> Flips = Gen.Select(Gen.Double.Unit, Gen.Int[1, 255]);

    [Fact]
    public void Numbers_are_read_to_the_last_bit() => Gen.Select(
        Gen.Int[-20, 20], Gen.Double.Unit, OneOf(1, -1), OneOf("R", "F0", "F2", "F9", "G15", "E3"),
        (power, digits, sign, format) =>
            (sign * digits * Math.Pow(10, power)).ToString(format, CultureInfo.InvariantCulture)).Check(20_000, text =>
    {
        double expected = double.Parse(text, CultureInfo.InvariantCulture);
        Assert.Equal(expected, NumberText.Parse(text.Replace('.', ','), DecimalMark.Comma));
        Assert.True(!NumberText.TryShort(Encoding.ASCII.GetBytes(text), '.', out double fast) || fast == expected,
            text);
    });

    [Fact]
    public void A_table_in_any_dialect_and_order_reads_back_exactly() => Gen.Select(
        OneOf(2, 5, 9, 300), Gen.Int[3, 10], OneOf(",", ";", "\t"), OneOf("\n", "\r\n", "\r"), OneOf(".", ","),
        OneOf(Encoding.UTF8, Encoding.Unicode), Gen.Int[0, 1_000_000]).Check(300, dialect =>
    {
        // Some tables outgrow the reader's buffer, so that cells and line ends straddle its edge.
        var (curves, points, separator, end, mark, encoding, seed) = dialect;
        var random = new Random(seed);
        string[] ids = [.. Enumerable.Range(0, curves)
            .Select(i => $"c{Pick(random, "", ", ", "\"", ";", "\n", "é😀")}{i}")];
        double[,] lower = Arrays.Create(curves, points, (i, j) =>
            i > 0 && j > 1 && random.Next(8) == 0 ? Gap : j + random.NextDouble());
        var expected = new IntervalCurves("y", [.. Enumerable.Range(0, points).Select(j => j / 4.0)], lower,
            lower.Map(x => x + 1));
        string Cell(string text) => text.AsSpan().ContainsAny($"{separator}\"\n") || random.Next(4) == 0
            ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
        string Number(double x) => double.IsNaN(x) ? Pick(random, "", "NA") : Phrases.Number(x).Replace(".", mark);
        string[][] rows = [.. from j in Enumerable.Range(0, points).Reverse() from i in Enumerable.Range(0, curves)
            select new[] { ids[i], Number(expected.Grid[j]), Number(lower[i, j]), Number(expected.Upper[i, j]) }];
        string text = string.Join(end,
            rows.Prepend(["id", "t", "y_min", "y_max"]).Select(row => string.Join(separator, row.Select(Cell))));

        var y = Read(Source([.. encoding.GetPreamble(), .. encoding.GetBytes(text)])).Response!;

        Same(expected, y);
        Assert.Equal(ids, y.Ids);
    });

    [Fact]
    public void A_moment_placed_in_its_period_is_found_again() => Gen.Select(
        Gen.Enum<Period>(), Gen.Enum<WeekStart>(), Gen.Int[0, 100_000], Gen.Int[0, 86_399]).Check(20_000, when =>
    {
        var (cut, weekStart, days, seconds) = when;
        var calendar = new PeriodCalendar(cut, weekStart);
        var date = new DateTime(1850, 1, 1).AddDays(days).AddSeconds(seconds);
        long moment = date.Ticks / TimeSpan.TicksPerMillisecond;
        bool isMoved = calendar.Period == Period.Year && date is { Month: 2, Day: 29 };
        Assert.True(calendar.TryPlace(moment, out int period, out double time)
            ? calendar.Moment(period, time) == moment - (isMoved ? DateText.Day : 0)
            : date.DayOfYear > 364);
    });

    [Fact]
    public void Any_bytes_give_a_prediction_or_our_own_error()
    {
        var models = Array.ConvertAll(Seeds, seed => Survive(() => Fit(Read(seed.Text, seed.Layout))));
        Assert.All(Seeds, seed => Assert.True(IsValid(Read(seed.Text, seed.Layout))));
        int read = 0;
        Gen.Select(Gen.Int[0, Seeds.Length - 1], Edits, OneOf(null, "week", "6h")).Check(FuzzCases, damage =>
        {
            var (seed, edits, step) = damage;
            byte[] bytes = Damage(Seeds[seed].Text, edits);
            read += Survive(() => Read(Source(bytes), Seeds[seed].Layout)) is { } data && IsValid(data) ? 1 : 0;
            Survive(() => models[seed] is { } model
                ? Predict(model, IntervalTable.ReadPredictors(Source(bytes), model, null, Cancellation))
                : []);
            Survive(() =>
            {
                var layout = Seeds[seed].Layout with { Period = null, Predictors = [] };
                var plan = new AggregationPlan(layout, ["y"]) { Every = step, Quantiles = [0.1, 0.9] };
                Aggregation.Of(Source(bytes), plan, Cancellation).Write(new CsvWriter(TextWriter.Null));
                return plan;
            });
        });
        Assert.InRange(read, FuzzCases / 20, FuzzCases - FuzzCases / 20);
    }

    [Fact]
    public void Any_bytes_can_be_joined_and_inspected_or_give_our_own_error() =>
        Gen.Select(OneOf(Seeds), Edits).Check(FuzzCases / 8, damage =>
    {
        var ((text, layout), edits) = damage;
        byte[] bytes = Damage(text, edits);
        var twice = TableSource.Join(Source(bytes), Source(text));
        Assert.True(Survive(() => Read(twice, layout)) is not { } joined || IsValid(joined));
        Survive(() => Inspection.Of(Source(bytes), new(), Uses.Regression | Uses.Forecast, Cancellation));
    });

    [Fact]
    public void Any_bytes_give_matrices_or_our_own_error()
    {
        using var scratch = new Scratch();
        var forms = OneOf("1,2,3|4,5,7|9,8,7|", ",X1,X2|a,1,2|b,3,5|", "Jan Feb|1 1 2|2 3 5|", "v|1|2|");
        var uppers = OneOf(null, scratch["a"], scratch["b"]);
        Gen.Select(forms, Edits, Edits, uppers, Gen.Bool).Check(FuzzCases / 2, damage =>
        {
            var (form, ofLower, ofUpper, upper, transpose) = damage;
            File.WriteAllBytes(scratch["a"], Damage(form, ofLower));
            File.WriteAllBytes(scratch["b"], Damage(form.Replace("5", "6"), ofUpper));
            var layout = new TableLayout { Response = new("y", scratch["a"], upper), Transpose = transpose };
            Assert.True(Survive(() => Read(null as TableSource, layout)) is not { } data || IsValid(data));
        });
    }

    [Fact]
    public void Any_damage_to_a_workbook_gives_a_table_or_our_own_error() => Flips.Check(200, flip =>
    {
        byte[] book = Xlsx.Of(("data", [["y"], [1], [2]]));
        book[(int)(flip.Place * book.Length)] ^= (byte)flip.Bits;
        Assert.True(Survive(() => Read(Source(book), Scalars)) is not { } data || IsValid(data));
    });

    [Fact]
    public void Any_damage_to_a_Parquet_file_gives_a_table_or_our_own_error() =>
        Gen.Select(OneOf("pandas", "arrow"), Flips).Check(FuzzCases / 10, damage =>
    {
        var (fixture, flip) = damage;
        byte[] file = File.ReadAllBytes(ParquetTests.Fixture(fixture));
        file[(int)(flip.Place * file.Length)] ^= (byte)flip.Bits;
        var layout = ByCurve with { Id = ["station"], Time = ["zoned"] };
        Assert.True(Survive(() => Read(Source(file), layout)) is not { } data || IsValid(data));
    });

    [Fact]
    public void The_same_curves_in_any_form_read_back_exactly() =>
        Gen.Select(Gen.Int[2, 7], Gen.Int[2, 7], Gen.Int[0, 1_000_000]).Check(100, table =>
    {
        var (curves, points, seed) = table;
        var random = new Random(seed);
        double[,] lower = Arrays.Create(curves, points, (_, _) => (random.Next(2000) - 1000.0) / 8);
        double[] grid = [.. Enumerable.Range(1, points).Select(j => (double)j)];
        var expected = new IntervalCurves("y", grid, lower, lower.Map(x => x + 0.5));
        (string Key, string Low, string High)[] cells =
        [
            .. from i in Enumerable.Range(0, curves)
               from j in Enumerable.Range(0, points)
               select ($"c{i},{j + 1}", Phrases.Number(lower[i, j]), Phrases.Number(lower[i, j] + 0.5)),
        ];
        string Table(string header, IEnumerable<string> rows) => string.Join('|', rows.Prepend(header));
        void Check(TableSource source, TableLayout layout) => Same(expected, Read(source, layout).Response);

        Check(Source(Table("id,t,y", cells.Select(x => $"{x.Key},\"[{x.Low},{x.High}]\""))), ByCurve);
        Check(Source(Table("", cells.Select(x => $"{x.Key},{x.Low},{x.High}"))),
            new() { Id = ["1"], Time = ["2"], Response = "y=3,4" });
        string[] lows = [.. cells.Select(x => $"{x.Key},y_min,{x.Low}")];
        string[] highs = [.. cells.Select(x => $"{x.Key},y_max,{x.High}").OrderBy(_ => random.Next())];
        Check(Source(Table("id,t,k,v", [.. lows, .. highs])), ByCurve with { NamesFrom = ["k"], ValuesFrom = ["v"] });
        Check(TableSource.Join(Source(Table("id,t,k,y_min", lows)), Source(Table("id,t,k,y_max", highs))), ByCurve);
        var wide = cells.Chunk(points).Select(row => string.Join(',', row.Select(x => $"{x.Low},{x.High}")));
        Check(Source(Table(string.Join(',', grid.Select(t => Invariant($"y{t}_min,y{t}_max"))), wide)), Scalars);
    });

    private static int FuzzCases =>
        int.TryParse(Environment.GetEnvironmentVariable("IFDA_FUZZ_CASES"), out int cases) ? cases : 4000;

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static byte[] Damage(string text, (int Place, int Removed, byte[] Inserted)[] edits)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text.Replace('|', '\n'))];
        foreach (var (place, removed, inserted) in edits)
        {
            int at = place * bytes.Count / 1000;
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, removed));
            bytes.InsertRange(at, inserted);
        }
        return [.. bytes];
    }

    private static T? Survive<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (IntervalFdaException)
        {
            return null;
        }
    }

    /// <summary>The public constructor checks all that the reader promises without it.</summary>
    private static bool IsValid(TableData data) => data.Predictors.Append(data.Response!)
        .All(x => new IntervalCurves(x.Name, x.Grid, x.Lower, x.Upper).Count == data.Response!.Count);
}
