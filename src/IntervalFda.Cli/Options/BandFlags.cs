using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>--level, --bands, --simultaneous and --bounds.</summary>
internal static class BandFlags
{
    public const double UsualLevel = 0.95;

    /// <summary>The level is null if no band was asked for.</summary>
    public static Func<ParseResult, (double? Level, PredictOptions Options)> For(Command command, string levelHelp)
    {
        var level = command.Number("--level SHARE", levelHelp);
        var shape = KindAndBounds(command);
        var simultaneous = command.Switch("--simultaneous", "Conformal bands that hold whole curves, not each point.");
        return parsed =>
        {
            var options = shape(parsed) with { Simultaneous = simultaneous(parsed) };
            bool describesBand = options.Bands is not null || options.Simultaneous;
            double? impliedLevel = describesBand ? UsualLevel : null;
            return (level(parsed) ?? impliedLevel, options);
        };
    }

    public static Func<ParseResult, PredictOptions> KindAndBounds(Command command)
    {
        var kind = command.Choice("--bands", BandMakers.Names,
            "The kind of band; by default adaptive for a series or with lags, and otherwise conformal. " +
            "mcm is the paper's.");
        var bounds = command.Bounds("Keeps predictions and bands within what is possible");
        return parsed => new() { Bands = (BandKind?)kind(parsed), Bounds = bounds(parsed) };
    }

    public static Func<ParseResult, (double Low, double High)?> Bounds(this Command command, string purpose)
    {
        var text = command.Text("--bounds LOW,HIGH", $"{purpose}: 0,100 or 0, or none. By default 0 is a bound if " +
            "the training response reaches it and never passes it.");
        return parsed => ToBounds(text(parsed));
    }

    private static (double Low, double High)? ToBounds(string? text)
    {
        if (text is null)
        {
            return null;
        }
        bool isNone = text.Equals("none", StringComparison.OrdinalIgnoreCase);
        string[] ends = isNone ? ["", ""] : text.Split(',', StringSplitOptions.TrimEntries);
        InvalidOptionException.ThrowIf(ends.Length != 2,
            $"{Opt.Bounds} cannot be '{text}'. Give the least and the most, as in 0,100 or in 0, for no upper bound,",
            $"or give none.");
        static double End(string end, double open) =>
            end.TrimStart('-', '+').ToLowerInvariant() is "" or "inf" ? open : Flags.ToNumber(end, "--bounds");
        var bounds = (End(ends[0], double.NegativeInfinity), End(ends[1], double.PositiveInfinity));
        Checks.Bounds(bounds);
        return bounds;
    }
}
