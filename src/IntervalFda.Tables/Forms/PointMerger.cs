namespace IntervalFda.Tables.Forms;

/// <summary>Makes one point of rows that each hold some of its values.</summary>
internal sealed class PointMerger
{
    private readonly (int Column, Chunks<double> Values)[] stores;

    /// <summary>For each column and point, the later point that gave it its value, or 0.</summary>
    private readonly Dictionary<int, int[]> donors;

    public PointMerger(IEnumerable<Field> fields, int points)
    {
        stores = [.. fields.SelectMany(field => field.Stores, (field, values) => (field.Column, values))];
        donors = stores.DistinctBy(store => store.Column).ToDictionary(store => store.Column, _ => new int[points]);
    }

    /// <summary>The point whose row holds a point's value in this column.</summary>
    public int Origin(int point, int column) => donors[column][point] is > 0 and int donor ? donor : point;

    /// <summary>The point whose row has another value than the later one's for some column; null if none has.</summary>
    public int? Rival(int earlier, int later)
    {
        foreach (var (column, values) in stores)
        {
            if (values[earlier] < values[later] || values[earlier] > values[later])
            {
                return Origin(earlier, column);
            }
        }
        return null;
    }

    /// <summary>Moves the later point's values to the earlier one, unless they contradict it.</summary>
    public bool TryMerge(int earlier, int later)
    {
        if (Rival(earlier, later) is not null)
        {
            return false;
        }
        foreach (var (column, values) in stores)
        {
            if (double.IsNaN(values[earlier]) && !double.IsNaN(values[later]))
            {
                (values[earlier], donors[column][earlier]) = (values[later], later);
            }
            values[later] = double.NaN;
        }
        return true;
    }
}
