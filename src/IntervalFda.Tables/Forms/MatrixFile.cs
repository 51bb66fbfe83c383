using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>The numbers of one matrix file, with its times and row names if it has them.</summary>
internal sealed class MatrixFile
{
    private readonly Chunks<double> values = new();
    private readonly List<int> lines = [];
    private readonly Source source;
    private readonly Notation notation;
    private readonly ReadLog log;
    private readonly int first;

    private MatrixFile(MatrixMargins margins, Notation notation, ReadLog log)
    {
        (source, this.notation, this.log) = (margins.Source, notation, log);
        (Name, Width, first) = (margins.Source.Name, margins.Width, margins.FirstColumn);
        (Names, Corner, Labels) = (first > 0 ? [] : null, margins.Corner, margins.Labels);
        (Times, TimeKind) = MatrixTimes.Of(margins.Labels, Name, notation.DateOrder, log) ?? (null, TimeKind.Number);
        ReadRows(margins.FirstLine, margins.Sample);
        CheckMargins(margins);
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
    /// <param name="variable">Names the files.</param>
    /// <param name="open">Opens one.</param>
    /// <param name="notation">How cells are written.</param>
    /// <param name="log">Takes the warnings.</param>
    public static MatrixFile[] Read(TableVariable variable, Func<string, Preview> open, Notation notation, ReadLog log)
    {
        MatrixFile Read(Preview file, Preview? twin) => new(new(file, twin, notation), notation, log);
        var lower = open(variable.Lower!);
        var upper = variable.Upper is null ? null : open(variable.Upper);
        return upper is null ? [Read(lower, null)] : [Read(lower, upper), Read(upper, lower)];
    }

    /// <summary>The number that a spreadsheet's user would count for a column of values.</summary>
    public int Column(int column) => first + column + 1;

    public string Place(int row, int column) => source.Place(lines[row], Column(column));

    /// <summary>Refuses a matrix that is most likely misread, and names any other reading that it has.</summary>
    private void CheckMargins(MatrixMargins margins)
    {
        if (margins.IsTopUnlikeCurves)
        {
            throw new IntervalFdaException(
                $"{Name}: {Mention.Row(margins.FirstLine)} is unlike the other curves, and may " +
                "hold the times. If so, put a letter before each, as in t0.25. If not, add a header such as t1,t2,t3.");
        }
        if (margins.MayHaveHeader)
        {
            log.Warn($"{Name}: {Mention.Row(margins.FirstLine)} was read as a curve. If it holds the times, put a " +
                "letter before each, as in t0.25.");
        }
        if (source is Transposed || Names is not { Count: > 1 } names)
        {
            return;
        }
        string finding = $"The rows of {Name} are named like times, {Phrases.List(names, most: 3)}";
        string remedy = $"If its columns are the curves, say so ({Opt.Transpose}).";
        if (Times is null && Width > 1 && MatrixTimes.AreTimesWithinCurves(names))
        {
            throw new IntervalFdaException(
                $"{finding}, and its columns are not. {remedy} If not, give it a header of times such as t1,t2,t3.");
        }
        if (MatrixTimes.MayBeTimesOfRows(names, headerHasTimes: Times is not null))
        {
            log.Warn($"{finding}, but were taken as curves. {remedy}");
        }
    }

    private void ReadRows(int firstLine, string[] sample)
    {
        var rows = source.Open();
        var numbers = new NumberReader(
            rows, new(firstLine - 1, c => c >= first, _ => sample, c => source.Place(rows.Line, c + 1)), notation, log);
        var seen = new Dictionary<string, int>();
        var blank = new List<int>();
        while (rows.Read())
        {
            log.StopIfCancelled();
            int filled = rows.Filled();
            if (rows.Line < firstLine || filled == 0)
            {
                // Where position alone matches the curves, a row of empty cells must keep its place.
                if (rows.Line > firstLine && first == 0 && rows.Count >= Width)
                {
                    blank.Add(rows.Line);
                }
                continue;
            }
            bool isAlone = filled == 1 && first + Width > 1 && (first == 0 || rows.Count == 1);
            if ((isAlone && notation.IsWord(rows.Decode(0))) || RowClassifier.NamesTotal(rows[Math.Max(0, first - 1)]))
            {
                log.Warn($"{Name}: skipped a note or totals in {Mention.Row(rows.Line)}, {rows.Quoted()}.");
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
        notation.FoundMark ??= numbers.ShownMark;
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

    private void AddName(RowReader rows, Dictionary<string, int> seen)
    {
        string name = CellText.Unguard(rows.Decode(first - 1));
        if (name == "" || !seen.TryAdd(name, rows.Line))
        {
            string problem = name == ""
                ? "is empty"
                : $"{Phrases.Quote(name)} is repeated from {Mention.Row(seen[name])}";
            throw rows.Error($"the name {problem}. Give each row a name of its own, or leave out the names.");
        }
        Names!.Add(name);
    }
}
