using System.Globalization;
using System.Text;
using ExcelDataReader;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Reads a sheet of an .xlsx or .xls workbook.</summary>
internal static class Workbook
{
    private const int RowsToHeader = 100;

    private static readonly DateTime Day0Of1900 = new(1899, 12, 31), Day0Of1904 = new(1904, 1, 1);

    public static bool Recognises(byte[] head) => IsZip(head) || head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Source Read(InputFile file, ReadJob job)
    {
        // The reader asks for Windows-1252 even when the workbook does not use it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string name = file.Name;
        try
        {
            using var parts = IsZip(file.Head(4)) ? new WorkbookParts(file, job.Log) : null;
            file.Content.Position = 0;
            using var reader = ExcelReaderFactory.CreateReader(file.Content, new() { LeaveOpen = true });
            FindSheet(reader, name, job);
            string title = reader.ResultsCount > 1 ? $"{name} ({Opt.Sheet.Of(reader.Name).Quoted()})" : name;
            return ReadSheet(reader, parts, title, job.Log);
        }
        catch (Exception error)
            when (error is not (IntervalFdaException or OperationCanceledException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, XML or workbook layer, each with exceptions of its own.
            throw new IntervalFdaException($"Cannot read {name}: it is a damaged or locked workbook, or another kind " +
                "of archive. Unpack it, or save it as .xlsx or CSV.", error);
        }
    }

    private static bool IsZip(byte[] head) => head is [0x50, 0x4B, 3, 4, ..];

    private static MemorySource ReadSheet(IExcelDataReader reader, WorkbookParts? parts, string title, ReadLog log)
    {
        var formulas = parts?.FormulasWithoutValues(reader.Name) ?? [];
        bool hasUnseen1904 = parts?.HasUnseen1904 == true;
        var (height, width) = parts?.Extent(reader.Name, reader.RowCount, reader.FieldCount) ??
            (int.MaxValue, reader.FieldCount);
        var sheet = new MemorySource(title, width) { Format = "a workbook" };
        var cells = new Cell[width];
        // A cell merged downwards, as an id often is, holds for all of its rows.
        var merged = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        int[] heldUntil = new int[cells.Length];
        for (int row = 0; row < height && reader.Read(); row++)
        {
            log.StopIfCancelled();
            for (int c = 0; c < cells.Length; c++)
            {
                if (row >= heldUntil[c])
                {
                    bool lacksValue = formulas.Contains((row, c));
                    cells[c] = lacksValue ? UnsavedFormula(row, c) : ReadCell(reader, c, hasUnseen1904);
                }
            }
            foreach (var range in merged[row].Where(range => range.FromColumn < cells.Length))
            {
                heldUntil[range.FromColumn] = range.ToRow + 1;
            }
            sheet.Add(cells);
        }
        return sheet;
    }

    private static Cell UnsavedFormula(int row, int column) => new(CellKind.Unreadable, 0, Encoding.UTF8.GetBytes(
        $"the formula in cell {WorkbookParts.ColumnLetters(column)}{row + 1} was saved without its value. " +
        "Open the workbook in a spreadsheet, let it recalculate, and save it."));

    private static void FindSheet(IExcelDataReader reader, string name, ReadJob job)
    {
        string? named = job.Layout.Sheet ?? SheetLike(reader, job.Training?.Sheet);
        string? wanted = named ?? (reader.ResultsCount > 1 ? SheetWithColumns(reader, job.Layout) : null);
        var passed = new List<string>();
        do
        {
            if (wanted is null ? IsShown(reader) : IsCalled(reader, wanted))
            {
                if (named is null && reader.ResultsCount > 1)
                {
                    job.Log.Warn($"{name} has {reader.ResultsCount} sheets, and {Phrases.Quote(reader.Name)} was " +
                        $"read. To read another, name it ({Opt.Sheet}).");
                }
                return;
            }
            passed.Add(reader.Name);
        }
        while (reader.NextResult());
        throw new IntervalFdaException(
            $"{name} has no {(wanted is null ? "visible sheet with content" : $"sheet '{wanted}'")}. " +
            $"Name one of {Phrases.List(passed, most: 10)} ({Opt.Sheet}).");
    }

    private static bool IsCalled(IExcelDataReader sheet, string name) =>
        string.Equals(sheet.Name.Trim(), name.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>The name, if some sheet has it.</summary>
    private static string? SheetLike(IExcelDataReader reader, string? name)
    {
        if (name is null)
        {
            return null;
        }
        bool isThere = IsCalled(reader, name);
        while (!isThere && reader.NextResult())
        {
            isThere = IsCalled(reader, name);
        }
        reader.Reset();
        return isThere ? name : null;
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

    private static Cell ReadCell(IExcelDataReader reader, int column, bool hasUnseen1904) =>
        reader.GetValue(column) switch
        {
            null => default,
            double number => Cell.Of(number),
            int number => Cell.Of(number),
            DateTime date => DateOrClock(date, reader.GetNumberFormatString(column), hasUnseen1904),
            TimeSpan span => Cell.Of(span),
            var value => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ")),
        };

    /// <summary>A time of day is stored as a moment of the calendar's day 0, and 24:00 as the start of day 1.</summary>
    private static Cell DateOrClock(DateTime date, string? format, bool hasUnseen1904)
    {
        if (hasUnseen1904)
        {
            // The calendar of 1900 has a 29 February that never was.
            date = Day0Of1904 + (date - Day0Of1900.AddDays(date < new DateTime(1900, 3, 1) ? 0 : -1));
        }
        if (date.Year < 1900)
        {
            return Cell.Of(date.TimeOfDay);
        }
        var sinceDay0 = date - (date.Year < 1904 ? Day0Of1900 : Day0Of1904);
        return sinceDay0.TotalDays < 2 && ShowsOnlyClock(format) ? Cell.Of(sinceDay0) : Cell.Of(date);
    }

    /// <summary>What stands in square brackets names a locale or a colour.</summary>
    private static bool ShowsOnlyClock(string? format) =>
        format is not null && !format.Split(']')[^1].AsSpan().ContainsAny("dDyY");
}
