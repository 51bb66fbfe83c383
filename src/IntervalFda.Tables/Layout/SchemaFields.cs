namespace IntervalFda.Tables.Layout;

/// <summary>A schema as a model file holds it. See docs/model-file.md.</summary>
internal static class SchemaFields
{
    public static byte[] Write(TrainingSchema schema)
    {
        using var bytes = new MemoryStream();
        var file = new FieldWriter(bytes);
        var (layout, found) = (schema.Layout, schema.Found!);
        foreach (var texts in new[] { layout.Id, layout.Time, layout.NamesFrom, layout.ValuesFrom, layout.Missing })
        {
            file.List(texts, file.Text);
        }
        file.Text(layout.Group ?? "");
        file.Text(layout.Sheet ?? "");
        file.Text(layout.Encoding ?? "");
        file.Flag(layout.Transpose);
        file.Option(layout.Crossed);
        file.List([.. layout.Replace.Keys], file.Text);
        file.Numbers([.. layout.Replace.Values]);

        file.Flag(found.IsFromMatrices);
        file.Option(found.TimeKind);
        file.Option(found.DateOrder);
        file.Option(found.DecimalMark);
        file.Int(found.IdStep ?? 0);
        file.Optional(found.Calendar, (calendar, _) => calendar.Write(file));

        file.Optional(schema.Response, Write);
        file.List(schema.Predictors, predictor => Write(predictor, file));
        return bytes.ToArray();
    }

    public static TrainingSchema Read(byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        var file = new FieldReader(stream, bytes.Length, how => new IntervalFdaException(
            $"The model's account of its training table is damaged: {how}. Fit the model again."));
        var layout = new TableLayout
        {
            Id = file.List(file.Text),
            Time = file.List(file.Text),
            NamesFrom = file.List(file.Text),
            ValuesFrom = file.List(file.Text),
            Missing = file.List(file.Text),
            Group = TextOrNull(file),
            Sheet = TextOrNull(file),
            Encoding = TextOrNull(file),
            Transpose = file.Flag(),
            Crossed = file.Option<CrossedLimits>(),
            Replace = Pairs(file.List(file.Text), file.Numbers()),
        };
        var found = new TableFindings
        {
            IsFromMatrices = file.Flag(),
            TimeKind = file.Option<TimeKind>(),
            DateOrder = file.Option<DateOrder>(),
            DecimalMark = file.Option<DecimalMark>(),
            IdStep = file.Int(0, int.MaxValue) is > 0 and var step ? step : null,
            Calendar = file.Flag() ? SeriesCalendar.Read(file) : null,
        };
        return new(layout, found, file.Flag() ? ReadVariable(file) : null, file.List(() => ReadVariable(file)));
    }

    /// <summary>Formats 1 and 2 have it among the metadata. A model of arrays gives an empty one.</summary>
    public static TrainingSchema ReadOld(IntervalModel model)
    {
        var texts = new OldMetadata(model.Metadata);
        var layout = new TableLayout
        {
            Id = texts.List("id"),
            Time = texts.List("time"),
            NamesFrom = texts.List("names_from"),
            ValuesFrom = texts.List("values_from"),
            Missing = texts.List("missing"),
            Group = texts.Get("group"),
            Sheet = texts.Get("sheet"),
            Transpose = texts.Has("transpose"),
            Crossed = texts.Choice<CrossedLimits>("crossed"),
            Replace = Pairs(texts.List("replace"), texts.Numbers("replace_with")),
        };
        var found = new TableFindings
        {
            IsFromMatrices = texts.Get("shape") == "matrices",
            TimeKind = texts.Choice<TimeKind>("time_kind"),
            DateOrder = texts.Choice<DateOrder>("date_order"),
            DecimalMark = texts.Choice<DecimalMark>("decimal"),
            IdStep = texts.Count("id_step"),
        };
        return new(layout, texts.Has("shape") ? found : null, ReadOld(model.Response.Name, texts.OfResponse),
            [.. model.Predictors.Select((x, m) => ReadOld(x.Name, texts.OfPredictor(m)))]);
    }

    private static void Write(TrainedVariable variable, FieldWriter file)
    {
        file.Text(variable.Name);
        file.Text(variable.Asked.Lower ?? "");
        file.Text(variable.Asked.Upper ?? "");
        file.Option(variable.Asked.Form);
        file.List(variable.Labels, file.Text);
        file.Numbers(variable.Range is var (least, most) ? [least, most] : []);
    }

    private static TrainedVariable ReadVariable(FieldReader file)
    {
        var asked = new TableVariable(file.Text(), TextOrNull(file), TextOrNull(file));
        return new(asked with { Form = file.Option<VariableForm>() ?? VariableForm.Auto })
        {
            Labels = file.List(file.Text),
            Range = file.Numbers() is [var least, var most] ? (least, most) : null,
        };
    }

    private static TrainedVariable ReadOld(string name, OldMetadata texts)
    {
        var asked = new TableVariable(name, texts.Get("lower"), texts.Get("upper"));
        return new(asked with { Form = texts.Choice<VariableForm>("form") ?? VariableForm.Auto })
        {
            Labels = texts.List("labels"),
            Range = (texts.Number("least"), texts.Number("most")) is ({ } least, { } most) ? (least, most) : null,
        };
    }

    private static string? TextOrNull(FieldReader file) => file.Text() is not "" and var text ? text : null;

    private static Dictionary<string, double> Pairs(string[] marks, double[] values) =>
        marks.Zip(values).DistinctBy(pair => pair.First).ToDictionary();
}
