using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Reads a sheet of an .xlsx or .xls workbook.</summary>
internal static class Workbook
{
    private const int RowsToHeader = 100;

    public static bool Recognises(byte[] head) => IsZip(head) || head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Source Read(InputFile file, ReadJob job)
    {
        // The reader asks for Windows-1252 even when the workbook does not use it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string name = file.Name;
        try
        {
            if (IsZip(file.Head(4)))
            {
                CheckSize(file.Content, name);
            }
            using var reader = ExcelReaderFactory.CreateReader(file.Content, new() { LeaveOpen = true });
            FindSheet(reader, name, job);
            string title = reader.ResultsCount > 1 ? $"{name} (--sheet {Wording.Quote(reader.Name)})" : name;
            return ReadSheet(reader, title, job.Log);
        }
        catch (Exception error) when (error is not (IntervalFdaException or OperationCanceledException))
        {
            // A damaged workbook fails in the zip, XML or workbook layer, each with exceptions of its own.
            throw new IntervalFdaException($"Cannot read {name}: it is a damaged or locked workbook, or another kind " +
                "of archive. Unpack it, or save it as .xlsx or CSV.", error);
        }
    }

    private static bool IsZip(byte[] head) => head is [0x50, 0x4B, 3, 4, ..];

    private static MemorySource ReadSheet(IExcelDataReader reader, string title, ReadLog log)
    {
        var sheet = new MemorySource(title, reader.FieldCount);
        var cells = new Cell[reader.FieldCount];
        // A cell merged downwards, as an id often is, holds for all of its rows.
        var merged = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        int[] heldUntil = new int[cells.Length];
        for (int row = 0; reader.Read(); row++)
        {
            log.StopIfCancelled();
            for (int c = 0; c < cells.Length; c++)
            {
                cells[c] = row < heldUntil[c] ? cells[c] : ReadCell(reader, c);
            }
            foreach (var range in merged[row].Where(range => range.FromColumn < cells.Length))
            {
                heldUntil[range.FromColumn] = range.ToRow + 1;
            }
            sheet.Add(cells);
        }
        return sheet;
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
                    job.Log.Warn($"{name} has {reader.ResultsCount} sheets, and {Wording.Quote(reader.Name)} was " +
                        "read. To read another, name it (--sheet).");
                }
                return;
            }
            passed.Add(reader.Name);
        }
        while (reader.NextResult());
        throw new IntervalFdaException(
            $"{name} has no {(wanted is null ? "visible sheet with content" : $"sheet '{wanted}'")}. " +
            $"Name one of {Wording.List(passed)} (--sheet).");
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

    private static Cell ReadCell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => default,
        double number => Cell.Of(number),
        int number => Cell.Of(number),
        // A time of day is stored as a moment of the calendar's day 0.
        DateTime { Year: < 1900 } clock => Cell.Of(clock.TimeOfDay),
        DateTime date => Cell.Of(date),
        TimeSpan span => Cell.Of(span),
        var value => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ")),
    };
}
