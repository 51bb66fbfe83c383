namespace IntervalFda.Tables;

/// <summary>The numbers of one matrix file, with its times and row names if it has them.</summary>
internal sealed class MatrixFile
{
    private readonly Chunks<double> values = new();
    private readonly List<int> lines = [];
    private readonly int first;

    private MatrixFile(Source source, MatrixMargins margins, ReadJob job)
    {
        (Name, Width, first) = (source.Name, margins.Width, margins.FirstColumn);
        (Names, Corner, Labels) = (first > 0 ? [] : null, margins.Corner, margins.Labels);
        (Times, TimeKind) = MatrixTimes.Of(margins.Labels, source.Name, job) ?? (null, Tables.TimeKind.Number);
        ReadRows(new Rows(source, margins.Separator), margins.FirstLine, job);
        if (margins.MayHaveHeader)
        {
            job.Warnings.Add($"{Name}: row {margins.FirstLine} was read as a curve. If it holds the times, put a " +
                "letter before each, as in t0.25.");
        }
        Counts = Names is not null && MatrixMargins.AreCounting(Names);
    }

    public string Name { get; }

    public int Count => lines.Count;

    public int Width { get; }

    public List<string>? Names { get; }

    /// <summary>Whether the names are 1, 2, 3 or 0, 1, 2, as R and pandas write for rows that have none.</summary>
    public bool Counts { get; }

    /// <summary>The header of the names.</summary>
    public string? Corner { get; }

    /// <summary>The header's cells above the numbers.</summary>
    public string[]? Labels { get; }

    public double[]? Times { get; }

    public TimeKind TimeKind { get; }

    public double this[int row, int column] => values[row * Width + column];

    /// <summary>The lower and the upper file, or the one file of plain numbers.</summary>
    public static MatrixFile[] Read(TableVariable variable, ReadJob job)
    {
        using var lower = Source.Open(variable.Lower!, job);
        using var upper = variable.Upper is null ? null : Source.Open(variable.Upper, job);
        var mark = job.Layout.DecimalMark;
        Preview? low = Preview.OfMatrix(lower, mark), high = upper is null ? null : Preview.OfMatrix(upper, mark);
        var file = new MatrixFile(lower, new(low, high, job), job);
        return upper is null ? [file] : [file, new(upper, new(high!, low, job), job)];
    }

    /// <summary>The number that a spreadsheet's user would count for a column of values.</summary>
    public int Column(int column) => first + column + 1;

    public string Place(int row, int column) => $"{Name}, row {lines[row]}, column {Column(column)}";

    private void ReadRows(Rows rows, int firstLine, ReadJob job)
    {
        var numbers = new NumberReader(rows, job, c => $"{Name}, row {rows.Line}, column {c + 1}", c => c >= first);
        var seen = new Dictionary<string, int>();
        var blank = new List<int>();
        while (rows.Read())
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int filled = rows.Filled();
            if (rows.Line < firstLine || filled == 0)
            {
                // Where position alone matches the curves, a row of empty cells must keep its place.
                blank.AddRange(rows.Line > firstLine && first == 0 && rows.Count >= Width ? [rows.Line] : []);
                continue;
            }
            bool isNote = filled == 1 && first + Width > 1 && (first == 0 || rows.Count == 1) &&
                MatrixMargins.IsWord(Text.Decode(rows[0]), job);
            if (isNote || Table.NamesTotal(rows[Math.Max(0, first - 1)]))
            {
                job.Warnings.Add($"{Name}: skipped a note or totals in row {rows.Line}, " +
                    $"{Text.Quote(string.Join(' ', rows.Texts()).Trim())}.");
                continue;
            }
            if (filled > first + Width || rows.Count < first + Width)
            {
                throw rows.Error(
                    $"there are {Math.Max(filled, Math.Min(rows.Count, first + Width))} cells where other " +
                    $"rows have {first + Width}. Give every row the same columns, with NA for a gap.");
            }
            blank.ForEach(line => Add(line, _ => double.NaN));
            blank.Clear();
            Add(rows.Line, column => numbers.Read(first + column));
            if (Names is not null)
            {
                AddName(rows, seen);
            }
            if (lines.Count == 2)
            {
                // A number is held as read, with its time and curve, and on its grid.
                Capacity.Require(4.0 * values.Count * rows.Source.Length / rows.Consumed, $"Reading {Name}",
                    "Use fewer curves or fewer times.");
            }
        }
        if (lines.Count == 0 || Width == 0)
        {
            throw new IntervalFdaException($"{Name} has no rows of numbers. Check the export that made it.");
        }
    }

    private void Add(int line, Func<int, double> value)
    {
        lines.Add(line);
        for (int column = 0; column < Width; column++)
        {
            values.Add(value(column));
        }
    }

    private void AddName(Rows rows, Dictionary<string, int> seen)
    {
        string name = CsvWriter.Unguard(Text.Decode(rows[first - 1]));
        if (name == "" || !seen.TryAdd(name, rows.Line))
        {
            string problem = name == "" ? "is empty" : $"{Text.Quote(name)} is repeated from row {seen[name]}";
            throw rows.Error($"the name {problem}. Give each row a name of its own, or leave out the names.");
        }
        Names!.Add(name);
    }
}
