using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>Reads and cleans a table, and hands its values to the core.</summary>
internal static class TableReading
{
    /// <param name="source">The table; null for matrices.</param>
    /// <param name="job">The reading.</param>
    /// <param name="training">The training data, when these are test data.</param>
    public static TableData Curves(TableSource? source, ReadJob job, TableData? training = null)
    {
        InvalidOptionException.ThrowIf(job.Layout.Past.Count > 0,
            $"Curves take a variable's past as a predictor with a lag ({Opt.Lag}). Drop {Opt.Past}.");
        var (raw, layout) = (TableForms.Read(source, job), job.Layout);
        Cleaner.Clean(raw, job);
        var ragged = new RaggedCurves(raw.Name, raw.Keys, raw.Response, [.. raw.Predictors]) { Group = raw.Group };
        (string, int)[] predictors = [.. layout.Predictors.Select(x => (x.Name, x.Lag))];
        var plan = new AssemblyPlan(layout.Response?.Name, predictors, job.Purpose, job.Log)
        {
            Training = job.Training?.Recipe,
            TrainingNames = layout.HasLags ? training?.Response?.Ids?.ToHashSet() : null,
            MinPoints = layout.MinPoints,
            Horizon = job.Horizon,
            TableSchema = Schema(raw, layout),
        };
        var curves = job.Purpose == ReadPurpose.Training
            ? Assembler.AssembleTraining(ragged, plan)
            : Assembler.Assemble(ragged, plan);
        var data = new TableData(curves, job.Log) { Unit = raw.Response?.Unit ?? "" };
        return training is null ? data : Overlap.LeaveOut(data, training, raw.Name, job.Log);
    }

    public static byte[] Schema(RawCurves raw, TableLayout layout)
    {
        TrainedVariable Describe(TableVariable asked, Readings readings)
        {
            var columns = raw.Found.IsFromMatrices ? asked with { Lower = null, Upper = null }
                : readings.IsPlain ? asked with { Lower = asked.Lower ?? asked.Name }
                : asked;
            columns = columns with { Form = readings.Form };
            return new(columns) { Labels = readings.Labels ?? [], Range = readings.Range };
        }

        var response = raw.Response is null ? null : Describe(layout.Response!, raw.Response);
        return SchemaFields.Write(
            new(layout, raw.Found, response, [.. layout.Predictors.Zip(raw.Predictors, Describe)]));
    }
}
