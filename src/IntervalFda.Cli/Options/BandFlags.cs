using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>--level, --bands and --simultaneous.</summary>
internal static class BandFlags
{
    public const double UsualLevel = 0.95;

    /// <summary>The level is null if no band was asked for.</summary>
    public static Func<ParseResult, (double? Level, PredictOptions Options)> For(Command command, string levelHelp)
    {
        var level = command.Number("--level SHARE", levelHelp);
        var kind = command.Choice("--bands", BandMakers.Names,
            "The kind of band; mcm for MCM, and otherwise conformal.");
        var simultaneous = command.Switch("--simultaneous", "Conformal bands that hold whole curves, not each point.");
        return parsed =>
        {
            var options = new PredictOptions { Bands = (BandKind?)kind(parsed), Simultaneous = simultaneous(parsed) };
            bool describesBand = options.Bands is not null || options.Simultaneous;
            double? impliedLevel = describesBand ? UsualLevel : null;
            return (level(parsed) ?? impliedLevel, options);
        };
    }
}
