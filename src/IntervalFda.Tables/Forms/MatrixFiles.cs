using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>Reads variables from matrix files: one for each limit, with a row for each curve.</summary>
internal sealed class MatrixFiles
{
    private readonly FormInput input;
    private readonly ReadJob job;
    private readonly List<string[]> ids = [];
    private MatrixFile? leader;

    private MatrixFiles(FormInput input) => (this.input, job) = (input, input.Job);

    public static bool Fits(FormInput input) => input.Tables.Length == 0;

    public static RawCurves Read(FormInput input)
    {
        var (job, layout) = (input.Job, input.Job.Layout);
        bool hasResponse = layout.Response is { } given &&
            (job.Purpose != ReadPurpose.Predicting || File.Exists(given.Lower));
        TableVariable[] variables = hasResponse ? [layout.Response!, .. layout.Predictors] : [.. layout.Predictors];
        foreach (var variable in variables)
        {
            string remedy =
                $"Name the table to read ({Opt.Data}), or matrix files ({variable.Name}=LOWER.csv,UPPER.csv).";
            InvalidOptionException.ThrowIf(variable.Lower is null, $"{remedy}");
            if (!File.Exists(variable.Lower))
            {
                throw new IntervalFdaException($"There is no file '{variable.Lower}'. {remedy}");
            }
        }
        InvalidOptionException.ThrowIf(layout.Period is not null,
            $"Periods ({Opt.Period}) and lags are for dated series. Name the table that holds them ({Opt.Data}).");
        InvalidOptionException.ThrowIf(job.Purpose == ReadPurpose.Training && layout.Id.Count + layout.Time.Count > 0,
            $"Matrix files have a row for each curve and a column for each time. Drop {Opt.Id} and {Opt.Time}.");
        InvalidOptionException.ThrowIf(layout.NamesFrom.Count > 0,
            $"{Opt.NamesFrom} and {Opt.ValuesFrom} name columns of a table. Name the table ({Opt.Data}).");
        bool hasLevels = layout.Predictors.Any(predictor => predictor.Form == VariableForm.Factor) ||
            (layout.Group is not null && job.Purpose == ReadPurpose.Training);
        InvalidOptionException.ThrowIf(hasLevels,
            $"Factors ({Opt.Factor}) and groups ({Opt.Group}) are columns of a table.",
            $"Name the table that holds them ({Opt.Data}).");
        InvalidOptionException.ThrowIf(Array.Exists(variables, variable => variable.Form == VariableForm.Interval),
            $"A matrix has one number in a cell. Give a file for each limit (NAME=LOWER.csv,UPPER.csv).");
        return new MatrixFiles(input).Read(variables, hasResponse);
    }

    private RawCurves Read(TableVariable[] variables, bool hasResponse)
    {
        var files = Array.ConvertAll(variables,
            variable => MatrixFile.Read(variable, path => Open(path, variable), input.Notation, job.Log));
        // Names that only count the rows say less than any others.
        leader = files.SelectMany(pair => pair).MinBy(file => file.Names is null ? 2 : file.Counts ? 1 : 0)!;
        var order = new Dictionary<string, int>();
        foreach (string name in leader.Names ?? [])
        {
            order.Add(name, order.Count);
            ids.Add([name]);
        }
        var readings = new Readings[variables.Length];
        TimeKind? kind = job.Training?.Found?.TimeKind;
        for (int v = 0; v < variables.Length; v++)
        {
            bool isResponse = hasResponse && v == 0;
            var trained = isResponse ? job.Training?.Response : job.Training?.Predictors[hasResponse ? v - 1 : v];
            double[] times = Times(files[v], trained);
            bool isOptional = isResponse && job.Purpose == ReadPurpose.Predicting;
            readings[v] = Combine(variables[v], files[v], order, times, isOptional);
            kind ??= files[v][0].Width > 1 ? files[v][0].TimeKind : null;
        }
        string idName = job.Training?.Id is [var trainedId] ? trainedId : leader.Corner ?? "curve";
        var keys = new CurveKeys([idName], leader.Names is null ? null : ids, calendar: null)
        {
            TimeName = job.Layout.TimeName,
            TimeKind = kind,
        };
        for (int curve = 0; curve < leader.Count; curve++)
        {
            keys.Add(curve);
        }
        return new(leader.Name, keys, hasResponse ? readings[0] : null, readings[(hasResponse ? 1 : 0)..])
        {
            Found = new() { IsFromMatrices = true },
        };
    }

