using System.CommandLine;
using System.CommandLine.Parsing;
using IntervalFda.Tables;
using IntervalFda.Tables.Inspecting;

namespace IntervalFda.Cli;

/// <summary>The command lines to try.</summary>
/// <param name="Dynamic">Fits a model of dated series, and forecasts with it. Empty for any other table.</param>
/// <param name="Regression">Fits a regression.</param>
internal sealed record Suggestions(string[] Dynamic, string? Regression);

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("inspect", "Shows how a file is read, and suggests a fit command.",
            "ifda inspect train.csv", "ifda inspect daily.csv --time date --period year --response t=low,high");
        var table = DataOptions.ForTraining(command);
        var json = command.Switch("--json", "Prints the same as one JSON object.");
        AcceptOptionsOfFit(command, terminal);
        command.SetAction(parsed =>
        {
            var (source, given) = (table.Source(parsed, terminal), table.Layout(parsed));
            InvalidOptionException.ThrowIf(source is null && given.Response is null,
                $"Name the file to inspect ({Opt.Data}).");
            var inspection = Inspection.Of(source, given, UsesLeftOpen(parsed, given), terminal.Cancellation);
            terminal.Warn(inspection.Series?.Data?.TaggedWarnings ?? inspection.Data?.TaggedWarnings ?? []);
            Action<TextWriter, Inspection, Suggestions> write =
                json(parsed) ? InspectionJson.Write : InspectionText.Write;
            terminal.Print(writer => write(writer, inspection, Suggest(parsed, given, inspection)));
            if (inspection.Problem is { } problem)
            {
                throw problem;
            }
        });
        return command;
    }

    /// <summary>A fit command can be inspected by changing one word. Its other options have no effect.</summary>
    private static void AcceptOptionsOfFit(Command command, Terminal terminal)
    {
        string[] own = [.. command.Options.Select(option => option.Name)];
        foreach (var option in FitCommand.Create(terminal).Options.Where(option => !own.Contains(option.Name)))
        {
            option.Hidden = true;
            command.Options.Add(option);
        }
    }

    private static Uses UsesLeftOpen(ParseResult parsed, TableLayout given)
    {
        string method = Typed(parsed, "--method") ?? "auto";
        if (DynamicFlags.IsRuledOut(parsed) || !DynamicFlags.AreInForce(given with { Time = ["any"] }, method))
        {
            return Uses.Regression;
        }
        bool hasInputs = given.Predictors.Count + given.Past.Count > 0;
        return DynamicFlags.IsNamed(method) || (hasInputs && DynamicFlags.AreInForce(given, method)) ? Uses.Forecast
            : hasInputs || given.Period is not null ? Uses.Regression
            : Uses.Forecast | Uses.Regression;
    }

    private static string? Typed(ParseResult parsed, string flag) =>
        (parsed.GetResult(flag) as OptionResult)?.Tokens is [.., var last] ? last.Value : null;

    private static Suggestions Suggest(ParseResult parsed, TableLayout given, Inspection inspection)
    {
        bool hasRegression = inspection.Series is null ? inspection.Layout.Predictors.Count > 0
            : inspection is { Data: not null, Layout.Predictors.Count: > 0 };
        string? regression = hasRegression ? FitLine(parsed, given, inspection.Layout) : null;
        if (inspection.Series is not { } series)
        {
            return new([], regression);
        }
        const string Model = "model.ifda";
        string? named = Typed(parsed, "--output");
        string fit = FitLine(parsed, given, series.Layout) + (named is null ? $" -o {Model}" : "");
        return new([fit, $"ifda forecast {ForShell(named ?? Model)}"], regression);
    }

    private static string FitLine(ParseResult parsed, TableLayout given, TableLayout guessed)
    {
        var typed = parsed.Tokens.Where(token => token.Type != TokenType.Command && token.Value != "--json");
        List<string> words = ["ifda", "fit", .. typed.Select(token => token.Value)];
        void Add(string flag, IReadOnlyList<string> had, IReadOnlyList<string> found) =>
            words.AddRange(had.Count == 0 && found.Count > 0 ? [flag, string.Join(',', found)] : []);

        Add("--id", given.Id, guessed.Id);
        Add("--time", given.Time, guessed.Time);
        Add("--names-from", given.NamesFrom, guessed.NamesFrom);
        Add("--values-from", given.ValuesFrom, guessed.ValuesFrom);
        if (given.Period is null && guessed.Period is { } period)
        {
            words.AddRange(["--period", period.ToString().ToLowerInvariant()]);
        }
        if (given.Response is null)
        {
            words.AddRange(["--response", guessed.Response!.Spelling()]);
        }
        if (given.Predictors.Count == 0)
        {
            words.AddRange(guessed.Predictors.SelectMany(predictor => new[] { "--predictor", predictor.Spelling() }));
            words.AddRange(guessed.HasLags && !words.Contains("--lag") ? ["--lag", "1"] : []);
        }
        return string.Join(' ', words.Select(ForShell));
    }

    /// <summary>The names come from a file, and the line is meant to be pasted.</summary>
    private static string ForShell(string word) =>
        word != "" && word.All(sign => char.IsLetterOrDigit(sign) || "-_.,=/:+".Contains(sign))
            ? word
            : $"'{InspectionText.Printable(word).Replace("'", @"'\''")}'";
}
