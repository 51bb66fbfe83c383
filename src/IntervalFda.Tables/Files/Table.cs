using System.Text;

namespace IntervalFda.Tables;

/// <summary>The data rows of a file with a header: no titles, blank rows, units, notes or totals.</summary>
internal sealed class Table
{
    private static readonly string[] TotalWords = ["total", "totals", "grand total", "sum", "average", "mean"];

    private readonly ReadJob job;
    private readonly string[] names;
    private readonly int headerLine, firstNamed;
    private int[] numberColumns = [], used = [];
    private int timeColumn = -1, lastUsed, dataRows, skipped, loneLine;
    private string? firstSkipped;

    /// <summary>Finds the separator and the header: the row with most of the columns that are asked for.</summary>
    public Table(Source source, ReadJob job, IReadOnlyList<TableVariable> variables)
    {
        this.job = job;
        var (preview, row) = FindHeader(source, job, variables);
        Sample = preview.Cells[(row + 1)..];
        names = preview.Cells[row];
        // A spreadsheet pads every row alike, and the columns that have no name may hold notes.
        int unnamed = 2 * preview.Counts[(row + 1)..].Count(count => count == preview.Counts[row]) > Sample.Count
            ? preview.Counts[row] - names.Length
            : 0;
        firstNamed = unnamed == 0 && HasUnnamedIndex(names, Sample) ? 1 : 0;
        Header = new(source.Name, firstNamed == 1 ? ["", .. names] : [.. names, .. Enumerable.Repeat("", unnamed)]);
        headerLine = preview.Lines[row];
        Rows = Start(source, preview.Separator);
    }

    public Header Header { get; }

    /// <summary>The current row.</summary>
    public Rows Rows { get; }

    /// <summary>The first rows below the header.</summary>
    public List<string[]> Sample { get; }

    public string Name => Rows.Source.Name;

    /// <summary>Says which columns will be read, by which data are told from other rows.</summary>
    public void Use(int[] ids, int[] times, int[] numbers)
    {
        used = [.. ids, .. times, .. numbers];
        foreach (int column in ids)
        {
            InvalidOptionException.ThrowIf(used.AsSpan().Count(column) > 1,
                $"The column '{Header.Names[column]}' is the id (--id) and also something else. Give it one role.");
        }
        (numberColumns, timeColumn, lastUsed) = (numbers, times.Length > 0 ? times[0] : -1, used.Max());
    }

    /// <summary>Whether a row's first cell says that the row sums up the others.</summary>
    public static bool NamesTotal(ReadOnlySpan<byte> cell)
    {
        var label = cell.TrimEnd((byte)':');
        foreach (string word in TotalWords)
        {
            if (label.Length == word.Length && Ascii.EqualsIgnoreCase(label, word))
            {
                return true;
            }
        }
        return false;
    }

    public bool Read()
    {
        while (Rows.Read())
        {
            if ((Rows.Line & 0xFFF) == 0)
            {
                job.Cancellation.ThrowIfCancellationRequested();
            }
            if (((Rows.Count == Header.Names.Length && IsNumeric(Rows[numberColumns[0]])) || IsData()) && !IsTotal())
            {
                dataRows++;
                return loneLine == 0 ? true : throw new IntervalFdaException($"{Name}, row {loneLine}: there is 1 " +
                    $"cell where the header has {Header.Names.Length}. Check the row's separators, or remove it.");
            }
        }
        if (skipped > 0)
        {
            job.Warnings.Add(
                $"{Name}: skipped {Text.Count(skipped, "row")} of notes, units or totals, first {firstSkipped}.");
        }
        return dataRows > 0 ? false : throw new IntervalFdaException(
            $"{Name} has a header but no rows of data. Check the export that made it.");
    }

    public void Rewind()
    {
        Rows.MoveTo(headerLine);
        (dataRows, skipped, loneLine) = (0, 0, 0);
    }

    /// <summary>A second reader of the rows below the header.</summary>
    public Rows FromTop() => Start(Rows.Source, Rows.Separator);

    /// <summary>The named columns, among those that are not read, in which two rows differ.</summary>
    public string[] OtherDifferences(int line, int otherLine)
    {
        Rows one = new(Rows.Source, Rows.Separator), other = new(Rows.Source, Rows.Separator);
        one.MoveTo(line);
        other.MoveTo(otherLine);
        return [.. Header.Names.Where((name, c) => name != "" && !used.Contains(c) && !one[c].SequenceEqual(other[c]))];
    }

    public string Place(int column) => Place(Rows.Line, column);

    public string Place(int line, int column) => $"{Name}, row {line}, column {Text.Quote(Header.Names[column])}";

