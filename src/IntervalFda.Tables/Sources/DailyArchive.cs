using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Sources;

/// <summary>
/// GHCN-Daily's .dly: a line of fixed width for each station, month and element, with 31 values and their flags. It is
/// given as a table with the columns station, date and one for each element, in the archive's own units.
/// </summary>
internal sealed partial class DailyArchive
{
    private const int FirstDay = 21, DayWidth = 8, ValueWidth = 5, QualityFlag = 6, Absent = -9999;

    private readonly OrderedDictionary<string, int> elements = [];
    private readonly OrderedDictionary<(string Station, long Month), Dictionary<int, Cell[]>> months = [];
    private int failed;
    private string? firstFailed;

    /// <summary>The cheap tests come first, so that other files load no regular expression.</summary>
    public static bool Recognises(byte[] head)
    {
        string start = Encoding.UTF8.GetString(head).TrimStart('\uFEFF', '\r', '\n');
        return start.Length > FirstDay + DayWidth && char.IsAsciiDigit(start[11]) && char.IsAsciiDigit(start[16]) &&
            start.AsSpan(0, FirstDay + DayWidth).IndexOfAny(",;\t") < 0 && IsLine(start);
    }

    public static Source Read(InputFile file, ReadJob job)
    {
        var archive = new DailyArchive();
        for (var line = CsvSource.Read(file, job).SplitBy(CsvSource.NoSeparator).Open(); line.Read();)
        {
            job.Log.StopIfCancelled();
            if (line.Filled() > 0)
            {
                archive.Add(line);
            }
            if (line.Line % 1024 == 0)
            {
                Capacity.Require(200.0 * line.Line * line.Source.Length / line.Consumed, $"Reading {file.Name}",
                    "Give fewer stations or elements.");
            }
        }
        if (archive.failed > 0)
        {
            job.Log.Warn($"{file.Name}: {Phrases.Count(archive.failed, "value")} with a quality flag failed the " +
                $"archive's checks, and became gaps, first {archive.firstFailed}.");
        }
        return archive.ByDay($"{file.Name} (a row a day)");
    }

    [GeneratedRegex(@"^([A-Z0-9_-]{11})([0-9]{4})([0-9]{2})([A-Z0-9*]{4})[ 0-9-]{4}[0-9]")]
    private static partial Regex LineStart();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool IsLine(string text) => LineStart().IsMatch(text);

    private void Add(RowReader row)
    {
        string line = Encoding.Latin1.GetString(row[0]);
        var parts = LineStart().Match(line).Groups;
        int Number(int part) => int.Parse(parts[part].Value, CultureInfo.InvariantCulture);
        long month = parts[0].Success ? DateText.Moment(Number(2), Number(3), 1) : -1;
        if (month < 0 || line.Length < FirstDay + 30 * DayWidth + ValueWidth)
        {
            throw row.Error("this is no whole line of a .dly file, with station, year, month, element and 31 days. " +
                "Fetch the file again, or remove the line.");
        }
        var (station, element) = (parts[1].Value, parts[4].Value);
        elements.TryAdd(element, elements.Count);
        months.TryAdd((station, month), []);
        if (!months[(station, month)].TryAdd(elements[element], Days(row, line.PadRight(FirstDay + 31 * DayWidth))))
        {
            throw row.Error($"the station's {element} of this month is repeated. Remove one line.");
        }
    }

    private Cell[] Days(RowReader row, string line)
    {
        var days = new Cell[31];
        for (int day = 0; day < days.Length; day++)
        {
            string text = line.Substring(FirstDay + day * DayWidth, DayWidth);
            if (!int.TryParse(text.AsSpan(0, ValueWidth), CultureInfo.InvariantCulture, out int value))
            {
                throw row.Error($"day {day + 1} is {Phrases.Quote(text)}, which is no number. Fetch the file again.");
            }
            if (value != Absent && text[QualityFlag] != ' ')
            {
                failed++;
                firstFailed ??= $"day {day + 1} of {Mention.Row(row.Line)}";
            }
            else if (value != Absent)
            {
                days[day] = Cell.Of(value);
            }
        }
        return days;
    }

    private MemorySource ByDay(string name)
    {
        var table = new MemorySource(name, 2 + elements.Count) { Format = "GHCN-Daily's fixed width" };
        table.Add([Cell.Of("station"), Cell.Of("date"), .. elements.Keys.Select(Cell.Of)]);
        foreach (var ((station, month), values) in months)
        {
            var (id, first) = (Cell.Of(station), DateText.ToDate(month));
            for (int day = 0; day < DateTime.DaysInMonth(first.Year, first.Month); day++)
            {
                Cell[] cells = [.. elements.Values.Select(k => values.GetValueOrDefault(k)?[day] ?? default)];
                if (cells.AsSpan().ContainsAnyExcept(default(Cell)))
                {
                    table.Add([id, Cell.Of(first.AddDays(day)), .. cells]);
                }
            }
        }
        return table;
    }
}
