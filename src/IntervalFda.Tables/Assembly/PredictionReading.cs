using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;
using IntervalFda.TimeSeries;

namespace IntervalFda.Tables.Assembly;

/// <summary>Reads predictions that were made elsewhere, laid out as predict writes them or as the data are.</summary>
/// <param name="source">Their table.</param>
/// <param name="name">What the results are to call them.</param>
/// <param name="namesColumns">Whether columns of that name, if there are any, hold them.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class PredictionReading(
    TableSource source, string name, bool namesColumns, CancellationToken cancellation)
{
    public OwnPredictions Of(SeriesData data)
    {
        var (table, schema) = (data.Table!, TrainingSchema.Of(data));
        var written = new TableLayout { Id = table.IdNames, Time = [table.TimeName] };
        return FirstThatFits(schema, written, (copy, job) =>
        {
            var read = SeriesReading.Read(copy, job);
            return new(new IntervalSeries(name, read.Response.Rows, levels: null)) { Warnings = read.TaggedWarnings };
        });
    }

    public OwnPredictions Of(TableData data)
    {
        var (keys, response, schema) = (data.Keys, data.Response!, data.Schema());
        var layout = schema.Layout;
        string[] time = keys.TimeNameOf(response) is { } column ? [column] : [];
        var written = response.IsScalar
            ? new TableLayout { Id = [.. keys.IdNames, .. time] }
            : new() { Id = keys.IdNames, Time = time, Period = layout.Period, WeekStart = layout.WeekStart };
        return FirstThatFits(schema, written, (copy, job) =>
        {
            var raw = TableForms.Read(copy, job);
            Cleaner.Clean(raw, job);
            var values = raw.Response!;
            var points = from curve in Arrays.Indices(raw.Keys.Count)
                         let id = raw.Keys.Name(curve)
                         from point in values.Points.Of(curve).ToArray()
                         let moment = response.IsScalar ? 0 : values.Points.Times[point]
                         select (id, moment, values.Lower[point], values.Upper[point]);
            return new(name, areSeries: false, points) { Warnings = job.Log.Warnings };
        });
    }

    /// <summary>Tries each way to name the limits with each way to name the rows.</summary>
    private OwnPredictions FirstThatFits(
        TrainingSchema schema, TableLayout written, Func<TableSource, ReadJob, OwnPredictions> read)
    {
        var response = schema.Response!;
        string[] usual = SeriesTable.UsualLimits(response.Name);
        TableVariable[] own = namesColumns ? [new(name), new(name, name)] : [];
        TableVariable[] limits = [.. own, new(response.Name, usual[0], usual[1]), response.Asked];
        var asData = schema.Layout with { Group = null, Predictors = [], Past = [] };
        written = written with { Missing = asData.Missing, Replace = asData.Replace, Crossed = asData.Crossed };
        var copy = Rereadable();
        IntervalFdaException? first = null;
        TableLayout[] keys = [written, asData];
        foreach (var layout in limits.SelectMany(_ => keys, (columns, rows) => rows with { Response = columns }))
        {
            try
            {
                var alone = schema with { Response = response with { Asked = layout.Response! }, Predictors = [] };
                return read(copy(), new(layout, ReadPurpose.Testing, alone, new(cancellation)));
            }
            catch (IntervalFdaException error) when (error.Diagnostic.Code == DiagnosticCode.MissingColumn)
            {
                first ??= error;
            }
        }
        string[] wanted = [.. written.Id, .. written.Time, .. usual];
        throw new IntervalFdaException(DiagnosticCode.MissingColumn.Tag() +
            $"{source.Name} lacks the columns of predictions ({Opt.Compare}). Give it " +
            $"{Phrases.List(wanted, most: 10)}. The limits may also have the names that they have in the data, or " +
            $"any NAME with {Opt.Compare:NAME=FILE}.", first);
    }

    /// <summary>A stream or a pipe can be read only once.</summary>
    private Func<TableSource> Rereadable()
    {
        if (source.Stream is null && (!File.Exists(source.Name) || FileEntry.Of(source.Name).Kind == FileKind.Regular))
        {
            return () => source;
        }
        using var pipe = source.Stream is null ? File.OpenRead(source.Name) : null;
        using var memory = new MemoryStream();
        (source.Stream ?? pipe!).CopyTo(memory);
        byte[] bytes = memory.ToArray();
        return () => TableSource.FromStream(new MemoryStream(bytes), source.Name);
    }
}
