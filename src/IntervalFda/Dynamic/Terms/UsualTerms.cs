using IntervalFda.Dynamic.Data;
using IntervalFda.Estimators.Additive;

namespace IntervalFda.Dynamic.Terms;

/// <summary>
/// The design of what is usual, from the calendar and the predictors that are known ahead. The columns that each series
/// has for itself come first, and then the shared ones.
/// </summary>
internal sealed class UsualTerms
{
    /// <summary>How many cosines of the time of day a term has.</summary>
    private const int Finest = 24, Fine = 12, Medium = 6, Coarse = 4, Coarsest = 3;

    private readonly int[] numbers;
    private readonly int shapes;

    public UsualTerms(Rhythm rhythm, Input[] known, bool isPanel, GaussianKernel? kernel)
    {
        (Rhythm, Known, IsPanel, Kernel) = (rhythm, known, isPanel, kernel);
        numbers = [.. known.Index().Where(x => x.Item.Role == Role.Number).Select(x => x.Index)];
        int timesOfDay = rhythm.PerDay > 1 ? rhythm.PerDay : (int)Math.Ceiling(Math.Min(1 / rhythm.StepInDays, Finest));
        shapes = Math.Min(timesOfDay, Finest);
        List<Unknown> columns = [];
        OwnColumns = Build(rhythm.First, new(known, rhythm), [], columns);
        Columns = [.. columns];
    }

    public Rhythm Rhythm { get; }

    public Input[] Known { get; }

    public bool IsPanel { get; }

    public GaussianKernel? Kernel { get; }

    public Unknown[] Columns { get; }

    public int OwnColumns { get; }

    /// <summary>The numbers, the year's first harmonic and the weekend; none if there is no number.</summary>
    public int KernelInputs => numbers is [] ? 0 : numbers.Length + 3;

    private static ReadOnlySpan<double> SeasonFrequencies => [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6];

    private static ReadOnlySpan<double> SmoothFrequencies => [1, 1, 2, 3, 4, 5, 6];

    public void Fill(long position, Drivers drivers, Span<double> row) => Build(position, drivers, row, columns: null);

    public void FillKernelInputs(long position, Drivers drivers, Span<double> inputs)
    {
        var time = Rhythm.Calendar.At(position);
        for (int n = 0; n < numbers.Length; n++)
        {
            inputs[n] = drivers.Of(numbers[n]).First;
        }
        (inputs[^2], inputs[^3]) = Rhythm.Harmonics > 0 ? double.SinCosPi(2 * ShareOfYear(time)) : default;
        inputs[^1] = Weekend(time);
    }

    /// <summary>A line, which goes on past the training range, and cosines, which do not.</summary>
    private static void Smooth(double x, Pair range, Span<double> features)
    {
        FeatureRow.Cosines(Math.Clamp((x - range.First) / (range.Second - range.First), 0, 1), features);
        features[0] = x;
    }

    private int Build(long position, Drivers drivers, Span<double> values, List<Unknown>? columns)
    {
        var time = Rhythm.Calendar.At(position);
        Span<double> cosines = stackalloc double[shapes], season = stackalloc double[2 * Rhythm.Harmonics];
        Span<double> weekday = stackalloc double[Rhythm.StepInDays <= 1 ? 7 : 0];
        int perDay = Rhythm.PerDay;
        FeatureRow.Cosines(perDay > 1 ? (position % perDay + 0.5) / perDay : time.TimeOfDay.TotalDays, cosines);
        for (int k = 0; k < Rhythm.Harmonics; k++)
        {
            (season[2 * k + 1], season[2 * k]) = double.SinCosPi(2 * (k + 1) * ShareOfYear(time));
        }
        for (int day = 0; day < weekday.Length; day++)
        {
            weekday[day] = (day == (int)time.DayOfWeek ? 1 : 0) - 1.0 / 7;
        }

        var row = new FeatureRow(values, cosines, columns);
        if (IsPanel)
        {
            row.Add([1], Finest);
            row.Add(season, 1, SeasonFrequencies);
            row.Add(weekday, Fine);
            for (int i = 0; i < Known.Length; i++)
            {
                row.Add(Known[i] is { Role: not Role.Factor, IsFixed: false } ? [drivers.Of(i).First] : [], Coarsest);
            }
        }
        int own = row.Count;
        row.Add([1], Finest);
        row.Add(season, Medium, SeasonFrequencies);
        row.Add(weekday, Fine);
        for (int i = 0; i < Known.Length; i++)
        {
            AddPredictor(ref row, i, drivers, Weekend(time));
        }
        AddInteractions(ref row, position, drivers);
        return own;
    }

    private void AddPredictor(ref FeatureRow row, int index, Drivers drivers, double weekend)
    {
        var input = Known[index];
        if (input.Role == Role.Number)
        {
            Span<double> smooth = stackalloc double[SmoothFrequencies.Length];
            for (int memory = 0; memory < Drivers.Memories; memory++)
            {
                Smooth(drivers.Of(index, memory).First, input.Range, smooth);
                row.Add(smooth, Coarse, SmoothFrequencies);
            }
        }
        else
        {
            Span<double> levels = stackalloc double[input.Role == Role.Flag ? 1 : input.Levels.Length];
            int level = drivers.LevelOf(index);
            for (int n = 0; n < levels.Length; n++)
            {
                levels[n] = input.Role == Role.Flag ? drivers.Of(index).First
                    : level < 0 ? 0
                    : (n == level ? 1 : 0) - input.Shares[n];
            }
            // Many levels leave few rows for each one's shape.
            row.Add(levels, levels.Length <= 4 ? Fine : levels.Length <= 40 ? Coarsest : 1);
            Numerics.Spans.Scale(levels, weekend);
            row.Add(levels.Length <= 4 ? levels : [], Coarsest);
        }
        row.Add(input.Deviation.Second > 0 ? [drivers.Of(index).Second] : [], Coarsest);
    }

    private void AddInteractions(ref FeatureRow row, long position, Drivers drivers)
    {
        if (Kernel is null)
        {
            return;
        }
        Span<double> inputs = stackalloc double[KernelInputs], features = stackalloc double[Kernel.Count];
        Span<double> byWeekend = stackalloc double[numbers.Length], bySeason = stackalloc double[2 * numbers.Length];
        FillKernelInputs(position, drivers, inputs);
        for (int n = 0; n < numbers.Length; n++)
        {
            byWeekend[n] = inputs[n] * inputs[^1];
            (bySeason[2 * n], bySeason[2 * n + 1]) = (inputs[n] * inputs[^3], inputs[n] * inputs[^2]);
        }
        Kernel.FeaturesOf(inputs, features);
        row.Add(byWeekend, Coarsest);
        row.Add(bySeason, Coarsest);
        row.Add(features, Coarsest);
    }

    private double Weekend(DateTime time) =>
        Rhythm.StepInDays > 1 ? 0 : (time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 1 : 0) - 2.0 / 7;

    private double ShareOfYear(DateTime time) =>
        Rhythm.Calendar.Step.Months > 0 ? (time.Month - 1) / 12.0 : time.DayOfYear / 365.25;
}
