using System.CommandLine;
using System.Globalization;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>DATA, and the options that say which variables to read from it.</summary>
internal sealed class DataOptions
{
    private readonly ReadingOptions reading = new();

    private readonly Argument<string?> data = new("DATA")
    {
        Description = "The table: CSV, .gz or .xlsx, or - for standard input. Without it, variables name matrix files.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> response = new("--response")
    {
        Description = "The variable to predict. NAME finds columns such as NAME_min and NAME_max, or else one plain " +
            "column; NAME=LOWER,UPPER names two columns, or two matrix files.",
        HelpName = "VARIABLE",
    };

    private readonly Option<string[]> predictor = new("--predictor")
    {
        Description = "A variable to predict it from, written like --response. Repeat it for each.",
        HelpName = "VARIABLE",
    };

    private readonly Option<string[]> lag = new("--lag")
    {
        Description = "With --period, takes the predictors from N periods before the response; NAME=N for one of them.",
        HelpName = "N",
    };

    private readonly WordOption<CrossedLimits> crossed = new("--crossed", "swap|missing|error",
        "What becomes of a lower limit above its upper one; swap by default.");

    private readonly Option<int?> minPoints = new("--min-points")
    {
        Description = "Leaves out curves with fewer points; by default a quarter of the usual number, or half of a period's.",
        HelpName = "N",
    };

    private readonly Option<bool> scalar = new("--scalar")
    {
        Description = "Takes each row as one observation, even if the table seems to hold curves.",
    };

    private DataOptions(Command command, bool isTraining)
    {
        command.Arguments.Add(data);
        ReadingOptions.Add(command, [response, predictor]);
        reading.AddKeys(command, withCalendar: isTraining);
        ReadingOptions.Add(command, isTraining ? [lag, scalar, crossed.Option, minPoints] : [crossed.Option, minPoints]);
        reading.AddForms(command);
    }

    /// <summary>Adds DATA and the options of a command that fits.</summary>
    public static DataOptions ForTraining(Command command) => new(command, isTraining: true);

    /// <summary>Adds DATA and the options that may replace what a model remembers of its training table.</summary>
    public static DataOptions ForNewCurves(Command command)
    {
        var options = new DataOptions(command, isTraining: false);
        options.response.Description = "The response's columns, NAME=LOWER,UPPER, if it is here and they have other names.";
        options.predictor.Description = "A predictor's columns if they have other names, or its matrix files: NAME=LOWER,UPPER.";
        return options;
    }

    public TableData ReadTraining(ParseResult parsed, Terminal terminal)
    {
        var layout = Layout(parsed);
        InvalidOptionException.ThrowIf(layout.Response is null, $"Name the variable to predict (--response).");
        InvalidOptionException.ThrowIf(layout.Predictors.Count == 0, $"Name a variable to predict it from (--predictor).");
        return Announce(IntervalTable.Read(Source(parsed, terminal), layout, terminal.Cancellation), terminal);
    }

    public TableData ReadTest(ParseResult parsed, string path, TableData training, Terminal terminal)
    {
        InvalidOptionException.ThrowIf(path == "-" && parsed.GetValue(data) == "-",
            $"Standard input can be read once. Give DATA or the test data (--test) as a file.");
        InvalidOptionException.ThrowIf(parsed.GetValue(data) is null,
            $"Test data (--test) are offered for tables, not for matrices. Use --splits or --folds.");
        var source = ReadingOptions.Source(path, terminal);
        return Announce(IntervalTable.ReadTest(source, training, Layout(parsed), terminal.Cancellation), terminal);
    }

    public TableData ReadNew(ParseResult parsed, IntervalModel model, Terminal terminal) =>
        Announce(IntervalTable.ReadNew(Source(parsed, terminal), model, Layout(parsed), terminal.Cancellation), terminal);

    /// <summary>The files that will be read.</summary>
    public IReadOnlyList<string> Paths(ParseResult parsed)
    {
        if (parsed.GetValue(data) is { } path)
        {
            return path == "-" ? [] : [path];
        }
        var layout = Layout(parsed);
        return [.. layout.Predictors.Append(layout.Response).SelectMany(x => new[] { x?.Lower, x?.Upper }).OfType<string>()];
    }

    private static TableData Announce(TableData table, Terminal terminal)
    {
        terminal.Warn(table.Warnings);
        return table;
    }

    /// <summary>A lag that names its predictor wins over one for all, in either order.</summary>
    private static TableVariable[] WithLags(TableVariable[] predictors, string[] lags)
    {
        foreach (string text in lags.Length < 2 ? lags : [.. lags.OrderBy(text => text.Contains('='))])
        {
            string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
            InvalidOptionException.ThrowIf(!int.TryParse(sides[^1], NumberStyles.None, CultureInfo.InvariantCulture, out int periods),
                $"'{text}' is no lag (--lag). Give a number of periods, as in --lag 1 or --lag NAME=2.");
            InvalidOptionException.ThrowIf(sides.Length == 2 && !Array.Exists(predictors, x => x.Name == sides[0]),
                $"'{sides[0]}' has a lag (--lag) but is no predictor. Name it as in --predictor.");
            InvalidOptionException.ThrowIf(sides.Length == 1 && lags.Count(other => !other.Contains('=')) > 1,
                $"A predictor has one lag (--lag). For another, repeat it as --predictor x2=LOWER,UPPER --lag x2=2.");
            predictors = Array.ConvertAll(predictors, x => sides.Length == 1 || x.Name == sides[0] ? x with { Lag = periods } : x);
        }
        return predictors;
    }

    private TableSource? Source(ParseResult parsed, Terminal terminal) =>
        parsed.GetValue(data) is { } path ? ReadingOptions.Source(path, terminal) : null;

    private TableLayout Layout(ParseResult parsed) => reading.Layout(parsed) with
    {
        Response = parsed.GetValue(response) is { } name ? TableVariable.Parse(name) : null,
        Predictors = WithLags(Array.ConvertAll(parsed.GetValue(predictor) ?? [], TableVariable.Parse), parsed.GetValue(lag) ?? []),
        Crossed = crossed.Value(parsed),
        MinPoints = parsed.GetValue(minPoints),
        Scalar = parsed.GetValue(scalar),
    };
}
