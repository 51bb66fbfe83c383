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
    private const int NumbersBetweenEstimates = 1 << 19, NoOffset = int.MinValue;

    private readonly TableLayout layout = job.Layout;
    private readonly PeriodCalendar? calendar = PeriodCalendar.Of(job.Layout.Period, job.Layout.WeekStart);
    private readonly LabelSet ids = new();
    private readonly Chunks<int> lines = new(), offsets = new();
    private readonly List<TablePart> tables = [];
    private readonly HashSet<int> onLeapDays = [];
    private RowReader row = null!;
    private LabelReader idReader = null!;
    private TimeReader? timeReader;
    private TimeKind? timeKind;
    private ClockZone? convertedTo;
    private string[] idNames = [];
    private string timeName = job.Layout.TimeName;
    private bool hasIds;
    private int numbersSinceEstimate, leftOut;

    public string Name => name;

    public Points Points { get; } = new();

    public int IdCount => ids.All.Count;

    /// <summary>The number of rows that are in some curve.</summary>
    public int Placed => Points.Count - leftOut;

    /// <summary>Whether the times are dates with times of day, once the curves are made.</summary>
    public bool HaveClocks { get; private set; }

    public int LineOf(int point) => lines[point];

    public Table TableOf(int point) => tables.FindLast(part => part.First <= point)!.Table;

    /// <summary>The ticks by which a point's stamp was ahead of UTC, if it told.</summary>
    public long? OffsetOf(int point) =>
        point < offsets.Count && offsets[point] != NoOffset ? offsets[point] * TimeSpan.TicksPerMillisecond : null;

    public bool IsOnLeapDay(int point) => onLeapDays.Contains(point);

    /// <summary>Goes on to a table, whose rows are to be added next.</summary>
    public KeyColumns Begin(Table table)
    {
        var header = table.Header;
        // New scalar observations can do without their ids: the rows are then numbered.
        bool mayLackIds = job.Purpose == ReadPurpose.Predicting && layout.Time.Count == 0 &&
            !areJoined && layout.Id.SequenceEqual(job.Training!.Id);
        int[] idColumns = mayLackIds && !layout.Id.All(header.Has) ? [] : header.Columns(layout.Id, Opt.Id);
        int[] timeColumns = header.Columns(layout.Time, Opt.Time);
        EndTable();
        tables.Add(new(table, Points.Count, Points.Count));
        string Title(string asked, string fallback) =>
            header.Title(job.IsSeries ? header.Spelling(asked) : asked, fallback);
        idNames = [.. layout.Id.Select((id, k) => Title(id, layout.Id.Count == 1 ? "id" : $"id{k + 1}"))];
        timeName = layout.Time is [var time] ? Title(time, calendar is null ? "time" : "date") : timeName;
        (row, hasIds) = (table.Row, idColumns.Length > 0);
        idReader = LabelReader.OfIds(table, idColumns, ids);
        timeReader = timeColumns.Length == 0 ? null
            : new(table, timeColumns, needsDates: calendar is not null) { IsOfSeries = job.IsSeries };
        return new(idColumns, timeColumns);
    }

    /// <summary>Adds the current row, with its id for a curve, and in a dated series its moment for a time.</summary>
    public void Add()
    {
        int id = idReader.Read();
        double time = calendar is null ? timeReader?.Read() ?? 0 : timeReader!.ReadMoment();
        if (timeReader?.Offset is { } offset)
        {
            while (offsets.Count < Points.Count)
            {
                offsets.Add(NoOffset);
            }
            offsets.Add((int)offset);
        }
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
        int earlier = tables[^1].First;
        double rows = earlier + (double)(Points.Count - earlier) * row.Source.Length / row.Consumed;
        // Each number is held as read and again on its grid, and each row has its time, curve and line.
        Capacity.Require((2.0 * numbersInRow + 2.5) * rows, $"Reading {name}",
            $"Use fewer variables ({Opt.Predictor}), or fewer rows ({Opt.ToAggregate}).");
    }

    /// <summary>Moves each point to its curve. Those that have none become gaps in the variables.</summary>
    public CurveKeys MakeCurves(IReadOnlyList<Readings> variables)
    {
        EndTable();
        job.Training?.CheckTimes(timeKind, name);
        ids.WarnOfLookalikes(name, "ids", job.Log);
        bool areNumbered = timeReader is null && !hasIds;
        var dates = timeKind is TimeKind.Date or TimeKind.Clock ? Align(variables) : null;
        var periods = calendar is null ? null : calendar with { Dates = dates };
        var keys = new CurveKeys(idNames, areNumbered ? null : ids.All, periods)
        {
            Dates = timeKind == TimeKind.Date ? dates : null,
            ConvertedTo = convertedTo,
            TimeName = timeName,
            TimeKind = timeKind,
        };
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

    /// <summary>Makes a gap of a point that belongs to no curve.</summary>
    public void LeaveOut(int point, IReadOnlyList<Readings> variables)
    {
        leftOut++;
        Points.Move(point, Points.NoCurve, 0);
        foreach (var readings in variables)
        {
            readings.Clear(point);
        }
    }

    /// <summary>Puts the times on one clock and one grid.</summary>
    private SeriesCalendar Align(IReadOnlyList<Readings> variables)
    {
        var times = calendar is not null
            ? new RowTimes(this, variables, 0, 1)
            : new(this, variables, TimeText.Epoch, timeKind == TimeKind.Date ? DateText.Day : DateText.Hour);
        var trained = job.Training?.Found?.Calendar ?? job.Training?.Recipe?.Periods?.Dates;
        // A model that has no calendar was fitted to times as they were written.
        bool isAsWritten = job.Training is not null && trained is null;
        var clock = new OneClock(times, trained, converts: !isAsWritten);
        clock.Apply(tables, job.Log);
        // A model of a series writes offsets when it is given no rows, and so also when its rows had them.
        convertedTo = clock.HasConverted || (job.IsSeries && tables.Exists(x => x.HasOffsets)) ? clock.Zone : null;
        var dates = TimeSnap.Apply(times, tables, trained, clock.Zone, calendar is not null && !isAsWritten, job.Log);
        HaveClocks = timeKind == TimeKind.Date && !dates.Grid.HasDates &&
            Enumerable.Range(0, Points.Count).Any(point => times[point] % TimeSpan.TicksPerDay != 0);
        return dates;
    }

    /// <summary>Refuses tables whose times cannot be matched.</summary>
    private void EndTable()
    {
        if (timeReader?.Kind is not { } kind)
        {
            return;
        }
        bool hasOffsets = offsets.Count > tables[^1].First;
        tables[^1] = tables[^1] with { End = Points.Count, HasOffsets = hasOffsets, Zone = timeReader.Zone };
        if (timeKind is not null && timeKind == TimeKind.Date != (kind == TimeKind.Date))
        {
            throw new IntervalFdaException($"The times of only one of {tables[0].Table.Name} and " +
                $"{tables[^1].Table.Name} are dates, so their rows cannot be matched. Write them alike.");
        }
        timeKind ??= kind;
    }

    private void CutIntoPeriods(CurveKeys keys, IReadOnlyList<Readings> variables)
    {
        int placed = Placed;
        for (int point = 0; point < Points.Count; point++)
        {
            long moment = (long)Points.Times[point];
            if (Points.CurveOf(point) == Points.NoCurve)
            {
                continue;
            }
            if (!keys.Calendar!.TryPlace(moment, out int period, out double time))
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
        job.Log.WarnOfRows(name, placed - Placed, PeriodCalendar.AfterWeeks);
    }
}
