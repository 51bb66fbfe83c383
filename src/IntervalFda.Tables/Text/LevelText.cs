namespace IntervalFda.Tables.Text;

/// <summary>The ways in which the level of a factor is written.</summary>
internal static class LevelText
{
    private static readonly char[] Digits = [.. "0123456789"], Signs = [.. "<>≤≥~=([$€£¥ -+\u2212.,"];

    /// <summary>
    /// Whether these different cells are words. Numbers with a few bad cells must never pass for a factor, and neither
    /// must numbers with marks or units, so hardly any of the cells may look like a number.
    /// </summary>
    public static bool AreWords(IReadOnlyCollection<string> distinct) =>
        distinct.Count > 0 && 10 * distinct.Count(LooksLikeNumber) <= distinct.Count;

    public static bool LooksLikeNumber(string cell)
    {
        string bare = CellText.Narrow(cell).TrimStart(Signs);
        bool isOrdinal = bare.TrimStart(Digits).Split(' ')[0] is "st" or "nd" or "rd" or "th";
        return NumberText.IsInfinity(cell) || (bare is [>= '0' and <= '9', ..] && !isOrdinal);
    }

    /// <summary>Whether the cell has no level. "None" is one, as among treatments.</summary>
    public static bool IsGap(string cell, Notation notation) =>
        notation.IsGap(cell) && !cell.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>One spelling for what programs write differently: TRUE and True, or 3 and 3.0.</summary>
    public static string Plain(string cell)
    {
        if (bool.TryParse(cell, out bool truth))
        {
            return truth ? "true" : "false";
        }
        bool isWhole = cell.Split('.') is [var whole, [_, ..] fraction] && fraction.Trim('0') == "" &&
            whole.TrimStart('-') is [_, ..] digits && digits.All(char.IsAsciiDigit);
        return isWhole ? cell[..cell.IndexOf('.')] : cell.Replace('\u00A0', ' ');
    }
}
