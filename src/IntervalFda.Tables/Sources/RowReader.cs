using System.Runtime.CompilerServices;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Sources;

/// <summary>Goes through the rows of a source.</summary>
/// <remarks>
/// Text is cut from one buffer with no virtual call, as CSV's speed needs. Other formats give a <see cref="Cell"/>.
/// </remarks>
internal abstract class RowReader(Source source, bool isTyped)
{
    protected byte[] buffer = [];

    /// <summary>Where each cell begins and ends in the buffer.</summary>
    protected int[] bounds = [];

    private HashSet<(int Line, int Cell)>? cleared;

    public Source Source => source;

    /// <summary>The line on which the row begins, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; protected set; }

    /// <summary>How much of the source's length lies before the end of the row.</summary>
    public abstract long Consumed { get; }

    public virtual bool BeginsWithQuote => false;

    /// <summary>A cell of the row as text; empty beyond the last.</summary>
    public ReadOnlySpan<byte> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (isTyped)
            {
                return Spell(cell);
            }
            return cell < Count ? buffer.AsSpan(bounds[2 * cell], bounds[2 * cell + 1] - bounds[2 * cell]) : default;
        }
    }

    public abstract bool Read();

    /// <summary>Goes back or on, so that the next row is the one after that of this line.</summary>
    public void MoveTo(int line)
    {
        Line = 0;
        Restart();
        while (Line < line && Read())
        {
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellKind Kind(int cell) => isTyped ? TypedKind(cell) : CellKind.Text;

    /// <summary>The value of a cell that is not text.</summary>
    public double Value(int cell) => Typed(cell).Value;

    /// <summary>A cell to keep beyond this row.</summary>
    public Cell Copy(int cell) =>
        isTyped ? Typed(cell) : this[cell].IsEmpty ? default : new(CellKind.Text, 0, [.. this[cell]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(int cell) => Kind(cell) == CellKind.Text && this[cell].IsEmpty;

    /// <summary>Whether the cell is a number or a time, or begins like one.</summary>
    public bool IsNumeric(int cell) => Kind(cell) != CellKind.Text || NumberText.BeginsAsNumber(this[cell]);

    public string Decode(int cell) => CellText.Decode(this[cell]);

    /// <summary>The row as text, without the empty cells at its end.</summary>
    public string[] Texts() => Array.ConvertAll(Arrays.Indices(Filled()), Decode);

    /// <summary>The row as a message shows it.</summary>
    public string Quoted() => Phrases.Quote(string.Join(' ', Texts()).Trim());

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled()
    {
        int count = Count;
        while (count > 0 && IsEmpty(count - 1))
        {
            count--;
        }
        return count;
    }

    public IntervalFdaException Error(string problem) => new($"{source.Name}, {Mention.Row(Line)}: {problem}");

    /// <summary>A cell whose value cannot be had looks empty, but is no gap.</summary>
    public void RefuseUnreadable(int cell)
    {
        if (Kind(cell) == CellKind.Unreadable)
        {
            throw Error(CellText.Decode(Typed(cell).Bytes));
        }
    }

    /// <summary>Empties a cell of this row.</summary>
    public void Clear(int cell)
    {
        if (isTyped)
        {
            (cleared ??= []).Add((Line, cell));
        }
        else
        {
            bounds[2 * cell + 1] = bounds[2 * cell];
        }
    }

    protected abstract void Restart();

    /// <summary>A cell of the row, in a format that has types.</summary>
    protected virtual Cell At(int cell) => default;

    // These two stay out of line, so that text pays for no cell on the stack.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<byte> Spell(int cell) => Typed(cell).Spelling;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private CellKind TypedKind(int cell) => Typed(cell).Kind;

    private Cell Typed(int cell) => cell < Count && cleared?.Contains((Line, cell)) != true ? At(cell) : default;
}
