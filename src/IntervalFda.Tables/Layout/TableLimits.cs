namespace IntervalFda.Tables.Layout;

/// <summary>The stated limits on a table's size.</summary>
internal static class TableLimits
{
    public const int LineBytes = 16 << 20;
    public const int Columns = 1_000_000;
    public const int Rows = 1_000_000_000;
    public const int Lag = 1000;

    /// <summary>What a .gz file or a pipe may hold: it goes to a temporary file.</summary>
    public const long UnpackedBytes = 16L << 30;

    /// <summary>What a workbook may hold unpacked: its strings go to memory.</summary>
    public const long WorkbookBytes = 2L << 30;

    /// <summary>How many times its packed size a large part of a workbook may be.</summary>
    public const long WorkbookPacking = 200;

    public static string LongLine => $"a row may be {LineBytes >> 20} MB long. Look for a quote (\") that is not " +
        "closed, and check that the file is a table.";
}
