namespace IntervalFda.Cli;

/// <summary>Says which series a row of predictions belongs to, and where its times lie, in days from 1970.</summary>
internal interface IDatedRows
{
    /// <summary>For each row, the number of its series.</summary>
    int[] SeriesOf { get; }

    /// <summary>Empty if there is one series, with no id.</summary>
    string Name(int series);

    double Day(int row, double time);
}

/// <summary>The rows that a backtest of series has tested, by their <see cref="HeldOutPrediction.Indices"/>.</summary>
internal sealed class TestedRows : IDatedRows
{
    private readonly OrderedDictionary<string, int> numbers = [];
    private readonly double[] days;

    public TestedRows(IReadOnlyList<HeldOutPrediction> steps)
    {
        int count = steps.Max(step => step.Indices.Max()) + 1;
        (SeriesOf, days) = (new int[count], new double[count]);
        foreach (var step in steps)
        {
            foreach (var (row, key, stamp) in step.Indices.Zip(step.Observed.Series!, step.Observed.Stamps!))
            {
                numbers.TryAdd(key, numbers.Count);
                (SeriesOf[row], days[row]) = (numbers[key], (stamp.Time - DateTime.UnixEpoch).TotalDays);
            }
        }
    }

    public int[] SeriesOf { get; }

    public string Name(int series) => Label.Short(numbers.GetAt(series).Key);

    public double Day(int row, double time) => days[row];
}
