using System.Text;

namespace IntervalFda.Tables;

/// <summary>Numbers the ids of a table in the order of their first appearance.</summary>
internal sealed class IdReader(Table table, int[] columns)
{
    private readonly Dictionary<string, int> byBytes = [], byText = [];
    private readonly List<byte[]> firstCells = [];
    private readonly Rows rows = table.Rows;
    private char[] key = new char[64];
    private int last = -1;

    /// <summary>Each id, as the text of its columns. Without id columns there is one, of no parts.</summary>
    public List<string[]> Ids { get; } = columns.Length == 0 ? [[]] : [];

    public int Read()
    {
        if (columns.Length == 0)
        {
            return 0;
        }
        // Rows come curve by curve or time by time, so the id is mostly the last one or the next.
        if (columns.Length == 1 && (IsCurrent(last) || IsCurrent(++last)))
        {
            return last;
        }
        var bytes = Undecoded();
        if (!byBytes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(bytes, out last))
        {
            byBytes[new string(bytes)] = last = Add();
        }
        return last;
    }

    /// <summary>A slip of the keyboard makes a new id, and takes its rows from the curve they belong to.</summary>
    public void WarnOfLookalikes(ReadJob job)
    {
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string[] parts in Ids)
        {
            string id = string.Join('\t', parts), plain = Text.Narrow(id).TrimEnd('.');
            if (!seen.TryAdd(plain, id))
            {
                job.Warnings.Add($"{table.Name}: the ids {Text.Quote(seen[plain])} and {Text.Quote(id)} look alike, " +
                    "but were kept apart. If they are one, spell them the same.");
                return;
            }
        }
    }

    private bool IsCurrent(int id) =>
        (uint)id < (uint)firstCells.Count && rows[columns[0]].SequenceEqual(firstCells[id]);

    /// <summary>The id's bytes, a character each, which is enough to know it again.</summary>
    private ReadOnlySpan<char> Undecoded()
    {
        int length = 0;
        foreach (int column in columns)
        {
            var cell = rows[column];
            if (length + cell.Length >= key.Length)
            {
                Array.Resize(ref key, 2 * (length + cell.Length));
            }
            length += Encoding.Latin1.GetChars(cell, key.AsSpan(length));
            key[length++] = char.MaxValue;
        }
        return key.AsSpan(0, length);
    }

    private int Add()
    {
        string[] parts = new string[columns.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = CsvWriter.Unguard(Text.Decode(rows[columns[i]]));
        }
        if (Array.TrueForAll(parts, part => part == ""))
        {
            throw new IntervalFdaException(
                $"{table.Place(columns[0])}: the id is empty. Give every row its id, or remove the row.");
        }
        // A no-break space comes with pasted text, and cannot be told from a space by eye.
        string text = string.Join('\0', parts).Replace('\u00A0', ' ');
        if (byText.TryAdd(text, Ids.Count))
        {
            Ids.Add(parts);
            firstCells.Add(rows[columns[0]].ToArray());
        }
        return byText[text];
    }
}
