using System.CommandLine;
using System.Globalization;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>DATA, and the options that say which variables to read from it.</summary>
internal sealed class DataOptions
{
    private readonly Func<ParseResult, TableLayout> layout;

    private readonly Argument<string[]> data = new("DATA")
    {
        Description = "The table: CSV, .gz, .xlsx, .parquet or .dly, or - for standard input. Several are joined on " +
            "id and time. Without any, variables name matrix files.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private DataOptions(Command command, bool isTraining)
    {
        command.Arguments.Add(data);
        var response = command.Variable("--response VARIABLE", isTraining
            ? "The variable to predict. NAME finds columns such as NAME_min and NAME_max, or else one plain column; " +
                "NAME=LOWER,UPPER names two columns, or two matrix files; NAME=centre:C,range:R a centre and a range."
            : "The response's columns, NAME=LOWER,UPPER, if it is here and they have other names.");
        var predictors = command.Variables("--predictor VARIABLE", text => [text], isTraining
            ? "A variable to predict it from, written like --response. Repeat it for each. For a series, it is " +
                "known ahead."
            : "A predictor's columns if they have other names, or its matrix files: NAME=LOWER,UPPER.");
        var past = !isTraining ? null : command.Variables("--past VARIABLE", text => [text],
            "For a series, a variable that is known only as far as the response is, such as a close. Repeat it.");
        var factors = !isTraining ? null : command.Variables("--factor NAME", Flags.SplitList,
            "A predictor whose numbers are categories. A column of text or of true and false is a factor by itself.");
        var keys = ReadingOptions.Keys(command, "The column that names each curve, or each dated series.",
            !isTraining ? null
                : "Cuts each dated series into curves of this length. With dynamic, it is what a horizon counts.");
        var group = command.Text("--group COLUMN", isTraining
            ? "Says which curves belong together, such as a station's years. They are never split up or shuffled apart."
            : "The column of groups, if it is here and has another name.");
        var lags = !isTraining ? null : command.Repeated("--lag N",
            "Takes the predictors from N periods, or numeric ids, before the response; NAME=N for one of them.");
        var scalar = !isTraining ? null
            : command.Switch("--scalar", "Takes each row as one observation, even if the table seems to hold curves.");
        var minPoints = command.Whole("--min-points N",
            "Leaves out curves with fewer points; by default a quarter of the usual number, or half with --period.");
        var namesFrom = command.NameList("--names-from COLUMN",
            "Where a row holds one limit or variable, the column that says which, such as TMIN or TMAX.");
        var valuesFrom = command.NameList("--values-from COLUMN", "With --names-from, the column of the values.");
        var transpose = command.Switch("--transpose", "Reads matrices that have a column for each curve.");
        var forms = ReadingOptions.Forms(command);
        layout = parsed => forms(parsed, keys(parsed)) with
        {
            Response = response(parsed),
            Predictors = WithLags(
                WithFactors(predictors(parsed), factors?.Invoke(parsed) ?? []), lags?.Invoke(parsed) ?? []),
            Past = past?.Invoke(parsed) ?? [],
            Group = group(parsed),
            NamesFrom = namesFrom(parsed),
            ValuesFrom = valuesFrom(parsed),
            Transpose = transpose(parsed),
            MinPoints = minPoints(parsed),
            Scalar = scalar?.Invoke(parsed) ?? false,
        };
    }

    /// <summary>Adds DATA and the options of a command that fits.</summary>
    public static DataOptions ForTraining(Command command) => new(command, isTraining: true);

    /// <summary>Adds DATA and the options that may replace what a model remembers of its training table.</summary>
    public static DataOptions ForNewCurves(Command command) => new(command, isTraining: false);

    public TableData ReadTraining(ParseResult parsed, Terminal terminal)
    {
        var asked = layout(parsed);
        InvalidOptionException.ThrowIf(asked.Response is null, $"Name the variable to predict ({Opt.Response}).");
        InvalidOptionException.ThrowIf(asked is { Predictors: [], Past: [] },
            $"Name a variable to predict it from ({Opt.Predictor}), or forecast a series by its dates ({Opt.Time})",
            $"with {Opt.Method:dynamic}.");
        return Announce(IntervalTable.Read(Source(parsed, terminal), asked, terminal.Cancellation), terminal);
    }

    public TableData ReadTest(ParseResult parsed, string path, TableData training, Terminal terminal)
    {
        InvalidOptionException.ThrowIf(Tables(parsed).Length == 0,
            $"Test data ({Opt.Test}) are offered for tables, not for matrices. Use {Opt.Splits} or {Opt.Folds}.");
        var source = TestSource(parsed, path, terminal);
        return Announce(IntervalTable.ReadTest(source, training, layout(parsed), terminal.Cancellation), terminal);
    }

    public SeriesData ReadTest(ParseResult parsed, string path, SeriesData training, Terminal terminal) => Announce(
        IntervalTable.ReadTestSeries(
            TestSource(parsed, path, terminal), training, layout(parsed), terminal.Cancellation),
        terminal);

    public TableData ReadNew(ParseResult parsed, IntervalModel model, Terminal terminal) => Announce(
        IntervalTable.ReadPredictors(Source(parsed, terminal), model, layout(parsed), terminal.Cancellation), terminal);

    public TableData ReadHistory(ParseResult parsed, IntervalModel model, int horizon, Terminal terminal)
    {
        var source = Source(parsed, terminal)
            ?? throw new InvalidOptionException($"There is no history to forecast from. Give a table ({Opt.Data}).");
        var data = IntervalTable.ReadHistory(source, model, horizon, layout(parsed), terminal.Cancellation);
        return Announce(data, terminal);
    }

    /// <summary>Training series.</summary>
    public SeriesData ReadSeries(ParseResult parsed, Terminal terminal)
    {
        var source = Source(parsed, terminal)
            ?? throw new InvalidOptionException($"A series is read from a table. Give one ({Opt.Data}).");
        return Announce(IntervalTable.ReadSeries(source, layout(parsed), terminal.Cancellation), terminal);
    }

    /// <summary>Null if there is no DATA.</summary>
    public SeriesData? ReadRows(ParseResult parsed, DynamicModel model, Terminal terminal) =>
        Source(parsed, terminal) is { } source
            ? Announce(IntervalTable.ReadRows(source, model, layout(parsed), terminal.Cancellation), terminal)
            : null;

    public TableLayout Layout(ParseResult parsed) => layout(parsed);

    /// <summary>Null where the variables name matrix files.</summary>
    public TableSource? Source(ParseResult parsed, Terminal terminal) => Tables(parsed) is [_, ..] paths
        ? TableSource.Join(paths.Select(path => ReadingOptions.Source(path, terminal)))
        : null;

    /// <summary>The files that will be read, with "-" for standard input.</summary>
    public IReadOnlyList<string> Paths(ParseResult parsed)
    {
        if (Tables(parsed) is [_, ..] paths)
        {
            return paths;
        }
        var asked = layout(parsed);
        var variables = asked.Predictors.Append(asked.Response);
        return [.. variables.SelectMany(x => new[] { x?.Lower, x?.Upper }).OfType<string>()];
    }

    private static TableData Announce(TableData table, Terminal terminal)
    {
        terminal.Warn(table.TaggedWarnings);
        return table;
    }

    private static SeriesData Announce(SeriesData series, Terminal terminal)
    {
        terminal.Warn(series.TaggedWarnings);
        return series;
    }

    /// <summary>A factor that is not among the predictors is added to them.</summary>
    private static TableVariable[] WithFactors(TableVariable[] variables, TableVariable[] factors)
    {
        List<TableVariable> predictors = [.. variables];
        foreach (var factor in factors)
        {
            int m = predictors.FindIndex(predictor => predictor.Name == factor.Name);
            if (m < 0)
            {
                predictors.Add(factor with { Form = VariableForm.Factor });
            }
            else
            {
                predictors[m] = (factor.Lower is null ? predictors[m] : factor) with { Form = VariableForm.Factor };
            }
        }
        return [.. predictors];
    }

    /// <summary>A lag that names its predictor wins over one for all, in either order.</summary>
    private static TableVariable[] WithLags(TableVariable[] predictors, string[] lags)
    {
        foreach (string text in lags.Length < 2 ? lags : [.. lags.OrderBy(text => text.Contains('='))])
        {
            int sign = text.LastIndexOf('=');
            string[] sides = sign < 0 ? [text.Trim()] : [text[..sign].Trim(), text[(sign + 1)..].Trim()];
            bool isWhole = int.TryParse(sides[^1], NumberStyles.None, CultureInfo.InvariantCulture, out int periods);
            InvalidOptionException.ThrowIf(!isWhole,
                $"'{text}' is no lag ({Opt.Lag}). Give a number of periods, as in {Opt.Lag:1} or {Opt.Lag:NAME=2}.");
            InvalidOptionException.ThrowIf(sides.Length == 2 && !Array.Exists(predictors, x => x.Name == sides[0]),
                $"'{sides[0]}' has a lag ({Opt.Lag}) but is no predictor. Name it as in {Opt.Predictor}.");
            InvalidOptionException.ThrowIf(sides.Length == 1 && lags.Count(other => !other.Contains('=')) > 1,
                $"A predictor has one lag ({Opt.Lag}). For another, repeat it as {Opt.Predictor:x2=LOWER,UPPER}",
                $"{Opt.Lag:x2=2}.");
            predictors = Array.ConvertAll(predictors,
                x => sides.Length == 1 || x.Name == sides[0] ? x with { Lag = periods } : x);
        }
        return predictors;
    }

    private TableSource TestSource(ParseResult parsed, string path, Terminal terminal)
    {
        InvalidOptionException.ThrowIf(path == "-" && Tables(parsed).Contains("-"),
            $"Standard input can be read once. Give DATA or the test data ({Opt.Test}) as a file.");
        return ReadingOptions.Source(path, terminal);
    }

    /// <summary>The parser takes whatever it does not know for DATA, mistyped options too.</summary>
    private string[] Tables(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(data) ?? [];
        bool IsStray(string word, int place) => word != "-" && !Path.Exists(word) &&
            (word.StartsWith('-') || (place > 0 && !word.AsSpan().ContainsAny('.', '/', '\\')));
        string? unknown = paths.Where(IsStray).FirstOrDefault();
        InvalidOptionException.ThrowIf(unknown is not null,
            $"Unrecognized command or argument '{unknown}'. See `ifda {parsed.CommandResult.Command.Name} --help`.");
        InvalidOptionException.ThrowIf(paths.Count(path => path == "-") > 1,
            $"Standard input can be read once. Give the other tables as files.");
        return paths;
    }
}
