namespace IntervalFda.Tables.Layout;

/// <summary>
/// What later tables must share with the training table. It travels in a model's metadata, whose keys are part of the
/// model format and are listed in docs/data.md.
/// </summary>
internal sealed class TrainingSchema
{
    private const string ResponseKey = "response";

    private readonly SchemaTexts texts;

    /// <summary>Completes the variables, which need only their names and grids, from the metadata.</summary>
    public TrainingSchema(
        IReadOnlyDictionary<string, string> metadata, TrainedVariable? response, TrainedVariable[] predictors)
    {
        texts = new(metadata);
        Response = response is null ? null : Recall(ResponseKey, response);
        Predictors = [.. predictors.Select((predictor, m) => Recall(PredictorKey(m), predictor))];
    }

    public TrainedVariable? Response { get; }

    public TrainedVariable[] Predictors { get; }

    /// <summary>Whether the training data came from a table, rather than from matrices or from code.</summary>
    public bool IsFromTable => texts.Get("shape") == "long";

    public string[] Id => texts.List("id");

    /// <summary>The sheet that was asked for, which a later workbook need not have.</summary>
    public string? Sheet => texts.Get("sheet");

    /// <summary>The largest size of any value, if that is known.</summary>
    public double? LargestSize => Predictors.Append(Response)
        .Max(variable => variable?.Range is var (least, most) ? Math.Max(-least, most) : (double?)null);

    public TableFindings Found => field ??= new()
    {
        IsFromMatrices = texts.Get("shape") == "matrices",
        TimeKind = texts.Choice<TimeKind>("time_kind"),
        DateOrder = texts.Choice<DateOrder>("date_order"),
        DecimalMark = texts.Choice<DecimalMark>("decimal"),
        IdStep = texts.Integer("id_step"),
        Weekdays = texts.Get("weekdays"),
    };

    public static TrainingSchema Of(IntervalModel model)
    {
        static TrainedVariable Of(ModelVariable variable) => new(variable.Name, variable.IsScalar, [.. variable.Grid]);
        return new(model.Metadata, Of(model.Response), [.. model.Predictors.Select(Of)]);
    }

    /// <summary>The metadata for a table that has been read.</summary>
    public static IReadOnlyDictionary<string, string> Describe(
        TableLayout layout, TableFindings found, TrainedVariable? response, TrainedVariable[] predictors)
    {
        var texts = new SchemaTexts();
        texts.Put("shape", found.IsFromMatrices ? "matrices" : "long");
        texts.Put("id", layout.Id);
        texts.Put("time", layout.Time);
        texts.Put("group", layout.Group);
        texts.Put("names_from", layout.NamesFrom);
        texts.Put("values_from", layout.ValuesFrom);
        texts.Put("transpose", layout.Transpose);
        texts.Put("time_kind", found.TimeKind);
        texts.Put("period", layout.Period);
        texts.Put("week_start", layout.WeekStart);
        texts.Put("weekdays", found.Weekdays);
        texts.Put("id_step", found.IdStep);
        texts.Put("sheet", layout.Sheet);
        texts.Put("missing", layout.Missing);
        texts.Put("crossed", layout.Crossed);
        texts.Put("date_order", found.DateOrder);
        texts.Put("decimal", found.DecimalMark);
        if (layout.Replace.Count > 0)
        {
            texts.Put("replace", layout.Replace.Keys);
            texts.Put("replace_with", layout.Replace.Values.Select(Phrases.Number));
        }
        if (response is not null)
        {
            Describe(texts, ResponseKey, response);
        }
        foreach (var (m, predictor) in predictors.Index())
        {
            Describe(texts, PredictorKey(m), predictor);
        }
        return texts.Metadata;
    }

    /// <summary>The training layout, with whatever <paramref name="changes"/> sets in its place.</summary>
    public TableLayout LayoutWith(TableLayout? changes)
    {
        changes ??= new();
        string[] names = Array.ConvertAll(Predictors, known => known.Name);
        foreach (var variable in changes.Predictors)
        {
            InvalidOptionException.ThrowIf(!names.Contains(variable.Name),
                $"The model has no predictor '{variable.Name}' (--predictor). It has {Phrases.List(names, most: 10)}.");
        }
        TableVariable? Given(string name) =>
            changes.Predictors.Append(changes.Response).FirstOrDefault(given => given?.Name == name);
        var layout = changes with
        {
            Id = changes.Id.Count > 0 ? changes.Id : Id,
            Time = changes.Time.Count > 0 ? changes.Time : texts.List("time"),
            NamesFrom = changes.NamesFrom.Count > 0 ? changes.NamesFrom : texts.List("names_from"),
            ValuesFrom = changes.ValuesFrom.Count > 0 ? changes.ValuesFrom : texts.List("values_from"),
            Transpose = changes.Transpose || texts.Has("transpose"),
            Group = changes.Group ?? texts.Get("group"),
            Period = texts.Choice<Period>("period") ?? changes.Period,
            WeekStart = texts.Choice<WeekStart>("week_start") ?? changes.WeekStart,
            Missing = [.. texts.List("missing"), .. changes.Missing],
            Replace = Replacements(changes),
            Crossed = changes.Crossed ?? texts.Choice<CrossedLimits>("crossed"),
            Response = Response is null ? null : Changed(Response.Asked, changes.Response) with { Lag = 0 },
            Predictors = [.. Predictors.Select(known => Changed(known.Asked, Given(known.Name)))],
        };
        return layout.Validated();
    }