    /// <summary>A single column is a scalar for each curve, as R writes a vector, and is not transposed.</summary>
    private Preview Open(string path, TableVariable variable)
    {
        var preview = Preview.OfMatrix(input.Opener.Open(path), job.Layout.DecimalMark);
        var trained = job.Training?.Predictors.Append(job.Training.Response)
            .FirstOrDefault(x => x?.Name == variable.Name);
        bool isVector = preview.Width <= 2 && trained?.IsScalar != false;
        return job.Layout.Transpose && !isVector ? Preview.ByShape(Transposed.Of(preview, job.Log)) : preview;
    }

    /// <summary>Columns without times count from 1, or are at the training data's: by name, or else by place.</summary>
    private static double[] Times(MatrixFile[] pair, TrainedVariable? trained)
    {
        var (lower, upper) = (pair[0], pair[^1]);
        string width = $"{lower.Name} has {Phrases.Count(lower.Width, "column")} of numbers";
        if (lower.Width != upper.Width)
        {
            throw new IntervalFdaException($"{width} and {upper.Name} has {upper.Width}. Give both limits the same.");
        }
        bool areNamedApart = lower.Labels is { } labels && upper.Labels is { } others &&
            !labels.SequenceEqual(others) && labels.Intersect(others).Any() && lower.Times is null;
        if (areNamedApart || (lower.Times is { } times && upper.Times?.SequenceEqual(times) == false))
        {
            throw new IntervalFdaException(
                $"{lower.Name} and {upper.Name} have different times in their headers. Give both limits the same.");
        }
        if (trained is { Labels: [_, _, ..] known } && lower.Labels?.Intersect(known).Any() == true &&
            known.Distinct().Count() == known.Length)
        {
            return Array.ConvertAll(lower.Labels, label => Array.IndexOf(known, label) is >= 0 and var j ? j + 1.0
                : throw new IntervalFdaException($"{lower.Name} has a column {Phrases.Quote(label)}, and " +
                    $"'{trained.Name}' had {Phrases.List(known, most: 10)} in the training data. Give only those."));
        }
        return lower.Times ?? upper.Times ?? trained switch
        {
            null => [.. Enumerable.Range(1, lower.Width).Select(j => (double)j)],
            _ when trained.Grid.Length == lower.Width => trained.Grid,
            _ => throw new IntervalFdaException($"{width}, and '{trained.Name}' had {trained.Grid.Length} in the " +
                "training data. Give the same columns, or a header of times."),
        };
    }

    private Readings Combine(
        TableVariable variable, MatrixFile[] pair, Dictionary<string, int> order, double[] times, bool isOptional)
    {
        int[][] rows = Array.ConvertAll(pair, file => RowsOf(file, order));
        int width = times.Length;
        var points = new Points();
        var readings = new Readings(variable.Name, points, isPlain: pair.Length == 1,
            (point, side) => pair[side].Place(rows[side][point / width], point % width))
        {
            IsOptional = isOptional,
            Form = variable.Form,
            Labels = width > 1 && Array.TrueForAll(pair, file => file.Times is null) ? pair[0].Labels : null,
        };
        for (int curve = 0; curve < leader!.Count; curve++)
        {
            job.Log.StopIfCancelled();
            for (int j = 0; j < width; j++)
            {
                points.Add(curve, times[j]);
                readings.Add(pair[0][rows[0][curve], j], pair[^1][rows[^1][curve], j]);
            }
        }
        points.Arrange(leader.Count, (earlier, _) => throw new IntervalFdaException(
            $"{pair[0].Name}: the time of column {pair[0].Column(earlier % width)} is repeated. Give each its own."));
        return readings;
    }

    /// <summary>
    /// For each curve, its row in the file: by name where both have names, and otherwise by position.
    /// </summary>
    private int[] RowsOf(MatrixFile file, Dictionary<string, int> order)
    {
        if (file.Count != leader!.Count)
        {
            throw new IntervalFdaException(
                $"{leader.Name} has {Phrases.Count(leader.Count, "curve")} and {file.Name} has " +
                $"{file.Count}. Give every matrix a row for each curve, with NA where it was not observed.");
        }
        int[] rows = Arrays.Indices(file.Count);
        if (file.Names is not { } names || (file.Counts && (leader.Counts || !names.Exists(order.ContainsKey))))
        {
            return rows;
        }
        for (int row = 0; row < rows.Length; row++)
        {
            if (!order.TryGetValue(names[row], out int curve))
            {
                throw new IntervalFdaException($"{file.Name} has a row {Phrases.Quote(names[row])}, and " +
                    $"{leader.Name} has none of that name. Name the rows alike in every matrix, or leave the names " +
                    "out.");
            }
            rows[curve] = row;
        }
        return rows;
    }
}
