namespace IntervalFda.Tables.Text;

/// <summary>Says what to do about a cell that is no number.</summary>
internal static class BadNumber
{
    /// <summary>What weather services and laboratories write for an amount too small to measure.</summary>
    private static readonly string[] SmallAmounts =
    [
        "t", "tr", "trace", "traces", "traza", "trazas", "tracce", "spur", "ip", "calm", "nil", "zero", "nd", "bd",
        "bdl", "bld", "blq", "lod", "loq",
    ];

    /// <summary>The same, unless the column's first values are several words and no number.</summary>
    public static string Remedy(string text, string[] distinct) =>
        distinct.Length > 1 && !distinct.Any(LevelText.LooksLikeNumber)
            ? "The column holds words, which only a predictor may. Name a column of numbers."
            : Remedy(text);

    /// <summary>A gap is never offered for a cell that says something about the value.</summary>
    public static string Remedy(string text)
    {
        Mention replace = Opt.Replace.For(text, "NUMBER").Quoted(), missing = Opt.Missing.Of(text).Quoted();
        if (NumberText.IsBareInBrackets(text))
        {
            Mention Meaning(int sign) => Opt.Replace.For(NumberText.OneInBrackets, sign).Quoted();
            return $"Say whether brackets mean a minus ({Meaning(-1)}) or only mark a value ({Meaning(1)}).";
        }
        if (IntervalText.Of(text) is not null)
        {
            return "If the column holds intervals, say so (NAME=interval:COLUMN).";
        }
        if (SmallAmounts.Contains(text.Trim('.', '*'), StringComparer.OrdinalIgnoreCase))
        {
            return $"If it stands for a small amount, give that ({Opt.Replace.For(text, 0)}).";
        }
        if (text is ['#', ..] || !text.Any(char.IsLetterOrDigit))
        {
            return $"Correct it, or if it marks a gap, say so ({missing}).";
        }
        if (text.Any(char.IsDigit) || text is ['<' or '>' or '≤' or '≥', ..])
        {
            return $"Correct it, or give the value that it stands for ({replace}).";
        }
        return $"Correct it, or say that it stands for a value ({replace}) or marks a gap ({missing}).";
    }
}
