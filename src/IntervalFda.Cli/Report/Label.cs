using System.Globalization;
using System.Text;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>Keeps names from the data as text.</summary>
internal static class Label
{
    /// <summary>A noncharacter, which <see cref="Printable"/> never lets through from the data.</summary>
    private const string Guard = "\uFFFF";

    /// <summary>Without the characters that XML forbids or that break a line.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(PrintableRune));

    /// <summary>OxyPlot reads _{…} and ^{…} as subscripts and superscripts, and has no escape for them.</summary>
    public static string Guarded(string text) => Printable(text).Replace("{", Guard + "{", StringComparison.Ordinal);

    public static string Unguarded(string text) => text.Replace(Guard, "", StringComparison.Ordinal);

    /// <summary>Cut in the middle, since names tend to differ at their ends.</summary>
    public static string Short(string name, int most = 32)
    {
        var text = new StringInfo(name);
        int length = text.LengthInTextElements, half = (most - 1) / 2;
        return length <= most ? name
            : $"{text.SubstringByTextElements(0, half)}…{text.SubstringByTextElements(length - half)}";
    }

    /// <summary>A variable as the model sees it.</summary>
    public static string Of(ModelVariable variable) => (variable.IsLog ? "log " : "") + Short(variable.Name);

    public static string Of(IntervalPart part) => part switch
    {
        IntervalPart.Lower => "lower limit",
        IntervalPart.Upper => "upper limit",
        IntervalPart.Centre => "centre",
        _ => "half-range",
    };

    /// <summary>What follows the name of a predictor that is taken from an earlier period.</summary>
    public static string Lag(IntervalCurves predictor) => predictor.Lag is { } lag ? $" (lag {lag.Periods})" : "";

    public static string Lag(TableData data, int predictor) => Lag(data.Predictors[predictor]);

    /// <summary>Says on which scale a table's errors are, where there are two.</summary>
    public static string? Units(string response, bool isLog) =>
        isLog ? $"{response} is modelled in logs, but the errors in tables are in its own units." : null;

    public static string OfLimit(int side) => side == 0 ? "Lower limit" : "Upper limit";

    public static string OfCurve(IntervalCurves curves, int curve, int most = 32) =>
        Short(curves.Ids?[curve] ?? Shown.Count(curve + 1), most);

    public static string Noun(IntervalCurves curves) => curves.IsScalar ? "observation" : "curve";

    /// <summary>What the model's limits are called.</summary>
    public static string FittedOrPredicted(ScoredCurves scored) => scored.IsTraining ? "fitted" : "predicted";

    private static Rune PrintableRune(Rune rune)
    {
        if (Rune.IsWhiteSpace(rune))
        {
            return new(' ');
        }
        return Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune;
    }
}
