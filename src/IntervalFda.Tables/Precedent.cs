using System.Globalization;

namespace IntervalFda.Tables;

/// <summary>
/// What later tables must share with the training table. It travels in a model's metadata, whose keys are part of the
/// model format and are listed in docs/data.md.
/// </summary>
internal sealed class Precedent
{
    private const string Prefix = "table.", ResponseKey = "response";

    private readonly IReadOnlyDictionary<string, string> metadata;

    private Precedent(IReadOnlyDictionary<string, string> metadata, Shape? response, Shape[] predictors)
    {
        this.metadata = metadata;
        Response = response is null ? null : Complete(response, ResponseKey);
        Predictors = Array.ConvertAll(Arrays.Indices(predictors.Length), m => Complete(predictors[m], PredictorKey(m)));
    }

    public Shape? Response { get; }

    public Shape[] Predictors { get; }

    /// <summary>Whether the training data came from a long table, rather than from matrices or from code.</summary>
    public bool IsFromTable => Get("shape") == "long";

    public string[] Id => List("id");

    public DateOrder? DateOrder => Choice<DateOrder>("date_order");

    public DecimalMark? DecimalMark => Choice<DecimalMark>("decimal");

    public TimeKind? TimeKind => Choice<TimeKind>("time_kind");

    public string? Weekdays => Get("weekdays");

    public static Precedent Of(IntervalModel model)
    {
        static Shape Of(ModelVariable variable) => new(variable.Name, variable.IsScalar, [.. variable.Grid]);
        return new(model.Metadata, Of(model.Response), Array.ConvertAll([.. model.Predictors], Of));
    }

    public static Precedent Of(TableData data)
    {
        static Shape Of(IntervalCurves variable) => new(variable.Name, variable.IsScalar, variable.Times);
        return new(data.Metadata, data.Response is null ? null : Of(data.Response), [.. data.Predictors.Select(Of)]);
    }

    /// <summary>The metadata for a table that has been read.</summary>
    public static Dictionary<string, string> Describe(
        ReadJob job, Sheaf sheaf, string? weekdays, Gridder? response, Gridder[] predictors)
    {
        var layout = job.Layout;
        var metadata = new Dictionary<string, string>();
        Put("shape", sheaf.IsFromMatrices ? "matrices" : "long");
        Put("id", string.Join('\n', layout.Id));
        Put("time", string.Join('\n', layout.Time));
        Put("time_kind", Word(sheaf.Keys.TimeKind));
        Put("period", Word(layout.Period));
        Put("week_start", Word(layout.WeekStart));
        Put("weekdays", weekdays);
        Put("missing", string.Join('\n', layout.Missing));
        Put("crossed", Word(layout.Crossed));
        Put("date_order", Word(job.DateOrder));
        Put("decimal", Word(layout.DecimalMark));
        if (response is not null)
        {
            PutVariable(ResponseKey, layout.Response!, response);
        }
        for (int m = 0; m < predictors.Length; m++)
        {
            PutVariable(PredictorKey(m), layout.Predictors[m], predictors[m]);
        }
        return metadata;

        void PutVariable(string key, TableVariable variable, Gridder grid)
        {
            if (!sheaf.IsFromMatrices)
            {
                Put($"{key}.lower", variable.Lower ?? (grid.Variable.Readings.IsPlain ? variable.Name : null));
                Put($"{key}.upper", variable.Upper);
            }
            Put($"{key}.labels", string.Join('\n', grid.Variable.Readings.Labels ?? []));
            Put($"{key}.lag", variable.Lag == 0 ? null : Text.Number(variable.Lag));
            Put($"{key}.interpolated", grid.Interpolates ? "true" : null);
            if (grid.Variable.Readings.Range is var (least, most))
            {
                Put($"{key}.least", Text.Number(least));
                Put($"{key}.most", Text.Number(most));
            }
            // Without periods, new curves may well be on a coarser grid.
            Put($"{key}.min_points",
                (layout.Period, layout.MinPoints) is (null, null) ? null : Text.Number(grid.Variable.Needed));
        }

        void Put(string key, string? value)
        {
            if (!string.IsNullOrEmpty(value))
            {
                metadata[Prefix + key] = value;
            }
        }
    }

