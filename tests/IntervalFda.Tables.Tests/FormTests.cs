using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace IntervalFda.Tables.Tests;

/// <summary>One small table, saved in the ways in which people and programs save it.</summary>
public class FormTests
{
    private const string Body = "Zürich,1,-1.5,2.25|Zürich,2,3,1040|Köln,1,0.5,6|Köln,2,7,8.125|";
    private const string Clean = $"id,t,y_min,y_max|{Body}";

    private static readonly string Lines = Clean.Replace('|', '\n');

    public static TheoryData<string> Texts =>
    [
        Clean,
        Clean.TrimEnd('|'),
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        Clean.Replace(",", "   "),
        Clean.Replace(",", " , "),
        Clean.Replace(',', ';').Replace('.', ','),
        Clean.Replace(',', ';').Replace('.', ',').Replace("1040", "1.040"),
        Clean.Replace(',', '\t').Replace('.', ',').Replace("1040", "1\u00A0040"),
        Clean.Replace("1040", "\"1,040\""),
        Clean.Replace("1040", "1.04E+3").Replace("-1.5", "\u22121.5").Replace(",3,", ",+3.,").Replace("0.5", ".5"),
        Clean.Replace("1040", "\"$1,040.00\"").Replace("-1.5", "-$1.50"),
        $"\"{Clean.TrimEnd('|').Replace(",", "\",\"").Replace("|", "\"|\"").Replace('.', ',')}\"",
        Clean.Replace("|", "\r\n"),
        Clean.Replace('|', '\r'),
        Clean.Replace("|", "||"),
        Clean.Replace("|", "|,,,|"),
        Clean.Replace("|", ",,|"),
        Clean.Replace("Köln", " \"Köln\" "),
        Clean.Replace(",", "  ").Replace("Köln", "\"Köln\""),
        $"Weather report|Exported on,2024-01-01||{Clean}",
        $"sep=;|{Clean.Replace(',', ';')}",
        $"# made by a script, at night|{Clean}",
        $"id,t,y_min,y_max,,|{Body.Replace("|", ",,|").Replace("6,,", "6,,checked")}",
        $" ID , T ,Y Min (°C),y.MAX [°C]|{Body}",
        "\"\",\"id\",\"t\",\"y_min\",\"y_max\"|1,Zürich,1,-1.5,2.25|2,Zürich,2,3,1040|3,Köln,1,0.5,6|4,Köln,2,7,8.125",
        "id t y_min y_max|1 Zürich 1 -1.5 2.25|2 Zürich 2 3 1040|3 Köln 1 0.5 6|4 Köln 2 7 8.125",
        "y_max,note,t,id,y_min|1040,\"a, \"\"b\"\"|c\",2,Zürich,3|8.125,5\",2,Köln,7|2.25,,1,Zürich,-1.5|6,,1,Köln,0.5",
        Clean.Replace(",1,", ",Jan,").Replace(",2,", ",february,"),
        Clean.Replace(",1,", ",1:00,").Replace(",2,", ",02:00:00 AM,"),
        Clean.Replace("|Köln,1", "|id,t,y_min,y_max|Köln,1"),
    ];

    [Theory, MemberData(nameof(Texts))]
    public void Text_gives_the_clean_result_with_no_warning(string text) => Assert.Empty(Check(Source(text)).Warnings);

    [Theory]
    [InlineData($"id,t,y_min,y_max|,h,°C,°C|{Body}", "row 2")]
    [InlineData($"{Clean}Total,,9,1056.375", "row 6")]
    [InlineData($"{Clean}|Source: the weather office", "row 7")]
    public void Units_totals_and_notes_are_skipped_with_a_warning(string text, string row) =>
        Warned(Check(Source(text)), "skipped 1 row", row);

    [Fact]
    public void A_short_note_below_the_times_is_skipped_but_a_month_without_values_is_a_gap()
    {
        var layout = new TableLayout { Time = ["t"], Period = Period.Year, Response = "y" };
        Warned(Read("t,y|Jan 2020,1|February 2020,|Mar 2020,2|END", layout), "skipped 1 row", "row 5");
    }

    [Fact]
    public void A_no_break_space_makes_no_new_id() =>
        Assert.Equal(["São Paulo"], Read("id,t,y|São Paulo,1,1|São\u00A0Paulo,2,2").Response!.Ids);

    [Theory]
    [InlineData("($1.5)")]
    [InlineData("1.5-")]
    public void Ledger_negatives_are_read_with_a_warning(string cell) =>
        Warned(Check(Source(Clean.Replace("-1.5", cell))), cell, "negative");

    [Theory]
    [InlineData(-1, -18.5, -1234)]
    [InlineData(1, 18.5, 1234)]
    public void Brackets_without_a_currency_mean_what_the_user_says(int sign, double second, double third)
    {
        const string Text = "y|17.5|(18.5)|\"(1,234.0)\"";
        Refused(() => Read(Text, Scalars), "row 3", "'(18.5)'", "mean a minus");
        var data = Read(Text, Scalars with { Replace = new Dictionary<string, double> { ["(1)"] = sign } });
        Holds(data.Response!.Lower, [17.5], [second], [third]);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("\"Big\" town", "\"Big\" town")]
    [InlineData("\"Big\" \"town\"", "\"Big\" \"town\"")]
    [InlineData("\"Big, old\" town", "\"Big, old\" town")]
    [InlineData("\"\"\"Big\"\" town\"", "\"Big\" town")]
    [InlineData("the \"Big\" town", "the \"Big\" town")]
    [InlineData("5\" pipe", "5\" pipe")]
    [InlineData("\"Big town\" ", "Big town")]
    public void Quotes_that_do_not_enclose_an_id_are_part_of_it(string cell, string id)
    {
        var layout = Scalars with { Id = ["id"] };
        Assert.Equal([id, "b"], Read($"id,y|{cell},1|b,2", layout).Response!.Ids);
        Assert.Equal([id, "b"], Read($"note,y,id\r|\"a,\"\"b\",1,{cell}\r|\"\",2,b", layout).Response!.Ids);
    }

    [Theory]
    [InlineData("y_lower,y_upper")]
    [InlineData("y_low,y_high")]
    [InlineData("min_y,max_y")]
    [InlineData("yMin,yMax")]
    [InlineData("Min.y,Max.y")]
    [InlineData("YMIN,YMAX")]
    [InlineData("MnY,MxY")]
    public void Pairs_are_found_by_their_names(string pair) => Check(Source($"id,t,{pair}|{Body}"));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_are_recognised(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Check(Source([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Lines)]));
    }

    [Theory]
    [InlineData("shift_jis", "年月日の最低気温と最高気温", true)]
    [InlineData("windows-1251", "Нижний Новгород", true)]
    [InlineData("windows-1252", "Århus Tromsø Malmö", true)]
    [InlineData("windows-1252", "Logroño, A Coruña", true)]
    [InlineData("windows-1250", "Łódź", false)]
    [InlineData("utf-16", "Ulm", false)]
    public void An_id_comes_back_from_the_encoding_that_is_guessed_or_named(string name, string id, bool isGuessed)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        TableSource File() => Source(Encoding.GetEncoding(name).GetBytes($"id,y,x\n\"{id}\",1,2\nb,2,5\nc,4,6"));
        var layout = Scalars with { Id = ["id"], Predictors = ["x"] };
        var data = Read(File(), layout with { Encoding = name });
        Assert.Equal(id, data.Response!.Ids![0]);
        Assert.Empty(data.Warnings);
        if (name == "utf-16")
        {
            Refused(() => Read(File(), layout), "TableLayout.Encoding = utf-16");
            return;
        }
        var guessed = Read(File(), layout);
        Assert.Equal(isGuessed, guessed.Response!.Ids![0] == id);
        Warned(guessed, "TableLayout.Encoding");
        Assert.Equal(id, IntervalTable.ReadPredictors(File(), Fit(data), null, Cancellation).Predictors[0].Ids![0]);
    }

    [Fact]
    public void An_encoding_that_is_unknown_or_wrong_is_refused()
    {
        Refused(() => Read(Clean, ByCurve with { Encoding = "klingon" }), "'klingon'", "TableLayout.Encoding");
        var latin = Source(Encoding.Latin1.GetBytes(Lines));
        Refused(() => Read(latin, ByCurve with { Encoding = "utf-8" }), "TableLayout.Encoding");
    }

    [Fact]
    public void An_accent_written_apart_stays_so_in_an_id_and_matches_in_a_name()
    {
        var data = Read("id,Ho\u0308he|Ko\u0308ln,1|Köln,2", new() { Id = ["id"], Response = "Höhe" });
        Assert.Equal(["Ko\u0308ln", "Köln"], data.Response!.Ids);
        Warned(data, "look alike");
    }

    [Theory]
    [InlineData("id,y|a,1|\"b,2|c,3")]
    [InlineData("id,y|a,1|\"b,2|c,3|\"d\",4")]
    public void A_stray_quote_swallows_no_rows(string text) =>
        Refused(() => Read(text, Scalars), "row 3", "not closed");

    [Fact]
    public void Windows_1252_has_its_own_signs() => Assert.Equal(
        ["€Š"], Read(Source([.. "id,y\n"u8, 0x80, 0x8A, .. ",1"u8]), Scalars with { Id = ["id"] }).Response!.Ids);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_machines_locale_changes_nothing(string name)
    {
        var usual = CultureInfo.CurrentCulture;
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = CultureInfo.GetCultures(CultureTypes.SpecificCultures)
            .FirstOrDefault(known => known.Name == name) ?? culture;
        try
        {
            Check(Source($"ID,T,Y_MIN,Y_MAX|{Body}"));
            Refused(() => Read(Clean.Replace("2.25", "-2.25"), ByCurve with { Crossed = CrossedLimits.Error }),
                "-1.5 is above -2.25");
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Gzip_is_unpacked_and_refused_when_cut_short()
    {
        byte[] packed = Pack(Lines);
        Check(Source(packed));
        Check(Source([.. Pack(Lines[..30]), .. Pack(Lines[30..])]));
        for (int length = 2; length < packed.Length; length++)
        {
            Refused(() => Read(Source(packed[..length])), "data.csv", "damaged or cut short");
        }
    }

    [Fact]
    public void A_pipe_is_read_like_a_file()
    {
        using var pipe = new GZipStream(new MemoryStream(Pack(Lines)), CompressionMode.Decompress);
        Check(TableSource.FromStream(pipe, "standard input"));
    }

    [Fact]
    public void A_workbook_gives_the_sheet_that_has_the_columns_or_the_named_one()
    {
        object?[][] rows =
        [
            ["Weather"], [], ["id", "t", "y_min", "y_max"],
            ["Zürich", 1, -1.5, 2.25], ["^", 2, "3", 1040], ["Köln", 1, 0.5, 6], ["Köln", 2, 7, 8.125],
        ];
        Check(Source(Xlsx.Of(("data", rows))));
        byte[] book = Xlsx.Of(("notes", [["Read me"]]), ("Data", rows));
        Check(Source(book), ByCurve with { Sheet = "data" });
        Refused(() => Read(Source(book), ByCurve with { Sheet = "other" }), "'notes', 'Data'", "TableLayout.Sheet");
        Warned(Check(Source(book)), "2 sheets", "'Data' was read");
        Refused(() => Read(Source(book), ByCurve with { Id = ["site"] }), "'notes'", "TableLayout.Sheet");
        Refused(() => Read(Source(book[..^40])), "damaged");
    }

    [Fact]
    public void A_workbooks_dates_are_dates()
    {
        object?[][] rows = [["id", "t", "y"], ["a", new DateTime(1970, 1, 2), 1],
            ["a", new DateTime(1970, 2, 1, 12, 0, 0), 2]];
        Assert.Equal([1, 31.5], Read(Source(Xlsx.Of(("data", rows)))).Response!.Grid);
    }

    private static TableData Check(TableSource source, TableLayout? layout = null)
    {
        var data = Read(source, layout);
        Assert.Equal(["Zürich", "Köln"], data.Response!.Ids);
        Assert.Equal([1, 2], data.Response.Grid);
        Holds(data.Response.Lower, [-1.5, 3], [0.5, 7]);
        Holds(data.Response.Upper, [2.25, 1040], [6, 8.125]);
        return data;
    }

    private static byte[] Pack(string text)
    {
        var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionMode.Compress))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }
        return bytes.ToArray();
    }
}
