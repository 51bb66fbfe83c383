using IntervalFda.Tables.Assembly;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Tables;

/// <summary>Reads interval-valued curves from tables, and writes predictions as one.</summary>
/// <remarks>Where the source is null, the variables name matrix files instead of columns.</remarks>
public static class IntervalTable
{
    /// <summary>Reads training data.</summary>
    /// <exception cref="IntervalFdaException">The table cannot be read as the layout says.</exception>
    public static TableData Read(TableSource? source, TableLayout layout, CancellationToken cancellation = default) =>
        TableReading.Curves(source, new ReadJob(layout.Resolved(), ReadPurpose.Training, null, new(cancellation)));

    /// <summary>Reads test data, laid out as the training data were.</summary>
    /// <param name="source">The table, with the response and the predictors.</param>
    /// <param name="training">The training data.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or does not fit the training data.</exception>
    public static TableData ReadTest(
        TableSource? source, TableData training, TableLayout? changes = null, CancellationToken cancellation = default)
    {
        var schema = training.Schema();
        var job = new ReadJob(schema.LayoutWith(changes), ReadPurpose.Testing, schema, new(cancellation));
        return TableReading.Curves(source, job, training);
    }

    /// <summary>
    /// Reads curves to predict, as the model's training table was read. With lags, each series also gets the period
    /// after its last.
    /// </summary>
    /// <param name="source">The table, which needs only the predictors.</param>
    /// <param name="model">The model.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or does not fit the model.</exception>
    public static TableData ReadPredictors(
        TableSource? source, IntervalModel model, TableLayout? changes = null, CancellationToken cancellation = default)
    {
        var schema = TrainingSchema.Of(model);
        var job = new ReadJob(schema.LayoutWith(changes), ReadPurpose.Predicting, schema, new(cancellation));
        return TableReading.Curves(source, job);
    }

    /// <summary>
    /// Reads a history to forecast from. Each series gets the rest of a period that has begun, and some whole periods.
    /// </summary>
    /// <param name="source">The table.</param>
    /// <param name="model">A model with lags.</param>
    /// <param name="horizon">How many whole periods.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or lacks what the forecast needs.</exception>
    public static TableData ReadHistory(
        TableSource source, IntervalModel model, int horizon = 1, TableLayout? changes = null,
        CancellationToken cancellation = default)
    {
        Checks.Horizon(horizon);
        var schema = TrainingSchema.Of(model);
        var job = new ReadJob(schema.LayoutWith(changes), ReadPurpose.Predicting, schema, new(cancellation));
        return TableReading.Curves(source, job with { Horizon = horizon });
    }

    /// <summary>Reads dated series. A predictor with a lag goes to <see cref="SeriesData.Past"/>.</summary>
    /// <exception cref="IntervalFdaException">The table cannot be read as the layout says.</exception>
    public static SeriesData ReadSeries(
        TableSource source, TableLayout layout, CancellationToken cancellation = default) =>
        SeriesReading.Training(source, layout, cancellation);

    /// <summary>Reads series to forecast, as the model's training table was read.</summary>
    /// <param name="source">The table.</param>
    /// <param name="model">The model.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or does not fit the model.</exception>
    public static SeriesData ReadNewSeries(
        TableSource source, IntervalModel model, TableLayout? changes = null, CancellationToken cancellation = default)
        => SeriesReading.New(source, TrainingSchema.Of(model), changes, cancellation);

    /// <summary>Reads rows for a dynamic model to forecast from, predict or update with.</summary>
    /// <param name="source">The table. Where it lacks the response's columns, its rows are times ahead.</param>
    /// <param name="model">The model, which remembers how its training table was read.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or does not fit the model.</exception>
    public static SeriesData ReadRows(
        TableSource source, DynamicModel model, TableLayout? changes = null, CancellationToken cancellation = default)
        => SeriesReading.New(source, TrainingSchema.Of(model), changes, cancellation);

    /// <summary>Reads series to test on, laid out as the training series were.</summary>
    /// <param name="source">The table.</param>
    /// <param name="training">What <see cref="ReadSeries"/> gave.</param>
    /// <param name="changes">Whatever differs from the training layout.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or does not fit the training data.</exception>
    public static SeriesData ReadTestSeries(
        TableSource source, SeriesData training, TableLayout? changes = null, CancellationToken cancellation = default)
        => SeriesReading.New(source, TrainingSchema.Of(training), changes, cancellation);

