namespace IntervalFda.Kernels;

/// <summary>Where a drawn variable lies in the arrays of <see cref="GroupVariables{T}"/>, and in [Z C].</summary>
internal readonly record struct VariablePlace(
    int Stream, int Column, int Size, int FirstPanel, int EndPanel, int WidthsAt, int QuadsOfPair, int ValuesAt,
    int MapAt);

/// <summary>A problem's variables. A kernel takes a fixed number of arrays, so they share each one.</summary>
/// <param name="Curves">N.</param>
/// <param name="Places">One for each variable that is drawn.</param>
/// <param name="Panels">The variables' panels.</param>
/// <param name="Widths">The variables' <see cref="Intervals{T}.Widths"/>.</param>
/// <param name="Values">The variables' <see cref="Intervals{T}.Values"/>.</param>
/// <param name="Maps">For each panel, the 8 × K matrix that turns its sums into a row of Z or C; column-major.</param>
/// <param name="Centres">[Z C] of the centres, column-major, with rows of zeros up to a multiple of 4.</param>
internal readonly record struct GroupVariables<T>(
    int Curves, ArrayView<VariablePlace> Places, ArrayView<Panel> Panels, ArrayView<Quad<T>> Widths,
    ArrayView<Quad<T>> Values, ArrayView<Quad<T>> Maps, ArrayView<Quad<T>> Centres)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Intervals<T> Intervals(VariablePlace place) =>
        new(place.Stream, Widths.SubView(place.WidthsAt), place.QuadsOfPair, Values.SubView(place.ValuesAt));
}

/// <summary>Sets rows of [Z C] to the centres', from a multiple of 4 on. A thread takes a column.</summary>
internal readonly record struct GroupCentres<T>(GroupVariables<T> Variables, int FirstCurve, LaneMatrix<T> Rows)
    : IStage
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Rows.Columns;

    public void Run(int item, int lane)
    {
        ArrayView<T> column = Rows.Lane(lane).From(0, item);
        var centres = Variables.Centres.SubView(item * Quad.Cover(Variables.Curves) + Quad.Cover(FirstCurve));
        for (int quad = 0, quads = Quad.Cover(Rows.Rows); quad < quads; quad++)
        {
            column.QuadAt(Quad.Length * quad) = centres[quad];
        }
    }
}

/// <summary>Adds the draws to rows of [Z C], from an even one on. A thread takes two curves of one variable.</summary>
internal readonly record struct GroupDraws<T>(
    DrawKey Key, GroupVariables<T> Variables, int FirstCurve, LaneMatrix<T> Rows) : IStage
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Pairs * Variables.Places.IntLength;

    private int Pairs => (Rows.Rows + 1) >> 1;

    public void Run(int item, int lane)
    {
        int variable = item / Pairs, pair = item - variable * Pairs;
        VariablePlace place = Variables.Places[variable];
        ArrayView<T> rows = Rows.Lane(lane).From(2 * pair, place.Column);
        Intervals<T> intervals = Variables.Intervals(place);
        int mapAt = place.MapAt;
        for (int panel = place.FirstPanel; panel < place.EndPanel; panel++, mapAt += 2 * place.Size)
        {
            var draws = new PairDraws<T>(Key, lane, intervals, (FirstCurve >> 1) + pair, Variables.Panels[panel]);
            AddMapped(draws.Sum(), Variables.Maps.SubView(mapAt), place.Size, rows);
        }
    }

    private void AddMapped(PairSums<T> sums, ArrayView<Quad<T>> map, int columns, ArrayView<T> rows)
    {
        for (int k = 0; k < columns; k++)
        {
            var factors = map.SubView(2 * k, 2);
            var (left, right, entries) = (factors[0], factors[1], rows.PairAt(k * Rows.ColumnStride));
            rows.PairAt(k * Rows.ColumnStride) = new(
                sums.FirstRight.AddDot(right, sums.FirstLeft.AddDot(left, entries.First)),
                sums.SecondRight.AddDot(right, sums.SecondLeft.AddDot(left, entries.Second)));
        }
    }
}
