using System.Text;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Reads cells that name things, such as ids. Each spelling is decoded once.</summary>
/// <param name="row">The reader whose current row is read.</param>
/// <param name="columns">The columns that make a label.</param>
/// <param name="number">Gives the number that stands for the cells of a new spelling.</param>
internal sealed class LabelReader(RowReader row, int[] columns, Func<string[], int> number)
{
    private readonly Dictionary<string, int> byBytes = [];
    private readonly List<(byte[] FirstCell, int Number)> spellings = [];
    private char[] key = new char[64];
    private int last = -1;

    /// <summary>Without columns, every row has the same id, of no parts.</summary>
    public static LabelReader OfIds(Table table, int[] columns, LabelSet ids) => new(table.Row, columns, parts =>
        parts.Length == 0 || Array.Exists(parts, part => part != "") ? ids.Take(parts) : throw new IntervalFdaException(
            $"{table.Place(columns[0])}: the id is empty. Give every row its id, or remove the row."));

    /// <summary>Reads a level's number, or −1 for a gap. An id is never a gap, though it be NA.</summary>
    public static LabelReader OfLevels(Table table, int column, LabelSet levels, bool isId) =>
        new(table.Row, [column], parts =>
            parts[0] == "" || (!isId && LevelText.IsGap(parts[0], table.Notation))
                ? -1
                : levels.Take([LevelText.Plain(parts[0])]));

    public int Read()
    {
        // Rows come curve by curve or time by time, so the label is mostly the last one or the next.
        bool isKnown = columns.Length == 1 ? IsCurrent(last) || IsCurrent(++last) : columns.Length == 0 && last == 0;
        if (!isKnown)
        {
            last = Find();
        }
        return spellings[last].Number;
    }

    private bool IsCurrent(int spelling) =>
        (uint)spelling < (uint)spellings.Count && row[columns[0]].SequenceEqual(spellings[spelling].FirstCell);

    private int Find()
    {
        foreach (int column in columns)
        {
            row.RefuseUnreadable(column);
        }
        var bytes = Undecoded();
        if (!byBytes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(bytes, out int spelling))
        {
            byBytes[new string(bytes)] = spelling = spellings.Count;
            string[] parts = Array.ConvertAll(columns, column => CellText.Unguard(row.Decode(column)));
            spellings.Add((columns.Length == 1 ? row[columns[0]].ToArray() : [], number(parts)));
        }
        return spelling;
    }

    /// <summary>The label's bytes, a character each, which is enough to know it again.</summary>
    private ReadOnlySpan<char> Undecoded()
    {
        int length = 0;
        foreach (int column in columns)
        {
            var cell = row[column];
            if (length + cell.Length >= key.Length)
            {
                Array.Resize(ref key, 2 * (length + cell.Length));
            }
            length += Encoding.Latin1.GetChars(cell, key.AsSpan(length));
            key[length++] = char.MaxValue;
        }
        return key.AsSpan(0, length);
    }
}
