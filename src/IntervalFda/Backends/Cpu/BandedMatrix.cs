namespace IntervalFda;

/// <summary>A row-major copy of a matrix, with the span of each row that is not zero.</summary>
internal sealed class BandedMatrix
{
    public BandedMatrix(Matrix matrix, Arena arena)
    {
        Entries = arena.Take<double>(matrix.RowCount, matrix.ColumnCount);
        (Starts, Ends) = (new int[matrix.RowCount], new int[matrix.RowCount]);
        for (int k = 0; k < matrix.ColumnCount; k++)
        {
            Span<double> column = matrix.ColumnSpan(k);
            for (int j = 0; j < column.Length; j++)
            {
                if (column[j] != 0)
                {
                    Entries[j, k] = column[j];
                    Starts[j] = Ends[j] == 0 ? k : Starts[j];
                    Ends[j] = k + 1;
                }
            }
        }
    }

    public View<double> Entries { get; }

    /// <summary>Each row's first column that is not zero.</summary>
    public int[] Starts { get; }

    /// <summary>The column after each row's last that is not zero.</summary>
    public int[] Ends { get; }

    /// <summary>Covers what is not zero with panels, none of which crosses a multiple of the given rows.</summary>
    public Panel[] Panels(int rowsAtOnce)
    {
        var panels = new List<Panel>();
        for (int row = 0, next; row < Starts.Length; row = next)
        {
            int start = Starts[row], width = Arena.RoundUp(Ends[row] - start, Tiles.Columns);
            next = row + 1;
            while (next < Starts.Length && next % rowsAtOnce != 0 && Starts[next] >= start && Ends[next] <= start + width)
            {
                next++;
            }
            panels.Add(new(row, next - row, start, width));
        }
        return [.. panels];
    }
}

/// <summary>A rectangle of a matrix, whole tiles wide.</summary>
internal sealed record Panel(int Row, int Rows, int Column, int Columns);
