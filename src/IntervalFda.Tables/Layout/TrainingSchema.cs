namespace IntervalFda.Tables.Layout;

/// <summary>What later tables must share with the training table.</summary>
/// <param name="Layout">The options that are remembered, but for the variables.</param>
/// <param name="Found">What the table turned out to be like; null for a model that was fitted to arrays.</param>
/// <param name="Response">The response.</param>
/// <param name="Predictors">The predictors.</param>
internal sealed record TrainingSchema(
    TableLayout Layout, TableFindings? Found, TrainedVariable? Response, TrainedVariable[] Predictors)
{
    /// <summary>How the curves were then assembled.</summary>
    public CurveRecipe? Recipe { get; private init; }

    /// <summary>Whether the training data came from a table, rather than from matrices or from code.</summary>
    public bool IsFromTable => Found is { IsFromMatrices: false };

    public IReadOnlyList<string> Id => Layout.Id;

    /// <summary>The sheet that was asked for, which a later workbook need not have.</summary>
    public string? Sheet => Layout.Sheet;

    /// <summary>The largest size of any value, if that is known.</summary>
    public double? LargestSize => Predictors.Append(Response)
        .Max(variable => variable?.Range is var (least, most) ? Math.Max(-least, most) : (double?)null);

    public static TrainingSchema Of(IntervalModel model) =>
        (model.State.Recipe.TableSchema is { } bytes ? SchemaFields.Read(bytes) : SchemaFields.ReadOld(model))
        .With(model.State.Recipe);

    /// <summary>A model that was fitted to arrays knows only its variables' names, and its calendar.</summary>
    public static TrainingSchema Of(DynamicModel model)
    {
        static TrainedVariable Named(string name, bool isFactor) =>
            new(new TableVariable(name) { Form = isFactor ? VariableForm.Factor : VariableForm.Auto });
        var schema = model.State.Table is { } table
            ? SchemaFields.Read(table.Schema)
            : new(new(), null, Named(model.Response, isFactor: false),
                [.. model.State.Fit.Coding.Inputs.Select(x => Named(x.Name, isFactor: x.Levels is not []))]);
        // With no columns to keep to, a variable may be plain numbers, as it may in matrices.
        var found = schema.Found ?? new() { IsFromMatrices = true, TimeKind = TimeKind.Date };
        return schema with { Found = found with { Calendar = model.Calendar } };
    }

    /// <summary>That of the table that some series were read from.</summary>
    public static TrainingSchema Of(SeriesData data)
    {
        InvalidOptionException.ThrowIf(data.Table is null,
            $"These series were not read from a table, so they say nothing of another's columns. Read it by a layout.");
        var schema = SchemaFields.Read(data.Table!.Schema);
        return schema with { Found = schema.Found! with { Calendar = data.Calendar } };
    }

    /// <summary>With the recipe's variables alone. A lag that has no columns takes its variable's.</summary>
    public TrainingSchema With(CurveRecipe recipe)
    {
        TrainedVariable Join(VariableRecipe x, TrainedVariable?[] all)
        {
            TrainedVariable? Named(string? name) => Array.Find(all, y => y is not null && y.Name == name);
            var known = Named(x.Name) ?? Named(x.Lag?.Of) ?? new(new TableVariable(x.Name));
            var asked = known.Asked with { Name = x.Name, Lag = x.Lag?.Periods ?? 0 };
            return known with { Asked = asked, IsScalar = x.IsScalar, Grid = x.Grid };
        }

        var weekStart = recipe.Periods is { Period: Period.Week } weeks ? weeks.WeekStart : (WeekStart?)null;
        return this with
        {
            Layout = Layout with { Period = recipe.Periods?.Period, WeekStart = weekStart },
            Response = recipe.Response is { } response ? Join(response, [Response]) : null,
            Predictors = Array.ConvertAll(recipe.Predictors, x => Join(x, [.. Predictors, Response])),
            Recipe = recipe,
        };
    }

    /// <summary>The training layout, with whatever <paramref name="changes"/> sets in its place.</summary>
    public TableLayout LayoutWith(TableLayout? changes)
    {
        changes ??= new();
        string[] names = Array.ConvertAll(Predictors, known => known.Name);
        foreach (var variable in changes.Predictors)
        {
            InvalidOptionException.ThrowIf(!names.Contains(variable.Name),
                $"The model has no predictor '{variable.Name}' ({Opt.Predictor}).",
                $"It has {Phrases.List(names, most: 10)}.");
        }
        TableVariable? Given(string name) =>
            changes.Predictors.Append(changes.Response).FirstOrDefault(given => given?.Name == name);
        var layout = changes with
        {
            Id = changes.Id.Count > 0 ? changes.Id : Id,
            Time = changes.Time.Count > 0 ? changes.Time : Layout.Time,
            NamesFrom = changes.NamesFrom.Count > 0 ? changes.NamesFrom : Layout.NamesFrom,
            ValuesFrom = changes.ValuesFrom.Count > 0 ? changes.ValuesFrom : Layout.ValuesFrom,
            Transpose = changes.Transpose || Layout.Transpose,
            Group = changes.Group ?? Layout.Group,
            Period = Layout.Period ?? changes.Period,
            WeekStart = Layout.WeekStart ?? changes.WeekStart,
            Missing = [.. Layout.Missing, .. changes.Missing],
            Replace = Replacements(changes),
            Crossed = changes.Crossed ?? Layout.Crossed,
            Response = Response is null ? null : Changed(Response.Asked, changes.Response) with { Lag = 0 },
            Predictors = [.. Predictors.Select(known => Changed(known.Asked, Given(known.Name)))],
        };
        return layout.Validated();
    }

    /// <summary>Refuses a table of scalar rows where curves are needed.</summary>
    public void CheckTable(TableLayout layout) => InvalidOptionException.ThrowIf(
        layout.Time.Count == 0 && Array.Exists(Predictors, predictor => !predictor.IsScalar),
        $"The model was not fitted on a long table, so it knows no columns of ids and times.",
        $"Name them ({Opt.Id}, {Opt.Time}), or give the curves in the form of the training data.");

    /// <summary>
    /// Refuses times on another scale, such as dates for numbers. A time of day is a number of hours.
    /// </summary>
    public void CheckTimes(TimeKind? kind, string file)
    {
        bool areDates = kind == TimeKind.Date, wereDates = Found?.TimeKind == TimeKind.Date;
        if (kind is not null && Found?.TimeKind is not null && areDates != wereDates)
        {
            throw new IntervalFdaException($"The times of {file} are {(areDates ? "dates" : "no dates")}, " +
                $"unlike those of the training data. Write them as they were, or name another column ({Opt.Time}).");
        }
    }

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

    private Dictionary<string, double> Replacements(TableLayout changes)
    {
        var all = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var (mark, value) in Layout.Replace.Concat(changes.Replace))
        {
            all[mark] = value;
        }
        return all;
    }
}
