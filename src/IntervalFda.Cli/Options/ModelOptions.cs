using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>The options that fit and evaluate share.</summary>
internal static class ModelOptions
{
    public static string[] MethodNames => [.. Methods.Names, DynamicFlags.Method];

    /// <summary>For a regression, which <see cref="DynamicFlags.AreInForce"/> tells from the dynamic model.</summary>
    public static Method ToMethod(string text)
    {
        InvalidOptionException.ThrowIf(DynamicFlags.IsNamed(text), $"Name a regression here ({Opt.Method}).");
        return text.Equals("minmax", StringComparison.OrdinalIgnoreCase)
            ? Method.Flm
            : (Method)Flags.ToChoice(text, "--method", MethodNames);
    }

    /// <summary>Adds the options that say how MCM resamples, and gives the means to set those that are given.</summary>
    public static Func<ParseResult, FitOptions, FitOptions> Resampling(this Command command, bool isFastByDefault)
    {
        var (ofFast, ofPlain) = isFastByDefault ? ("; the default", "") : ("", "; the default");
        var fast = command.Switch("--fast", $"Finds MCM's mean with far less variance a resample{ofFast}.");
        var plain = command.Switch("--plain", $"Finds MCM's mean as the paper's plain average of fits{ofPlain}.");
        var precision = command.Choice("--precision", Names.Precisions,
            "Of MCM's resamples. The default, auto, takes single where its error is far below the Monte Carlo error.");
        return (parsed, options) =>
        {
            InvalidOptionException.ThrowIf(fast(parsed) && plain(parsed),
                $"Give {Opt.Fast} or {Flags.Named("--plain")}, and not both.");
            return options with
            {
                GivenFast = fast(parsed) || plain(parsed) ? fast(parsed) : null,
                GivenPrecision = (Precision?)precision(parsed),
            };
        };
    }

    public static Func<ParseResult, bool> AnyScale(this Command command) => command.Switch("--any-scale",
        "Takes values as they are, even where their size suggests another unit.");

    public static TermKind ToTermKind(string text) => (TermKind)Flags.ToChoice(text, "--terms", Names.Terms);

    public static Func<ParseResult, FitOptions> For(Command command)
    {
        var bases = BasisFlags.For(command);
        var log = command.NameList("--log NAME|none",
            "Models a variable on the log scale; predictions are on the original one. By default dynamic chooses.");
        var penalty = command.Text("--penalty auto|λ", "Penalises β with this weight, or a cross-validated one.");
        var penaltyOn = command.Choice("--penalty-on", Names.Penalties, "What of β is penalised; its size by default.");
        var estimator = command.Choice("--estimator", Names.Estimators,
            "How flm, cm, crm and bcrm are solved; by least squares by default.");
        var components = command.Whole("--components N", "The components of pcr or pls; cross-validated by default.");
        var terms = command.Texts("--terms KIND",
            $"The kinds of term of additive; all by default: {string.Join(", ", Names.Terms[1..])}.");
        var resamples = command.Whole("--resamples -B N",
            "MCM's resamples; 1,000 by default. With --tolerance, the most allowed; 1,000,000 by default.");
        var tolerance = command.Number("--tolerance SHARE",
            "Resamples until the Monte Carlo error is below this share of the response's standard deviation.");
        var keep = command.Whole("--keep N", "How many of MCM's fits are kept for bands; B by default, up to 10,000.");
        var resampling = command.Resampling(isFastByDefault: true);
        var anyScale = command.AnyScale();
        var seed = command.Seed();

        Penalty? ReadPenalty(ParseResult parsed)
        {
            string? weight = penalty(parsed)?.ToLowerInvariant();
            var kind = (PenaltyKind?)penaltyOn(parsed);
            InvalidOptionException.ThrowIf(weight is null && kind is not null,
                $"{Opt.PenaltyOn} needs a weight. Add {Opt.Penalty:auto}, or a number.");
            return weight switch
            {
                null => null,
                "auto" => new(null, kind ?? PenaltyKind.Size),
                _ => new(Flags.ToNumber(weight, "--penalty"), kind ?? PenaltyKind.Size),
            };
        }

        return parsed =>
        {
            // These are set only when given, since giving one narrows the choice of method.
            var options = bases(parsed);
            options = keep(parsed) is { } kept ? options with { Keep = kept } : options;
            options = resampling(parsed, options);
            return options with
            {
                Log = log(parsed) is ["none"] ? [] : log(parsed),
                Penalty = ReadPenalty(parsed),
                Estimator = (Estimator)(estimator(parsed) ?? 0),
                Components = components(parsed),
                Terms = terms(parsed) is [_, ..] kinds ? Array.ConvertAll(kinds, ToTermKind) : null,
                Resamples = resamples(parsed),
                Tolerance = tolerance(parsed),
                AnyScale = anyScale(parsed),
                Seed = seed(parsed),
            };
        };
    }
}
