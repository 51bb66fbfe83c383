using System.Runtime.InteropServices;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Tables.Tests;

public class ParquetTests
{
    private static readonly TableLayout Daily = new() { Id = ["station"], Period = Period.Day, Response = "y" };

    public static string Fixture(string name) =>
        Path.Combine(DataFiles.Root, "tests", "IntervalFda.Tables.Tests", "ParquetFiles", $"{name}.parquet");

    [Theory]
    [InlineData("pandas", "naive")]
    [InlineData("pandas", "zoned")]
    [InlineData("pandas", "date,clock")]
    [InlineData("pandas", "date,elapsed")]
    [InlineData("arrow", "zoned")]
    [InlineData("arrow", "date,hour")]
    public void Files_of_pandas_and_R_are_read_to_the_last_bit_and_on_their_own_clock(string file, string time)
    {
        var layout = Daily with { Time = time.Split(','), Predictors = ["coastal"] };
        var data = Read(TableSource.FromFile(Fixture(file)), layout);
        var y = data.Response!;
        Assert.Equal(["a 2021-07-01", "b 2021-07-01"], y.Ids);
        Assert.Equal([0, 1, 2], y.Grid);
        Holds(y.Lower, [0.1 + 0.2, Gap, 1.234], [4, 5, 6]);
        Holds(y.Upper, [1, Gap, 3], [7, 8, 9]);
        Assert.Equal(["false", "true"], data.Predictors[0].Levels);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_zoned_moment_is_an_instant()
    {
        var layout = Daily with { Time = ["zoned"], Predictors = ["single"] };
        var data = Read(TableSource.FromFile(Fixture("pandas")), layout);
        var clock = data.Keys.Dates!.Clock!;
        Assert.NotNull(clock.Name);
        Assert.NotEqual(0, clock.OffsetAt(new DateTime(2021, 7, 1).Ticks));
    }

    [Fact]
    public void Numbers_of_any_type_are_never_parsed_and_long_ids_keep_their_digits()
    {
        var layout = Daily with { Id = ["serial"], Time = ["naive"], Predictors = ["single", "price"] };
        var data = Read(TableSource.FromFile(Fixture("pandas")), layout with { DecimalMark = DecimalMark.Comma });
        Assert.Equal(["1152921504606846976", "1152921504606846977"], data.Response!.Series);
        Assert.Equal([1.234, 0.5, 1.25], [data.Response.Lower[0, 2], .. data.Predictors.Select(x => x.Lower[0, 0])]);
    }

    [Theory]
    [InlineData("1", "2.5")]
    [InlineData("9:30", "10:00")]
    [InlineData("12:00", "24:00")]
    [InlineData("2020-02-28", "2020-03-01")]
    [InlineData("2020-02-28 06:00", "2020-02-28 18:00:01.5")]
    public void A_prediction_reads_back_exactly(string first, string second)
    {
        string text = $"id,t,y,x|=a,{first},1,2|=a,{second},2,4|007,{first},3,1|007,{second},5,2";
        var data = Read(text, ByCurve with { Predictors = ["x"] });
        var prediction = Fit(data).Predict(data.Predictors, null, null, null, Cancellation);
        using var stream = new MemoryStream();

        IntervalTable.WritePredictionAsParquet(stream, data, prediction);

        var y = Read(Source(stream.ToArray())).Response!;
        Same(prediction.Curves, y);
        Assert.Equal(["=a", "007"], y.Ids);
    }

    [Fact]
    public void Rows_beyond_the_first_and_gaps_in_any_type_come_back()
    {
        using var stream = new MemoryStream();
        ParquetTable.Write(stream, table =>
        {
            table.Row("y", "level");
            for (int i = 0; i < 2000; i++)
            {
                table.Row(i == 0 ? null : i < 1000 ? i : (object)(i + 0.5), i < 2 ? 7 : "a");
            }
        });
        TableVariable level = new("level") { Form = VariableForm.Factor };
        var data = Read(Source(stream.ToArray()), Scalars with { Predictors = [level] });
        Assert.Equal(Enumerable.Range(1, 1999).Select(i => i < 1000 ? i : i + 0.5),
            data.Response!.Lower.Cast<double>());
        Assert.Equal(["7", "a"], data.Predictors[0].Levels);
    }

    [Theory]
    [InlineData("delta")]
    [InlineData("Japan")]
    [InlineData("GB")]
    [InlineData("America/Indiana/Knox")]
    [InlineData("+05:30")]
    [InlineData("Etc/GMT+3")]
    public void Each_column_of_times_is_read_on_its_own_clock(string time) =>
        Assert.Equal([18809 + 22 / 24.0, 18809 + 23 / 24.0, 18810], Times(time), (a, b) => Math.Abs(a - b) < 1e-9);

    [Fact]
    public void Dates_durations_and_periods_are_no_bare_integers()
    {
        Assert.Equal([18809, 18810, 18811], Times("delta_date"));
        Assert.Equal([22, 23, 24], Times("elapsed"));
        Assert.All(["D", "B", "W-SUN", "W-WED", "M", "Q-DEC", "Q-MAR", "Y-JUN", "h"],
            frequency => Assert.Equal(Times($"start {frequency}"), Times($"period {frequency}")));
    }

    [Theory]
    [InlineData("decimal9", -10.126)]
    [InlineData("decimal18", -10.126)]
    [InlineData("decimal38", -10.126)]
    [InlineData("half", -10.125)]
    public void Decimals_of_any_length_and_short_numbers_are_exact(string column, double first) =>
        Holds(Read(Types(), new() { Response = column, Scalar = true }).Response!.Lower, [first], [0.5], [7]);

    [Fact]
    public void A_column_that_cannot_be_read_is_refused_by_its_cause_and_only_where_it_is_used()
    {
        Refused(() => Times("nowhere"), "Mars/Tharsis");
        Refused(() => Read(Types(), new() { Response = "n", Predictors = ["flag"] }), "'flag'", "not offered");
        var dictionary = TableSource.FromFile(Fixture("dictionary"));
        Refused(() => Read(dictionary, Scalars with { Id = ["id"] }), "'id'", "16 GB");

        byte[] bytes = File.ReadAllBytes(Fixture("types"));
        bytes[bytes.AsSpan().IndexOf(MemoryMarshal.AsBytes<long>([1, 2, 3]))] ^= 4;
        Refused(() => Read(Source(bytes), new() { Response = "n", Scalar = true }), "'n'", "damaged");
        Assert.Equal(3, Read(Source(bytes), new() { Response = "half", Scalar = true }).Response!.Count);
    }

    [Fact]
    public void Hadoops_LZ4_is_refused_by_name_and_the_usual_LZ4_is_read()
    {
        var file = TableSource.FromFile(Fixture("hadoop"));
        Refused(() => Read(file, Scalars with { Response = "framed" }), "'framed'", "Hadoop's LZ4");
        Assert.Equal(Enumerable.Repeat(7.0, 8), Read(file, Scalars).Response!.Lower.Cast<double>());
    }

    [Fact]
    public void The_folders_of_a_partitioned_table_are_a_column()
    {
        using var scratch = new Scratch();
        foreach (var (folder, y) in new[] { ("id=a%2Fb", 1), ("id=c", 2), ("_temporary/id=c", 9) })
        {
            Directory.CreateDirectory(scratch[folder]);
            using var file = File.Create(scratch[$"{folder}/part-0.parquet"]);
            ParquetTable.Write(file, table => Array.ForEach<object[]>([["t", "y"], [1, y], [2, 10 * y]], table.Row));
        }
        var curves = Read(TableSource.FromFile(scratch.Folder)).Response!;
        Assert.Equal(["a/b", "c"], curves.Ids);
        Holds(curves.Lower, [1, 10], [2, 20]);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Refused(() => Read(Source(File.ReadAllBytes(Fixture("pandas"))[..^20])), "Parquet", "cut short");

    private static TableSource Types() => TableSource.FromFile(Fixture("types"));

    private static IReadOnlyList<double> Times(string column) =>
        Read(Types(), new() { Id = ["id"], Time = [column], Response = "n" }).Response!.Grid;
}
