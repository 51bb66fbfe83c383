using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>The columns among which variables are found.</summary>
/// <param name="Header">Their names.</param>
/// <param name="Values">Gives the first values of a column.</param>
/// <param name="Place">Names the cell of a point and a column.</param>
internal sealed record ColumnSet(Header Header, Func<int, string[]> Values, Func<int, int, string> Place);

/// <summary>Finds the columns of the variables, and makes the readings that they will fill.</summary>
internal sealed class VariableFinder
{
    private readonly ReadJob job;
    private readonly ColumnSet columns;
    private readonly Points points;

    /// <summary>Variables from the same columns share their readings.</summary>
    private readonly OrderedDictionary<(int Lower, int Upper, VariableForm Form), Readings> known = [];

    /// <summary>The factors that nobody asked for, whose first cells were words.</summary>
    private readonly List<Readings> guessedFactors = [];
    private readonly Readings? response, group;
    private readonly Readings[] predictors;

    public VariableFinder(ReadJob job, ColumnSet columns, Points points)
    {
        (this.job, this.columns, this.points) = (job, columns, points);
        var layout = job.Layout;
        if (layout.Response is not null && job.Purpose != ReadPurpose.Predicting)
        {
            response = Find(layout.Response, "--response");
        }
        predictors = [.. layout.Predictors.Select(FindPredictor)];
        if (layout.Response is not null && job.Purpose == ReadPurpose.Predicting)
        {
            response = FindOptional(layout.Response, "--response");
        }
        if (layout.Group is { } name)
        {
            var levels = new TableVariable(name, name) { Form = VariableForm.Factor };
            group = job.Purpose == ReadPurpose.Training ? Find(levels, "--group") : FindOptional(levels, "--group");
        }
    }

    public IReadOnlyList<Readings> All => known.Values;

    /// <summary>What is to be read from each row.</summary>
    public List<Field> Fields { get; } = [];

    /// <summary>The variables, once all rows have been read.</summary>
    public RawCurves Result(string name, CurveKeys keys)
    {
        guessedFactors.ForEach(RefuseNumbers);
        foreach (var readings in All.Where(readings => !job.Layout.Id.Contains(readings.Name)))
        {
            readings.Levels?.WarnOfLookalikes(name, $"levels of '{readings.Name}'", job.Log);
        }
        return new(name, keys, response, predictors) { Group = group };
    }

    private static void RefuseNumbers(Readings factor)
    {
        string[] levels = [.. factor.Levels!.All.Select(parts => parts[0])];
        if (LevelText.AreWords(levels) || Array.Find(levels, LevelText.LooksLikeNumber) is not { } number)
        {
            return;
        }
        int word = Array.FindIndex(levels, level => !LevelText.LooksLikeNumber(level));
        int point = Enumerable.Range(0, factor.Lower.Count).FirstOrDefault(point => factor.Lower[point] == word);
        throw new IntervalFdaException($"{factor.Place(point, 0)}: {Wording.Quote(levels[Math.Max(0, word)])} is not " +
            $"a number, but {Wording.Quote(number)} further down is. Correct it, or if the column holds categories, " +
            $"say so (--factor {factor.Name}).");
    }

    private Readings FindPredictor(TableVariable predictor)
    {
        const string Option = "--predictor";
        var (lower, upper) = Locate(predictor, Option);
        bool mayBeFactor = job.Purpose == ReadPurpose.Training && predictor.Form == VariableForm.Auto && lower == upper;
        if (!mayBeFactor || !LevelText.AreWords(columns.Values(lower).ToHashSet()))
        {
            return Find(predictor, Option);
        }
        guessedFactors.Add(Find(predictor with { Form = VariableForm.Factor }, Option));
        return guessedFactors[^1];
    }

    private (int Lower, int Upper) Locate(TableVariable variable, string option)
    {
        if (variable.Form == VariableForm.Factor)
        {
            int column = columns.Header.Column(variable.Lower ?? variable.Name, option);
            return (column, column);
        }
        int[] pair = columns.Header.Columns(variable, option, wasFitted: job.Training?.IsFromTable == true);
        return (pair[0], pair[1]);
    }

    private Readings Find(TableVariable variable, string option, bool isOptional = false)
    {
        var (lower, upper) = Locate(variable, option);
        if (known.TryGetValue((lower, upper, variable.Form), out var readings))
        {
            return readings;
        }
        string Place(int point, int side) => columns.Place(point, side == 0 ? lower : upper);
        readings = new(variable.Name, points, isPlain: lower == upper, Place)
        {
            IsOptional = isOptional,
            Levels = variable.Form == VariableForm.Factor ? new() : null,
        };
        Fields.Add(new(lower, readings, readings.Lower));
        if (upper != lower)
        {
            Fields.Add(new(upper, readings, readings.Upper));
        }
        return known[(lower, upper, variable.Form)] = readings;
    }

    private Readings? FindOptional(TableVariable variable, string option)
    {
        try
        {
            return columns.Header.Has(variable) ? Find(variable, option, isOptional: true) : null;
        }
        catch (IntervalFdaException)
        {
            // Curves can be predicted whatever is wrong with the columns that only accompany them.
            return null;
        }
    }
}
