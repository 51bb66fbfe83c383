namespace IntervalFda.Tables.Sources;

/// <summary>Typed rows held in memory, for formats that cannot be gone through again cheaply.</summary>
/// <param name="name">What messages call them.</param>
/// <param name="width">The number of cells in every row.</param>
internal class MemorySource(string name, int width) : Source(name)
{
    private const int CellBytes = 8, RowsBetweenChecks = 1 << 10;

    /// <summary>The memory that a cell takes with its text, in numbers of 8 bytes.</summary>
    private const double CellSize = 5;

    private readonly List<Cell[]> rows = [];
    private long cells;

    public override long Length => (long)CellBytes * width * rows.Count;

    /// <summary>Adds the next line. Cells that it lacks at its end are empty.</summary>
    public void Add(ReadOnlySpan<Cell> row)
    {
        rows.Add([.. row.TrimEnd(default(Cell))]);
        cells += rows[^1].Length;
        if (rows.Count % RowsBetweenChecks == 0)
        {
            Capacity.Require(CellSize * cells, $"The cells of {Name}", "Save it as a long table in CSV, or split it.");
        }
    }

    public override RowReader Open() => new Reader(this, rows, width);

    private sealed class Reader(Source source, List<Cell[]> rows, int width) : RowReader(source, isTyped: true)
    {
        private Cell[] row = [];

        public override long Consumed => (long)CellBytes * width * Line;

        public override bool Read()
        {
            if (Line == rows.Count)
            {
                return false;
            }
            (row, Count) = (rows[Line++], width);
            return true;
        }

        protected override void Restart() => row = [];

        protected override Cell At(int cell) => cell < row.Length ? row[cell] : default;
    }
}
