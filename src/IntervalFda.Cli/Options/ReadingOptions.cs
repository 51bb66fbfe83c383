using System.CommandLine;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The options that say how to read any table: its ids and times, and how its cells are written.</summary>
internal static class ReadingOptions
{
    /// <summary>--id and --time, and with help for it --period and --week-start.</summary>
    public static Func<ParseResult, TableLayout> Keys(Command command, string idHelp, string? periodHelp)
    {
        var id = command.NameList("--id COLUMN", $"{idHelp} Several: --id airport,week.");
        var time = command.NameList("--time COLUMN",
            "The column of times or dates, or a date's columns from the year down: --time Year,Month,Day.");
        var period = periodHelp is null
            ? null
            : command.Choice("--period", ["year", "month", "week", "day"], periodHelp);
        var weekStart = periodHelp is null
            ? null
            : command.Choice("--week-start", ["monday", "sunday", "saturday", "january"],
                "Where weeks begin; monday by default. With january, days 1 to 7 of each year are its week 1.");
        return parsed => new()
        {
            Id = id(parsed),
            Time = time(parsed),
            Period = (Period?)period?.Invoke(parsed),
            WeekStart = (WeekStart?)weekStart?.Invoke(parsed),
        };
    }

    /// <summary>The options for the way in which cells are written, which complete a layout.</summary>
    public static Func<ParseResult, TableLayout, TableLayout> Forms(Command command)
    {
        var missing = command.Repeated("--missing CODE",
            "A number or word that marks a gap, such as -9999; may be repeated. `none` takes such numbers as real.");
        var replace = command.Repeated("--replace MARK=NUMBER",
            "The value that a mark stands for, such as T=0 for a trace of rain; may be repeated.");
        var crossed = command.Choice("--crossed", ["swap", "missing", "error"],
            "What becomes of a lower limit above its upper one; swap by default.");
        var dateOrder = command.Choice("--date-order", ["dmy", "mdy", "ymd"],
            "How to read dates such as 03/04/2020, if the table does not show it.");
        var mark = command.Choice("--decimal", ["point", "comma"],
            "How to read numbers such as 1,234, if the table does not show it.");
        var sheet = command.Text("--sheet NAME", "The sheet of a workbook; by default the first that has the columns.");
        var encoding = command.Text("--encoding NAME",
            "The encoding of text that is not UTF-8, such as windows-1250 or shift_jis; guessed by default.");
        return (parsed, layout) => layout with
        {
            Missing = missing(parsed),
            Replace = Replacements(replace(parsed)),
            Crossed = (CrossedLimits?)crossed(parsed),
            DateOrder = (DateOrder?)dateOrder(parsed),
            DecimalMark = (DecimalMark?)mark(parsed),
            Sheet = sheet(parsed),
            Encoding = encoding(parsed),
        };
    }

    /// <summary>A file, or standard input for "-".</summary>
    public static TableSource Source(string path, Terminal terminal) =>
        path == "-" ? TableSource.FromStream(terminal.OpenInput(), "standard input") : TableSource.FromFile(path);

    private static Dictionary<string, double> Replacements(string[] texts)
    {
        var values = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (string text in texts)
        {
            // The mark may have an equals sign of its own, as in <=30.
            int sign = text.LastIndexOf('=');
            InvalidOptionException.ThrowIf(sign <= 0,
                $"{Opt.Replace} cannot be '{text}'. Give a mark and the number that it stands for, as in T=0.");
            values[text[..sign].Trim()] = Flags.ToNumber(text[(sign + 1)..], "--replace");
        }
        return values;
    }
}
