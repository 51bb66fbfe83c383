using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>Finds the columns of the variables in a header, and makes the readings that they will fill.</summary>
internal sealed class VariableFinder
{
    private readonly ReadJob job;
    private readonly Header header;
    private readonly Points points;
    private readonly Func<int, int, string> place;

    /// <summary>Variables from the same columns share their readings.</summary>
    private readonly OrderedDictionary<(int Lower, int Upper), Readings> known = [];

    /// <param name="job">Names the variables.</param>
    /// <param name="header">The columns.</param>
    /// <param name="points">The points that the rows will become.</param>
    /// <param name="place">Names the cell of a point and a column.</param>
    public VariableFinder(ReadJob job, Header header, Points points, Func<int, int, string> place)
    {
        (this.job, this.header, this.points, this.place) = (job, header, points, place);
        var response = job.Layout.Response;
        if (response is not null && job.Purpose != ReadPurpose.Predicting)
        {
            Response = Find(response, "--response");
        }
        Predictors = [.. job.Layout.Predictors.Select(predictor => Find(predictor, "--predictor"))];
        if (response is not null && job.Purpose == ReadPurpose.Predicting)
        {
            Response = FindOptional(response);
        }
    }

    public Readings? Response { get; }

    public Readings[] Predictors { get; }

    public IReadOnlyList<Readings> All => known.Values;

    /// <summary>What is to be read from each row.</summary>
    public List<Field> Fields { get; } = [];

    private Readings Find(TableVariable variable, string option, bool isOptional = false)
    {
        int[] columns = header.Columns(variable, option, wasFitted: job.Training?.IsFromTable == true);
        var (lower, upper) = (columns[0], columns[1]);
        if (known.TryGetValue((lower, upper), out var readings))
        {
            return readings;
        }
        readings = new(variable.Name, points, isPlain: lower == upper, (point, side) => place(point, columns[side]))
        {
            IsOptional = isOptional,
        };
        Fields.Add(new(lower, readings.Lower, !isOptional));
        if (upper != lower)
        {
            Fields.Add(new(upper, readings.Upper, !isOptional));
        }
        return known[(lower, upper)] = readings;
    }

    private Readings? FindOptional(TableVariable variable)
    {
        try
        {
            return header.Has(variable) ? Find(variable, "--response", isOptional: true) : null;
        }
        catch (IntervalFdaException)
        {
            // Curves can be predicted whatever is wrong with the response's columns.
            return null;
        }
    }
}
