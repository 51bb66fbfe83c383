using System.CommandLine;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The options that say how to read any table: its ids and times, and how its cells are written.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string[]> id = new("--id")
    {
        Description = "The column that names each curve, or with --period each series. Several: --id airport,week.",
        HelpName = "COLUMN",
    };

    private readonly Option<string[]> time = new("--time")
    {
        Description = "The column of times or dates, or a date's columns from the year down: --time Year,Month,Day.",
        HelpName = "COLUMN",
    };

    private readonly Option<string[]> missing = new("--missing")
    {
        Description = "A number or word that marks a gap, such as -9999; may be repeated. `none` takes such numbers as real.",
        HelpName = "CODE",
    };

    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The sheet of a workbook; the first by default.",
        HelpName = "NAME",
    };

    private readonly WordOption<DateOrder> dateOrder = new("--date-order", "dmy|mdy|ymd",
        "How to read dates such as 03/04/2020, if the table does not show it.");

    private readonly WordOption<DecimalMark> decimalMark = new("--decimal", "point|comma",
        "How to read numbers such as 1,234, if the table does not show it.");

    private readonly WordOption<Period> period = new("--period", "year|month|week|day",
        "Cuts each dated series into curves of this length.");

    private readonly WordOption<WeekStart> weekStart = new("--week-start", "monday|sunday|saturday|january",
        "Where weeks begin; monday by default. With january, days 1 to 7 of each year are its week 1.");

    /// <summary>Adds the options that name the id and the time, and with a calendar those that cut series.</summary>
    public void AddKeys(Command command, bool withCalendar) =>
        Add(command, withCalendar ? [id, time, period.Option, weekStart.Option] : [id, time]);

    /// <summary>Adds the options for the way in which cells are written.</summary>
    public void AddForms(Command command) => Add(command, [missing, dateOrder.Option, decimalMark.Option, sheet]);

    public static void Add(Command command, Option[] options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <summary>A file, or standard input for "-".</summary>
    public static TableSource Source(string path, Terminal terminal) =>
        path == "-" ? TableSource.FromStream(terminal.OpenInput(), "standard input") : TableSource.FromFile(path);

    /// <summary>The names of an option that may be repeated, or hold a list.</summary>
    public static string[] Names(ParseResult parsed, Option<string[]> option) =>
        string.Join(',', parsed.GetValue(option) ?? []).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public TableLayout Layout(ParseResult parsed) => new()
    {
        Id = Names(parsed, id),
        Time = Names(parsed, time),
        Period = period.Value(parsed),
        WeekStart = weekStart.Value(parsed),
        Missing = parsed.GetValue(missing) ?? [],
        DateOrder = dateOrder.Value(parsed),
        DecimalMark = decimalMark.Value(parsed),
        Sheet = parsed.GetValue(sheet),
    };
}