    /// <summary>The training layout, with whatever <paramref name="changes"/> sets in its place.</summary>
    public TableLayout Layout(TableLayout? changes)
    {
        changes ??= new();
        foreach (var variable in changes.Predictors)
        {
            string[] names = Array.ConvertAll(Predictors, known => known.Name);
            InvalidOptionException.ThrowIf(!names.Contains(variable.Name),
                $"The model has no predictor '{variable.Name}' (--predictor). It has {Text.List(names)}.");
        }
        TableVariable? Given(string name) => changes.Predictors.FirstOrDefault(given => given.Name == name) ??
            (changes.Response?.Name == name ? changes.Response : null);
        var layout = changes with
        {
            Id = changes.Id.Count > 0 ? changes.Id : Id,
            Time = changes.Time.Count > 0 ? changes.Time : List("time"),
            Period = Choice<Period>("period") ?? changes.Period,
            WeekStart = Choice<WeekStart>("week_start") ?? changes.WeekStart,
            Missing = [.. List("missing"), .. changes.Missing],
            Crossed = changes.Crossed ?? Choice<CrossedLimits>("crossed"),
            Response = Response is null ? null : Variable(ResponseKey, Response.Name, changes.Response),
            Predictors = [.. Predictors.Select((known, m) => Variable(PredictorKey(m), known.Name, Given(known.Name)))],
        };
        return layout.Validated();
    }

    /// <summary>Refuses a table of scalar rows where curves are needed.</summary>
    public void CheckTable(TableLayout layout) => InvalidOptionException.ThrowIf(
        layout.Time.Count == 0 && Array.Exists(Predictors, predictor => !predictor.IsScalar),
        $"The model was not fitted on a table, so it knows no column names. Name the columns (--id, --time).");

    /// <summary>
    /// Refuses times on another scale, such as dates for numbers. A time of day is a number of hours.
    /// </summary>
    public void CheckTimes(TimeKind? kind, string file)
    {
        bool areDates = kind == Tables.TimeKind.Date;
        if (kind is not null && TimeKind is not null && areDates != (TimeKind == Tables.TimeKind.Date))
        {
            throw new IntervalFdaException($"The times of {file} are {(areDates ? "dates" : "no dates")}, " +
                "unlike those of the training data. Write them as they were, or name another column (--time).");
        }
    }

    private static string PredictorKey(int m) => $"predictor.{m + 1}";

    private static string? Word(Enum? choice) => choice is null ? null : Text.Word(choice);

    private Shape Complete(Shape shape, string key) => shape with
    {
        Labels = List($"{key}.labels"),
        IsInterpolated = Get($"{key}.interpolated") is not null,
        MinPoints = Math.Max(1, Integer($"{key}.min_points") ?? 2),
        Range = (Number($"{key}.least"), Number($"{key}.most")) is ({ } least, { } most) ? (least, most) : null,
    };

    private TableVariable Variable(string key, string name, TableVariable? given) =>
        (given?.Lower is null ? new(name, Get($"{key}.lower"), Get($"{key}.upper")) : given) with
        {
            Name = name,
            Lag = Integer($"{key}.lag") ?? (key == ResponseKey ? 0 : given?.Lag ?? 0),
        };

    private string? Get(string key) => metadata.GetValueOrDefault(Prefix + key);

    private string[] List(string key) => Get(key)?.Split('\n') ?? [];

    private int? Integer(string key) => Get(key) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value
        : throw Unknown(key);

    private double? Number(string key) => Get(key) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw Unknown(key);

    private T? Choice<T>(string key)
        where T : struct, Enum => Get(key) is not { } text ? null
        : Enum.TryParse(text, ignoreCase: true, out T value) && Enum.IsDefined(value) ? value
        : throw Unknown(key);

    private IntervalFdaException Unknown(string key) =>
        new($"The model's {Prefix}{key} is {Text.Quote(Get(key)!)}, which this version does not know. Fit it again.");

    /// <summary>A variable as it was in the training data.</summary>
    internal sealed record Shape(string Name, bool IsScalar, double[] Grid)
    {
        /// <summary>The names of a matrix's columns at times 1, 2, …, if they had names and no times.</summary>
        public string[] Labels { get; init; } = [];

        public bool IsInterpolated { get; init; }

        public int MinPoints { get; init; }

        public (double Least, double Most)? Range { get; init; }
    }
}
