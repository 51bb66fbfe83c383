using System.IO.Compression;

namespace IntervalFda.Tables.Tests;

public class WorkbookTests
{
    [Theory]
    [InlineData("", 25569)]
    [InlineData("<workbookPr date1904='false'/>", 25569)]
    [InlineData("<workbookPr date1904='1'/>", 24107)]
    [InlineData("<workbookPr date1904='true'/>", 24107)]
    public void Dates_and_clocks_are_the_same_in_both_date_systems(string settings, int firstOf1970)
    {
        IReadOnlyList<double> Grid(params object[] times) => Read(Source(Xlsx.With(settings,
            ("data", [["id", "t", "y"], .. times.Select((time, j) => new object?[] { "a", time, j })]))))
            .Response!.Grid;
        Xlsx.Raw Date(int days) => new($"<c s='1'><v>{firstOf1970 + days}</v></c>");
        Assert.Equal([0, 18325], Grid(Date(0), Date(18325)));
        Assert.Equal([0, 1.5, 24], Grid(TimeSpan.Zero, TimeSpan.FromHours(1.5), TimeSpan.FromHours(24)));
    }

    [Fact]
    public void Times_that_drift_by_milliseconds_keep_one_grid()
    {
        var rows = Enumerable.Range(0, 96).Select(i =>
            new object?[] { new Xlsx.Raw(Invariant($"<c s='1'><v>{45292 + i * 0.04166666}</v></c>")), i });
        var data = Read(Source(Xlsx.Of(("data", [["t", "y"], .. rows]))),
            new() { Time = ["t"], Period = Period.Day, Response = "y" });
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => (double)hour), data.Response!.Grid);
        Assert.Equal(Enumerable.Range(0, 96).Select(i => (double)i), data.Response.Lower.Cast<double>());
    }

    [Theory]
    [InlineData("", "<c><f>1+1</f><v></v></c>")]
    [InlineData("", "<c r='B3'><f>1+1</f></c>")]
    [InlineData("<calcPr fullCalcOnLoad='1'/>", "<c><f>1+1</f><v>0</v></c>")]
    public void A_formula_without_its_value_is_refused_only_where_it_is_read(string settings, string formula)
    {
        byte[] book = Xlsx.With(settings, ("data", [["x", "y"], [1, 2], [3, new Xlsx.Raw(formula)]]));
        Refused(() => Read(Source(book), Scalars), "cell B3", "recalculate");
        Refused(() => Read(Source(book), new() { Id = ["y"], Response = "x" }), "cell B3");
        Holds(Read(Source(book), new() { Response = "x" }).Response!.Lower, [1], [3]);
    }

    [Fact]
    public void A_formula_gives_its_saved_value_which_may_be_a_gap()
    {
        Xlsx.Raw zero = new("<c><f>1-1</f><v>0</v></c>"), gap = new("<c t='str'><f>A1</f><v></v></c>");
        Holds(Read(Source(Xlsx.Of(("data", [["x", "y"], [1, zero], [2, gap]]))), Scalars).Response!.Lower, [0]);
    }

    [Fact]
    public void A_number_keeps_its_value_whatever_the_decimal_mark() => Holds(
        Read(Source(Xlsx.Of(("data", [["y"], [1.234], ["2,5"]]))), Scalars with { DecimalMark = DecimalMark.Comma })
            .Response!.Lower,
        [1.234], [2.5]);

    [Fact]
    public void The_model_remembers_its_sheet()
    {
        byte[] book = Xlsx.Of(("old", [["y", "x"], [1, 1]]), ("new", [["y", "x"], [1, 5], [2, 7]]));
        var model = Fit(Read(Source(book), Scalars with { Predictors = ["x"], Sheet = "new" }));
        Holds(IntervalTable.ReadPredictors(Source(book), model, null, Cancellation).Predictors[0].Lower, [5], [7]);
        var other = Source(Xlsx.Of(("any", [["x"], [6]])));
        Holds(IntervalTable.ReadPredictors(other, model, null, Cancellation).Predictors[0].Lower, [6]);
    }

    [Fact]
    public void A_part_that_fails_its_checksum_is_refused()
    {
        byte[] book = Xlsx.Of(("data", [["y"], [1]]));
        const int ChecksumInListing = 16;
        book[book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + ChecksumInListing] ^= 1;
        Refused(() => Read(Source(book), Scalars), "damaged");
    }

    [Fact]
    public void A_part_that_unpacks_hugely_is_refused_by_its_size() => Refused(
        () => Read(Source(Xlsx.With(new string(' ', 17 << 20), ("data", [["y"], [1]]))), Scalars), "its packed size");

    [Fact]
    public void A_far_blank_cell_adds_no_rows_or_columns()
    {
        Xlsx.Raw far = new("</row><row r='1048576'><c r='XFD1048576' t='inlineStr'><is><t> </t></is></c>");
        var book = Source(Xlsx.Of(("data", [["y"], [1], [2, far]])));
        var inspection = Inspecting.Inspection.Of(book, Scalars, Inspecting.Uses.Regression, Cancellation);
        Assert.Single(inspection.Tables[0].Columns);
        Holds(inspection.Data!.Response!.Lower, [1], [2]);
    }

    [Fact]
    public void A_strict_workbook_is_named()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var writer = new StreamWriter(zip.CreateEntry("xl/workbook.xml").Open());
            writer.Write("<workbook xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main' conformance='strict'/>");
        }
        Refused(() => Read(Source(bytes.ToArray())), "Strict Open XML", "Save it as");
    }
}