    private static bool IsNumeric(ReadOnlySpan<byte> cell) =>
        cell is [>= (byte)'0' and <= (byte)'9', ..]
            or [(byte)'-' or (byte)'+' or (byte)'.', >= (byte)'0' and <= (byte)'9', ..];

    private static (Preview, int Row) FindHeader(Source source, ReadJob job, IReadOnlyList<TableVariable> variables)
    {
        string[] columns = [.. job.Layout.Id, .. job.Layout.Time];
        (Preview? Preview, int Row, int Score) best = (null, 0, 1);
        foreach (var preview in Preview.Candidates(source))
        {
            for (int row = 0; row < preview.Cells.Count; row++)
            {
                var header = new Header(source.Name, preview.Cells[row]);
                int score = 2 * (columns.Count(header.Has) + variables.Count(header.Has)) +
                    (preview.IsFull(header.Names) && header.Names.Length > 1 ? 1 : 0);
                best = score > best.Score ? (preview, row, score) : best;
                if (score > 2 * (columns.Length + variables.Count))
                {
                    return (preview, row);
                }
            }
        }
        if (best.Preview is not null && best.Preview.IsFull(best.Preview.Cells[best.Row]))
        {
            return (best.Preview, best.Row);
        }
        var likeliest = Preview.ByShape(source);
        return best.Preview?.Separator == likeliest.Separator && best.Score >= 2 * (columns.Length + variables.Count)
            ? (likeliest, best.Row)
            : (likeliest, Math.Max(0, likeliest.FirstFullRow()));
    }

    /// <summary>R's write.table gives row names no cell in the header.</summary>
    private static bool HasUnnamedIndex(string[] header, List<string[]> rows) =>
        header.Length > 1 && rows.Count > 0 && rows.TrueForAll(row => row.Length == header.Length + 1) &&
        rows.DistinctBy(row => row[0]).Count() == rows.Count;

    private Rows Start(Source source, byte separator)
    {
        var rows = new Rows(source, separator);
        rows.MoveTo(headerLine);
        return rows;
    }

    /// <summary>Looks at a row that has an odd length or lacks its first number.</summary>
    private bool IsData()
    {
        int filled = Rows.Filled(), width = Header.Names.Length;
        if (filled == 0 || RepeatsHeader())
        {
            return false;
        }
        bool hasNumbers = timeColumn >= 0 && IsNumeric(Rows[timeColumn]);
        bool hasWords = false;
        foreach (int column in numberColumns)
        {
            hasNumbers |= IsNumeric(Rows[column]);
            hasWords |= dataRows == 0 && Text.Decode(Rows[column]) is var cell && (cell == "-" || !job.IsGap(cell));
        }
        if (!hasNumbers && width > 1)
        {
            bool isComment = Rows[0] is [(byte)'#', ..] && (Rows.Count != width || filled == 1);
            bool isUnits = hasWords && skipped == 0 && !HasDigits();
            bool isNote = filled == 1 && !IsNumeric(Rows[0]) &&
                (timeColumn != 0 || dataRows == 0 || !TimeReader.IsTime(Text.Decode(Rows[0])));
            if (isComment || isUnits || isNote)
            {
                loneLine = loneLine == 0 && Rows.Count == 1 && !isComment && dataRows > 0 ? Rows.Line : loneLine;
                return !Skip();
            }
        }
        int cells = filled > width ? filled : Rows.Count;
        return filled <= width && Rows.Count > lastUsed ? true : throw Rows.Error(
            $"there {(cells == 1 ? "is" : "are")} {Text.Count(cells, "cell")} where the header has {width}. " +
            (filled > width ? "Put quotes around cells that hold the separator, such as numbers with a decimal comma."
                : "Check whether the file was cut short, and leave a cell empty for a missing value."));
    }

    private bool HasDigits()
    {
        for (int c = 0; c < Rows.Count; c++)
        {
            if (IsNumeric(Rows[c]))
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Files that were joined end to end have a header each.</summary>
    private bool RepeatsHeader() => Rows[numberColumns[0] - firstNamed] is var cell &&
        !NumberText.IsMissing(cell) && !IsNumeric(cell) && Rows.Texts().SequenceEqual(names);

    private bool IsTotal()
    {
        if (timeColumn >= 0 && (IsNumeric(Rows[timeColumn]) || (timeColumn > 0 && !Rows[timeColumn].IsEmpty)))
        {
            return false;
        }
        return NamesTotal(Rows[0]) && Skip();
    }

    private bool Skip()
    {
        skipped++;
        firstSkipped ??= $"row {Rows.Line}, {Text.Quote(string.Join(' ', Rows.Texts()).Trim())}";
        return true;
    }
}
