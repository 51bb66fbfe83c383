using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>The columns that say where a row belongs.</summary>
internal sealed record KeyColumns(int[] Ids, int[] Times);

/// <summary>
/// Makes a point of each row. Its id and time are read first, and its curve is found once all rows are known.
/// </summary>
/// <param name="job">The reading.</param>
/// <param name="name">What messages call the rows.</param>
/// <param name="areJoined">Whether rows with one id and time complete each other, even scalar ones.</param>
internal sealed class RowPoints(ReadJob job, string name, bool areJoined = false)
{
    private const int NumbersBetweenEstimates = 1 << 19;

    private readonly TableLayout layout = job.Layout;
    private readonly PeriodCalendar? calendar = PeriodCalendar.Of(job.Layout.Period, job.Layout.WeekStart);
    private readonly LabelSet ids = new();
    private readonly Chunks<int> lines = new();
    private readonly List<(Table Table, int FirstPoint)> tables = [];
    private readonly HashSet<int> onLeapDays = [];
    private RowReader row = null!;
    private LabelReader idReader = null!;
    private TimeReader? timeReader;
    private TimeKind? timeKind;
    private string[] idNames = [];
    private string timeName = job.Layout.TimeName;
    private bool hasIds;
    private int numbersSinceEstimate;

    public string Name => name;

    public Points Points { get; } = new();

    public int IdCount => ids.All.Count;

    /// <summary>The number of rows that are in some curve.</summary>
    public int Placed { get; private set; }

    public int LineOf(int point) => lines[point];

    public Table TableOf(int point) => tables.FindLast(part => part.FirstPoint <= point).Table;

    public bool IsOnLeapDay(int point) => onLeapDays.Contains(point);

    /// <summary>Goes on to a table, whose rows are to be added next.</summary>
    public KeyColumns Begin(Table table)
    {
        var header = table.Header;
        // New scalar observations can do without their ids: the rows are then numbered.
        bool mayLackIds = job.Purpose == ReadPurpose.Predicting && layout.Time.Count == 0 &&
            !areJoined && layout.Id.SequenceEqual(job.Training!.Id);
        int[] idColumns = mayLackIds && !layout.Id.All(header.Has) ? [] : header.Columns(layout.Id, "--id");
        int[] timeColumns = header.Columns(layout.Time, "--time");
        EndTable();
        tables.Add((table, Points.Count));
        idNames = [.. layout.Id.Select((id, k) => header.Title(id, layout.Id.Count == 1 ? "id" : $"id{k + 1}"))];
        timeName = layout.Time is [var time] ? header.Title(time, calendar is null ? "time" : "date") : timeName;
        (row, hasIds) = (table.Row, idColumns.Length > 0);
        idReader = LabelReader.OfIds(table, idColumns, ids);
        timeReader = timeColumns.Length == 0 ? null : new(table, timeColumns, needsDates: calendar is not null);
        return new(idColumns, timeColumns);
    }

    /// <summary>Adds the current row, with its id for a curve, and in a dated series its moment for a time.</summary>
    public void Add()
    {
        int id = idReader.Read();
        double time = calendar is null ? timeReader?.Read() ?? 0 : timeReader!.ReadMoment();
        Points.Add(id, time);
        lines.Add(row.Line);
    }

    /// <summary>Refuses a large table early, by the size of its first rows.</summary>
    public void CheckMemory(int numbersInRow)
    {
        numbersSinceEstimate += numbersInRow + 2;
        if (numbersSinceEstimate < NumbersBetweenEstimates)
        {
            return;
        }
        numbersSinceEstimate = 0;
        int earlier = tables[^1].FirstPoint;
        double rows = earlier + (double)(Points.Count - earlier) * row.Source.Length / row.Consumed;
        // Each number is held as read and again on its grid, and each row has its time, curve and line.
        Capacity.Require((2.0 * numbersInRow + 2.5) * rows, $"Reading {name}",
            "Use fewer variables (--predictor), or fewer rows (ifda aggregate).");
    }

    /// <summary>Moves each point to its curve. Those that have none become gaps in the variables.</summary>
    public CurveKeys MakeCurves(IReadOnlyList<Readings> variables)
    {
        EndTable();
        job.Training?.CheckTimes(timeKind, name);
        ids.WarnOfLookalikes(name, "ids", job.Log);
        bool areNumbered = timeReader is null && !hasIds;
        var keys = new CurveKeys(idNames, areNumbered ? null : ids.All, calendar)
        {
            TimeName = timeName,
            TimeKind = timeKind,
        };
        Placed = Points.Count;
        if (keys.TimeKind is TimeKind.Date or TimeKind.Clock)
        {
            long unit = calendar is not null ? 1 : keys.TimeKind == TimeKind.Date ? DateText.Day : DateText.Hour;
            new TimeSnap(this, unit).Apply(job.Log);
        }
        if (calendar is not null)
        {
            CutIntoPeriods(keys, variables);
        }
        else if (timeReader is not null || areJoined)
        {
            Array.ForEach(Arrays.Indices(IdCount), id => keys.Add(id));
        }
        else
        {
            for (int point = 0; point < Points.Count; point++)
            {
                Points.Move(point, keys.Add(hasIds ? Points.CurveOf(point) : point), 0);
            }
        }
        return keys;
    }

    /// <summary>Refuses tables whose times cannot be matched.</summary>
    private void EndTable()
    {
        if (timeReader?.Kind is not { } kind)
        {
            return;
        }
        if (timeKind is not null && timeKind == TimeKind.Date != (kind == TimeKind.Date))
        {
            throw new IntervalFdaException($"The times of only one of {tables[0].Table.Name} and " +
                $"{tables[^1].Table.Name} are dates, so their rows cannot be matched. Write them alike.");
        }
        timeKind ??= kind;
    }

    private void CutIntoPeriods(CurveKeys keys, IReadOnlyList<Readings> variables)
    {
        for (int point = 0; point < Points.Count; point++)
        {
            long moment = (long)Points.Times[point];
            if (!calendar!.TryPlace(moment, out int period, out double time))
            {
                LeaveOut(point, variables);
                continue;
            }
            if (time is >= 59 and < 60 && PeriodCalendar.IsLeapDay(moment))
            {
                onLeapDays.Add(point);
            }
            Points.Move(point, keys.Take(Points.CurveOf(point), period), time);
        }
        job.Log.WarnOfRows(name, Points.Count - Placed, PeriodCalendar.AfterWeeks);
    }

    private void LeaveOut(int point, IReadOnlyList<Readings> variables)
    {
        Placed--;
        Points.Move(point, Points.NoCurve, 0);
        foreach (var readings in variables)
        {
            readings.Clear(point);
        }
    }
}
