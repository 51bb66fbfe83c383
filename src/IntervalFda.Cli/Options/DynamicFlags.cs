using System.CommandLine;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>When a command line means the dynamic model, and which options that takes.</summary>
internal static class DynamicFlags
{
    public const string Method = "dynamic";

    private static readonly string[] OfRegressions =
    [
        "--lag", "--group", "--scalar", "--min-points", "--basis", "--basis-size", "--order", "--cycle", "--penalty",
        "--penalty-on", "--estimator", "--components", "--terms", "--resamples", "--tolerance", "--keep", "--fast",
        "--plain", "--precision", "--bootstrap", "--checkpoint", "--mpi", "--keep-data", "--device", "--simultaneous",
    ];

    public static bool IsNamed(string method) => method.Equals(Method, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is among the methods, or none is named and the dated rows make no regression.</summary>
    public static bool AreInForce(TableLayout layout, params string[] methods)
    {
        bool isOpen = methods.All(name => name.Equals("auto", StringComparison.OrdinalIgnoreCase));
        bool makesNoRegression = layout is { Past: not [] } or { Time: not [], Predictors: [] }
            or { Time: not [], Id: [], Period: null };
        return methods.Any(IsNamed) || (isOpen && makesNoRegression);
    }

    public static bool IsRuledOut(ParseResult parsed) => parsed.FirstGiven(OfRegressions) is not null;

    /// <summary>Refuses the options of regressions, and any others that are listed.</summary>
    public static void RefuseOthers(ParseResult parsed, params string[] others)
    {
        if (parsed.FirstGiven([.. OfRegressions, .. others]) is not { } option)
        {
            return;
        }
        bool fits = parsed.CommandResult.Command.Name is "fit" or "evaluate";
        string alternative = $", or ask for a regression on curves: {Opt.Predictor} with {Opt.Id} or {Opt.Period}";
        bool isByDefault = fits && parsed.FirstGiven(["--method", "--past"]) is null;
        throw new InvalidOptionException($"{option} means nothing for the dynamic model of a dated series. " +
            $"Drop it{(isByDefault ? alternative : "")}.");
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="shared">What <see cref="ModelOptions"/> read from it.</param>
    /// <param name="bounds">--bounds.</param>
    /// <param name="backends">Its options for the back end.</param>
    public static DynamicOptions Options(
        ParseResult parsed, FitOptions shared, (double Low, double High)? bounds, BackendOptions backends) => new()
        {
            Log = Logs(parsed, shared),
            Bounds = bounds,
            Threads = backends.CpuThreads(parsed),
        };

    /// <summary>Null leaves the choice to the model.</summary>
    public static IReadOnlyList<string>? Logs(ParseResult parsed, FitOptions shared) =>
        parsed.FirstGiven(["--log"]) is null ? null : shared.Log;
}
