namespace IntervalFda.Tables;

/// <summary>Reads a table with a row for each curve and time, or for each scalar observation.</summary>
internal sealed class LongTable
{
    private const int RowsBeforeEstimate = 1 << 16;

    private readonly ReadJob job;
    private readonly TableLayout layout;
    private readonly Table table;
    private readonly Points points = new();
    private readonly Chunks<int> lines = new();
    private readonly List<Pair> pairs = [];
    private readonly int[] idColumns, timeColumns;
    private readonly Readings? response;
    private readonly Readings[] predictors;

    public LongTable(Source source, ReadJob job)
    {
        (this.job, layout) = (job, job.Layout);
        job.Training?.CheckTable(layout);
        var wanted = layout.Response is null || job.Predicts
            ? layout.Predictors
            : [layout.Response, .. layout.Predictors];
        table = new(source, job, wanted);
        var header = table.Header;
        // New scalar observations can do without their ids: the rows are then numbered.
        bool lacksIds = job.Predicts && layout.Time.Count == 0 && layout.Id.SequenceEqual(job.Training!.Id) &&
            !layout.Id.All(header.Has);
        idColumns = lacksIds ? [] : header.Columns(layout.Id, "--id");
        timeColumns = header.Columns(layout.Time, "--time");
        response = job.Predicts || layout.Response is null ? null : Find(layout.Response, "--response");
        predictors = Array.ConvertAll([.. layout.Predictors], predictor => Find(predictor, "--predictor"));
        table.Use(idColumns, timeColumns, NumberColumns());
        if (job.Predicts && header.Has(layout.Response!))
        {
            response = FindOptional(layout.Response!);
        }
    }

    public Sheaf Read()
    {
        var rows = table.Rows;
        int[] numberColumns = NumberColumns();
        var numbers = new NumberReader(rows, job, table.Place, numberColumns.Contains);
        var ids = new IdReader(table, idColumns);
        var times = new TimeReader(table, timeColumns, job, needsDates: layout.Period is not null);
        bool isScalar = timeColumns.Length == 0;
        bool areNumbered = isScalar && idColumns.Length == 0;
        var keys = new CurveKeys(layout.Id, areNumbered ? null : ids.Ids, PeriodCalendar.Of(layout))
        {
            TimeName = layout.TimeName,
        };
        var repeats = new Repeats(table, keys, points, lines, job);
        Pair[] columns = [.. pairs];
        while (table.Read())
        {
            int id = ids.Read();
            if (isScalar)
            {
                points.Add(keys.Add(idColumns.Length == 0 ? keys.Count : id), 0);
            }
            else if (keys.Calendar is null)
            {
                points.Add(id < keys.Count ? id : keys.Add(id), times.Read());
            }
            else if (!repeats.TryAddDated(id, times.ReadMoment()))
            {
                continue;
            }
            lines.Add(rows.Line);
            foreach (var (readings, lower, upper) in columns)
            {
                double low = numbers.Read(lower, !readings.IsOptional);
                readings.Add(low, upper == lower ? low : numbers.Read(upper, !readings.IsOptional));
            }
            if (points.Count == RowsBeforeEstimate)
            {
                // Each number is held as read and again on its grid, and each row has its time, curve and line.
                Capacity.Require((2.0 * numberColumns.Length + 2.5) * points.Count * rows.Source.Length / rows.Consumed,
                    $"Reading {table.Name}", "Use fewer variables (--predictor), or fewer rows (ifda aggregate).");
            }
        }
        keys.TimeKind = isScalar ? null : times.Kind;
        job.Training?.CheckTimes(keys.TimeKind, table.Name);
        ids.WarnOfLookalikes(job);
        if (job.Training is null)
        {
            ForgottenOptions.Check(table, job, keys, points, ids.Ids.Count, [.. idColumns, .. numberColumns]);
        }
        repeats.Arrange();
        return new(table.Name, keys, response, predictors);
    }

    private int[] NumberColumns() => [.. pairs.SelectMany(pair => new[] { pair.Lower, pair.Upper }).Distinct()];

    private Readings Find(TableVariable variable, string option, bool isOptional = false)
    {
        int[] found = table.Header.Columns(variable, option, wasFitted: job.Training?.IsFromTable == true);
        if (pairs.Find(pair => pair.Lower == found[0] && pair.Upper == found[1]) is not { } known)
        {
            var readings = new Readings(
                variable.Name, points, found[0] == found[1], (point, side) => table.Place(lines[point], found[side]))
            {
                IsOptional = isOptional,
            };
            pairs.Add(known = new(readings, found[0], found[1]));
        }
        return known.Readings;
    }

    private Readings? FindOptional(TableVariable variable)
    {
        try
        {
            return Find(variable, "--response", isOptional: true);
        }
        catch (IntervalFdaException)
        {
            // Curves can be predicted whatever is wrong with the response's columns.
            return null;
        }
    }

    private sealed record Pair(Readings Readings, int Lower, int Upper);
}
