using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Columns;

/// <summary>A column of values in GHCN-Daily's CSV files, and that which flags the ones that failed a check.</summary>
/// <param name="Values">The values.</param>
/// <param name="Flags">The flags.</param>
/// <param name="AreAttributes">Whether a cell lists the measurement, quality and source flags, as in ",X,7".</param>
internal readonly record struct QualityFlags(int Values, int Flags, bool AreAttributes)
{
    /// <summary>Some files have a row a value, and may have no header. Others have a row a day.</summary>
    public static IEnumerable<QualityFlags> Of(TableTop top)
    {
        static bool IsOfArchive(string[] row) =>
            row is [_, { Length: 8 } date, { Length: 4 } element, _, [] or [_], [] or [>= 'A' and <= 'Z'], [_], ..] &&
            date.All(char.IsAsciiDigit) && !element.Any(char.IsLower) && element.Any(char.IsAsciiLetter);
        string[] names = Array.ConvertAll(top.Header.Names, name => name.ToUpperInvariant().Replace('-', '_'));
        int Find(params string[] wanted) => Array.FindIndex(names, wanted.Contains);
        QualityFlags named = new(Find("DATA_VALUE", "DATA VALUE", "VALUE"), Find("Q_FLAG", "QFLAG"), false);
        if (top.Header.IsMadeUp && names.Length is 7 or 8 && top.Sample.Count(IsOfArchive) > 0.9 * top.Sample.Count)
        {
            return [new(3, 5, false)];
        }
        return names.Index().Where(name => name.Item.EndsWith("_ATTRIBUTES", StringComparison.Ordinal))
            .Select(name => new QualityFlags(Find(name.Item[..name.Item.LastIndexOf('_')]), name.Index, true))
            .Concat(named.Flags >= 0 && Find("ELEMENT") >= 0 ? [named] : []);
    }

    public bool IsSet(RowReader row) => !row.IsEmpty(Values) && (AreAttributes
        ? row[Flags][(row[Flags].IndexOf((byte)',') + 1)..] is [>= (byte)'A' and <= (byte)'Z', (byte)',', ..]
        : row[Flags] is [>= (byte)'A' and <= (byte)'Z']);
}
