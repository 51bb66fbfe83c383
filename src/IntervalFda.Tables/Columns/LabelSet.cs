using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>The different ids or levels of some rows, numbered in the order of their first appearance.</summary>
/// <param name="joinsLookalikes">Whether labels that differ only as slips of the keyboard do are one.</param>
internal sealed class LabelSet(bool joinsLookalikes = false)
{
    private readonly Dictionary<string, int> numbers = [];

    /// <summary>Each label, as the text of its columns.</summary>
    public List<string[]> All { get; } = [];

    /// <summary>The label's number, which is the next if it is new.</summary>
    public int Take(string[] parts)
    {
        // A no-break space comes with pasted text, and cannot be told from a space by eye.
        string text = string.Join('\0', parts).Replace('\u00A0', ' ');
        text = joinsLookalikes ? Plain(text) : text;
        if (numbers.TryAdd(text, All.Count))
        {
            All.Add(parts);
        }
        return numbers[text];
    }

    /// <summary>A slip of the keyboard makes a new id, and takes its rows from the curve they belong to.</summary>
    public void WarnOfLookalikes(string file, string noun, ReadLog log)
    {
        if (Lookalikes() is { } pair)
        {
            log.Warn($"{file}: the {noun} {pair} look alike, but were kept apart. " +
                "If they are one, spell them the same.");
        }
    }

    /// <summary>Names the first two labels that differ only in letter case, accents or the like.</summary>
    public string? Lookalikes()
    {
        var seen = new Dictionary<string, string>();
        foreach (string[] parts in All)
        {
            string label = string.Join('\t', parts), plain = Plain(label);
            if (!seen.TryAdd(plain, label))
            {
                return $"{Phrases.Quote(seen[plain])} and {Phrases.Quote(label)}";
            }
        }
        return null;
    }

    private static string Plain(string label) =>
        Header.WithoutAccents(CellText.Narrow(label)).TrimEnd('.').ToUpperInvariant();
}