    /// <summary>Reads predictions that were made elsewhere, for <see cref="EvaluationOptions.Compare"/>.</summary>
    /// <param name="source">A table with the ids and times of the data.</param>
    /// <param name="name">
    /// What the results are to call them. Their limits are in columns of this name, or else named as a prediction is
    /// written or as in the data.
    /// </param>
    /// <param name="data">What is evaluated.</param>
    /// <exception cref="IntervalFdaException">The table cannot be read, or lacks those columns.</exception>
    public static OwnPredictions ReadOwnPredictions(TableSource source, string name, TableData data) =>
        new PredictionReading(source, name, namesColumns: true, CancellationToken.None).Of(data);

    /// <inheritdoc cref="ReadOwnPredictions(TableSource, string, TableData)"/>
    public static OwnPredictions ReadOwnPredictions(TableSource source, string name, SeriesData data) =>
        new PredictionReading(source, name, namesColumns: true, CancellationToken.None).Of(data);

    /// <summary>Writes a forecast as CSV: a row for each series and time ahead, with its origin and step.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="data">What <see cref="ReadHistory"/> gave.</param>
    /// <param name="forecast">Its forecast.</param>
    /// <exception cref="IntervalFdaException">The forecast is of other data.</exception>
    public static void WriteForecast(TextWriter writer, TableData data, Forecast forecast) =>
        ForecastWriter.Write(new CsvWriter(writer), data, forecast);

    /// <summary>Writes a dynamic model's forecast as CSV, under the column names of its table.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="model">The model.</param>
    /// <param name="data">The rows that it was given, if any.</param>
    /// <param name="forecast">What it gave.</param>
    public static void WriteForecast(
        TextWriter writer, DynamicModel model, SeriesData? data, SeriesForecast forecast) =>
        new SeriesWriter(model, data).Forecast(new CsvWriter(writer), forecast);

    /// <summary>Writes a prediction as CSV: a row for each curve and time, with the band if there is one.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="data">The curves that were predicted, whose ids and dates name the rows.</param>
    /// <param name="prediction">Their prediction.</param>
    /// <exception cref="IntervalFdaException">The prediction has another number of curves.</exception>
    public static void WritePrediction(TextWriter writer, TableData data, Prediction prediction) =>
        PredictionWriter.Write(new CsvWriter(writer), data, prediction);

    /// <summary>
    /// Writes every held-out prediction as CSV: the split and the method, the columns of <see cref="WritePrediction"/>,
    /// and the observed limits.
    /// </summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="data">The curves that were evaluated, or the test data if there were any.</param>
    /// <param name="evaluation">Made with <see cref="EvaluationOptions.KeepPredictions"/>.</param>
    /// <exception cref="IntervalFdaException">It has no predictions, or those of other curves.</exception>
    public static void WriteHeldOut(TextWriter writer, TableData data, Evaluation evaluation) =>
        PredictionWriter.Write(new CsvWriter(writer), data, evaluation);

    /// <summary>The same for series, under their table's names, and with the time of the last known value.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="data">The series that were evaluated, or the test data if there were any.</param>
    /// <param name="evaluation">Made with <see cref="EvaluationOptions.KeepPredictions"/>.</param>
    /// <exception cref="IntervalFdaException">It has no predictions, or those of other series.</exception>
    public static void WriteHeldOut(TextWriter writer, SeriesData data, Evaluation evaluation) =>
        new SeriesWriter(data).HeldOut(new CsvWriter(writer), evaluation);

    /// <summary>Writes the same table as <see cref="WritePrediction"/> in Parquet, with typed cells.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="data">The curves that were predicted.</param>
    /// <param name="prediction">Their prediction.</param>
    /// <exception cref="IntervalFdaException">The prediction has another number of curves.</exception>
    public static void WritePredictionAsParquet(Stream stream, TableData data, Prediction prediction) =>
        ParquetTable.Write(stream, table => PredictionWriter.Write(table, data, prediction));
}
