namespace IntervalFda.Kernels;

/// <summary>Where a variable lies in the arrays of <see cref="GroupDraws{T}"/>, and in [Z C].</summary>
/// <remarks>One that is not drawn has no strips.</remarks>
internal readonly record struct VariablePlace(
    int Stream, int IsShort, int Column, int Size, int Points, int Strips,
    int WidthsAt, int FirstAt, int ValuesAt, int MapAt);

/// <summary>Draws rows of [Z C] into shared memory. A thread takes two curves of one variable.</summary>
/// <param name="Places">One for each variable.</param>
/// <param name="Widths">A quad of points for every curve, then the next quad, so that a warp reads neighbours.</param>
/// <param name="First">The variables' <see cref="BandedBasis{T}.First"/>.</param>
/// <param name="Values">The variables' <see cref="BandedBasis{T}.Values"/>.</param>
/// <param name="Maps">K × K each, column-major.</param>
/// <param name="Centres">[Z C] of the centres, with a row of zeros if N is odd.</param>
internal readonly record struct GroupDraws<T>(
    ArrayView<VariablePlace> Places, ArrayView<Quad<T>> Widths, ArrayView<int> First, ArrayView<Quad<T>> Values,
    ArrayView<T> Maps, LaneMatrix<T> Centres)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Fills the rows with the curves from an even one on, and one more if they are odd in number.</summary>
    public void Fill(DrawKey key, int lane, int firstCurve, LaneMatrix<T> rows)
    {
        int pairs = (rows.Rows + 1) >> 1;
        for (int task = Group.IdxX; task < pairs * Places.IntLength; task += Group.DimX)
        {
            int variable = task / pairs, row = 2 * (task - variable * pairs), curve = firstCurve + row;
            VariablePlace place = Places[variable];
            LaneMatrix<T> pair = rows.RowRange(row, 2).ColumnRange(place.Column, place.Size);
            for (int k = 0; k < place.Size; k++)
            {
                pair[0, k] = Centres[curve, place.Column + k];
                pair[1, k] = Centres[curve + 1, place.Column + k];
            }
            var sums = new MappedSums(new(Maps, place.MapAt, place.Size, place.Size, 1, place.Size, 0, 0), pair);
            for (int strip = 0; strip < place.Strips; strip++)
            {
                new PairDraws<T, MappedSums>(key, lane, Variable(place), curve, strip, sums).Run();
            }
        }
    }

    private Intervals<T> Variable(VariablePlace place) => new(
        place.Stream, place.IsShort, Widths.SubView(place.WidthsAt), CurveStride: 1, QuadStride: Centres.Rows,
        new(First.SubView(place.FirstAt, place.Points), Values.SubView(place.ValuesAt), place.Strips));

    /// <summary>Adds each sum's share to the two rows at once, so that the sums need no memory of their own.</summary>
    private readonly record struct MappedSums(LaneMatrix<T> Map, LaneMatrix<T> Pair) : IPairSums<T>
    {
        public int Columns => Map.Rows;

        public void Take(int column, T first, T second)
        {
            for (int k = 0; k < Map.Columns; k++)
            {
                T factor = Map[column, k];
                Pair[0, k] += first * factor;
                Pair[1, k] += second * factor;
            }
        }
    }
}
