namespace IntervalFda;

/// <summary>One variable, laid out for drawing and projecting a group of curves at a time.</summary>
internal sealed unsafe class VariableLayout
{
    /// <summary>The curves drawn together.</summary>
    public const int Group = 2 * Tiles.Rows;

    /// <summary>The points drawn before they are projected, so few that they stay in the first-level cache.</summary>
    public const int PointsAtOnce = 64;

    private readonly double* scales;

    /// <summary>Also fills the variable's columns of the offsets: its rows of Z or C if every word were 2³¹.</summary>
    public VariableLayout(DrawnVariable variable, int column, View<double> offsets, Arena arena)
    {
        (Index, Column, Points, Size) = (variable.Index, column, variable.Points, variable.Size);

        // A point touches few B-splines, so on a long grid Φ and then the K × K map cost less than their product.
        var values = new BandedMatrix(variable.Values, arena);
        Panel[] banded = values.Panels(PointsAtOnce);
        bool isMapped = Cost(banded) + Cost([new(0, Size, 0, Size)]) < Cost([new(0, Points, 0, Size)]);
        var weights = isMapped ? values : new BandedMatrix(variable.Projection, arena);
        (Weights, Panels) = (weights.Entries, isMapped ? banded : weights.Panels(PointsAtOnce));
        Map = isMapped ? new BandedMatrix(variable.Map, arena) : null;

        // The last block of four points may read past the last group.
        scales = arena.Take<double>((long)Arena.RoundUp(variable.Rows.Length, Group) * Points + 3 * Group);
        var curve = new double[Points];
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            Span<double> lower = variable.Curves.Lower.Row(variable.Rows[i]), upper = variable.Curves.Upper.Row(variable.Rows[i]);
            double* interleaved = Scales(i - i % Group, 0) + i % Group;
            for (int j = 0; j < curve.Length; j++)
            {
                interleaved[j * Group] = curve[j] = (upper[j] - lower[j]) * Philox.Unit;
            }
            for (int k = 0; k < Size; k++)
            {
                // A draw is centre + (word − 2³¹ + ½) × scale, and the half is the same in every resample.
                offsets[i, column + k] = variable.Centre.At(i, k) + Spans.Dot(curve, variable.Projection.ColumnSpan(k)) / 2;
            }
        }
    }

    public int Index { get; }

    /// <summary>Its first column in [Z C].</summary>
    public int Column { get; }

    public int Points { get; }

    public int Size { get; }

    /// <summary>Φ if there is a map, and otherwise the whole projection.</summary>
    public View<double> Weights { get; }

    public Panel[] Panels { get; }

    public BandedMatrix? Map { get; }

    /// <summary>Width / 2³² for the group that starts at the curve, from the point on, a row a point.</summary>
    public double* Scales(int curve, int point) => scales + (long)curve * Points + point * Group;

    /// <summary>Starting and storing a tile takes about as long as three of its steps.</summary>
    private static long Cost(Panel[] panels)
    {
        long cost = 0;
        foreach (var panel in panels)
        {
            cost += (panel.Rows + 3L) * Arena.RoundUp(panel.Columns, Tiles.Columns);
        }
        return cost;
    }
}
