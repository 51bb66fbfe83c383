using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace IntervalFda.Tables;

/// <summary>Turns a sheet of an .xlsx or .xls workbook into CSV, a line a row, so that row numbers stay true.</summary>
internal static class Workbook
{
    private const int RowsToHeader = 100;

    /// <returns>The name for messages, which says the sheet if there are several.</returns>
    public static string WriteSheet(Stream file, string name, bool isZip, ReadJob job, Spool csv)
    {
        // The reader asks for Windows-1252 even when the workbook does not use it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (isZip)
            {
                CheckSize(file, name);
            }
            using var reader = ExcelReaderFactory.CreateReader(file, new() { LeaveOpen = true });
            FindSheet(reader, name, job);
            string[] cells = new string[reader.FieldCount];
            // A cell merged downwards, as an id often is, holds for all of its rows.
            var merged = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
            int[] heldUntil = new int[cells.Length];
            for (int row = 0; reader.Read(); row++)
            {
                for (int c = 0; c < cells.Length; c++)
                {
                    cells[c] = row < heldUntil[c] ? cells[c] : Cell(reader, c);
                }
                foreach (var range in merged[row].Where(range => range.FromColumn < cells.Length))
                {
                    heldUntil[range.FromColumn] = range.ToRow + 1;
                }
                csv.Write(Encoding.UTF8.GetBytes(string.Join(',', cells) + '\n'));
            }
            return reader.ResultsCount > 1 ? $"{name} (--sheet {Text.Quote(reader.Name)})" : name;
        }
        catch (Exception error) when (error is not (IntervalFdaException or OperationCanceledException))
        {
            // A damaged workbook fails in the zip, XML or workbook layer, each with exceptions of its own.
            throw new IntervalFdaException($"Cannot read {name}: it is a damaged or locked workbook, or another kind " +
                "of archive. Unpack it, or save it as .xlsx or CSV.", error);
        }
    }

    private static void CheckSize(Stream file, string name)
    {
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)entry.Length) > TableLimits.WorkbookBytes)
            {
                throw new IntervalFdaException($"{name} unpacks to more than {TableLimits.WorkbookBytes >> 30} GB, " +
                    "the limit for a workbook. Save the sheet as CSV.");
            }
        }
        file.Position = 0;
    }

    private static void FindSheet(IExcelDataReader reader, string name, ReadJob job)
    {
        string? wanted = job.Layout.Sheet ?? (reader.ResultsCount > 1 ? SheetWithColumns(reader, job.Layout) : null);
        var passed = new List<string>();
        do
        {
            if (wanted is null ? IsShown(reader)
                : string.Equals(reader.Name.Trim(), wanted.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                if (job.Layout.Sheet is null && reader.ResultsCount > 1)
                {
                    job.Warnings.Add($"{name} has {reader.ResultsCount} sheets, and {Text.Quote(reader.Name)} was " +
                        "read. To read another, name it (--sheet).");
                }
                return;
            }
            passed.Add(reader.Name);
        }
        while (reader.NextResult());
        throw new IntervalFdaException(
            $"{name} has no {(wanted is null ? "visible sheet with content" : $"sheet '{wanted}'")}. " +
            $"Name one of {Text.List(passed)} (--sheet).");
    }

    /// <summary>The first sheet that has the table's columns. A page of notes often comes before it.</summary>
    private static string? SheetWithColumns(IExcelDataReader reader, TableLayout layout)
    {
        string? found = null;
        do
        {
            for (int row = 0; found is null && row < RowsToHeader && IsShown(reader) && reader.Read(); row++)
            {
                var header = new Header(reader.Name,
                    Array.ConvertAll(Arrays.Indices(reader.FieldCount), c => reader.GetValue(c) as string ?? ""));
                bool hasAll = layout.Id.Concat(layout.Time).All(header.Has) && layout.Predictors.All(header.Has);
                found = hasAll ? reader.Name : null;
            }
        }
        while (found is null && reader.NextResult());
        reader.Reset();
        return found;
    }

    private static bool IsShown(IExcelDataReader sheet) =>
        sheet is { FieldCount: > 0, VisibleState: null or "visible" };

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        // A time of day is stored as a moment of the calendar's day 0.
        DateTime { Year: < 1900 } clock => clock.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime date => DateText.Format(date, withClock: date.TimeOfDay != TimeSpan.Zero),
        TimeSpan span => DateText.FormatClock(span.TotalHours),
        string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