    /// <summary>Refuses a table of scalar rows where curves are needed.</summary>
    public void CheckTable(TableLayout layout) => InvalidOptionException.ThrowIf(
        layout.Time.Count == 0 && Array.Exists(Predictors, predictor => !predictor.IsScalar),
        $"The model was not fitted on a long table, so it knows no columns of ids and times.",
        $"Name them (--id, --time), or give the curves in the form of the training data.");

    /// <summary>
    /// Refuses times on another scale, such as dates for numbers. A time of day is a number of hours.
    /// </summary>
    public void CheckTimes(TimeKind? kind, string file)
    {
        bool areDates = kind == TimeKind.Date, wereDates = Found.TimeKind == TimeKind.Date;
        if (kind is not null && Found.TimeKind is not null && areDates != wereDates)
        {
            throw new IntervalFdaException($"The times of {file} are {(areDates ? "dates" : "no dates")}, " +
                "unlike those of the training data. Write them as they were, or name another column (--time).");
        }
    }

    private static string PredictorKey(int m) => $"predictor.{m + 1}";

    private static TableVariable Changed(TableVariable known, TableVariable? given)
    {
        var columns = given?.Lower is null ? known : given;
        return columns with
        {
            Name = known.Name,
            Form = known.Form == VariableForm.Factor ? known.Form : columns.Form,
            Lag = known.Lag > 0 ? known.Lag : given?.Lag ?? 0,
        };
    }

    private static void Describe(SchemaTexts texts, string key, TrainedVariable variable)
    {
        texts.Put($"{key}.lower", variable.Asked.Lower);
        texts.Put($"{key}.upper", variable.Asked.Upper);
        texts.Put($"{key}.form", variable.Asked.Form == VariableForm.Auto ? null : variable.Asked.Form);
        texts.Put($"{key}.per_series", variable.IsPerSeries);
        texts.Put($"{key}.lag_of", variable.LagOf);
        texts.Put($"{key}.labels", variable.Labels);
        texts.Put($"{key}.lag", variable.Asked.Lag == 0 ? null : variable.Asked.Lag);
        texts.Put($"{key}.interpolated", variable.IsInterpolated);
        texts.Put($"{key}.shared_grid", variable.HasSharedGrid);
        texts.Put($"{key}.least", variable.Range?.Least);
        texts.Put($"{key}.most", variable.Range?.Most);
        texts.Put($"{key}.min_points", variable.MinPoints);
    }

    private Dictionary<string, double> Replacements(TableLayout changes)
    {
        var all = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        var (marks, values) = (texts.List("replace"), texts.Numbers("replace_with"));
        for (int i = 0; i < Math.Min(marks.Length, values.Length); i++)
        {
            all[marks[i]] = values[i];
        }
        foreach (var (mark, value) in changes.Replace)
        {
            all[mark] = value;
        }
        return all;
    }

    private TrainedVariable Recall(string key, TrainedVariable variable)
    {
        double? least = texts.Number($"{key}.least"), most = texts.Number($"{key}.most");
        return variable with
        {
            Asked = new(variable.Name, texts.Get($"{key}.lower"), texts.Get($"{key}.upper"))
            {
                Form = texts.Choice<VariableForm>($"{key}.form") ?? VariableForm.Auto,
                Lag = texts.Integer($"{key}.lag") ?? 0,
            },
            LagOf = texts.Get($"{key}.lag_of"),
            IsPerSeries = texts.Has($"{key}.per_series"),
            Labels = texts.List($"{key}.labels"),
            IsInterpolated = texts.Has($"{key}.interpolated"),
            HasSharedGrid = texts.Has($"{key}.shared_grid"),
            MinPoints = texts.Integer($"{key}.min_points"),
            Range = least is null || most is null ? null : (least.Value, most.Value),
        };
    }
}
