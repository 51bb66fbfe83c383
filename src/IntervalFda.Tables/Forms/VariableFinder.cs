using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>The columns among which variables are found.</summary>
/// <param name="Header">Their names.</param>
/// <param name="Values">Gives the first values of a column.</param>
/// <param name="Place">Names the cell of a point and a column.</param>
internal sealed record ColumnSet(Header Header, Func<int, string[]> Values, Func<int, int, string> Place)
{
    /// <summary>Finds a variable with a column for each time, given its flag and whether it is optional.</summary>
    public Func<TableVariable, Mention, bool, Readings?>? FindCurve { get; init; }
}

/// <summary>Finds the columns of the variables, and makes the readings that they will fill.</summary>
internal sealed class VariableFinder
{
    private readonly ReadJob job;
    private readonly ColumnSet columns;
    private readonly Points points;

    /// <summary>Variables from the same columns share their readings.</summary>
    private readonly List<Found> known = [];

    /// <summary>The factors that nobody asked for, whose first cells were words.</summary>
    private readonly List<Readings> guessedFactors = [];
    private readonly Readings? response, group;
    private readonly Readings[] predictors;

    public VariableFinder(ReadJob job, ColumnSet columns, Points points)
    {
        (this.job, this.columns, this.points) = (job, columns, points);
        var layout = job.Layout;
        bool responseOnlyAccompanies = job is { Purpose: ReadPurpose.Predicting, IsSeries: false };
        if (layout.Response is not null && !responseOnlyAccompanies)
        {
            response = FindUnlessSpared(layout.Response, Opt.Response);
        }
        predictors = [.. layout.Predictors.Select(x => FindUnlessSpared(x, layout.OptionOf(x)))];
        if (layout.Response is not null && responseOnlyAccompanies)
        {
            response = FindOptional(layout.Response, Opt.Response);
        }
        if (layout.Group is { } name)
        {
            var levels = new TableVariable(name, name) { Form = VariableForm.Factor };
            group = job.Purpose == ReadPurpose.Training ? Find(levels, Opt.Group) : FindOptional(levels, Opt.Group);
        }
    }

    public IReadOnlyList<Readings> All => known.ConvertAll(found => found.Readings);

    /// <summary>What is to be read from each row.</summary>
    public List<Field> Fields { get; } = [];

    /// <summary>The variables, once all rows have been read.</summary>
    public RawCurves Result(string name, CurveKeys keys)
    {
        guessedFactors.ForEach(RefuseNumbers);
        // New labels are matched to the model's levels later.
        foreach (var readings in All.Where(x => job.Training is null && !job.Layout.Id.Contains(x.Name)))
        {
            if (guessedFactors.Contains(readings) && readings.Levels!.Lookalikes() is { } pair)
            {
                throw new IntervalFdaException($"{name}: the levels {pair} of '{readings.Name}' look alike. If they " +
                    $"are one, spell them the same. If they differ, say so ({Opt.Factor.Of(readings.Name)}).");
            }
            readings.Levels?.WarnOfLookalikes(name, $"levels of '{readings.Name}'", job.Log);
        }
        int unread = columns.Header.Names.Length - Fields.Count - job.Layout.Id.Count - job.Layout.Time.Count;
        if (response is { IsAbsent: true } && unread > 0)
        {
            job.Log.Warn($"{name} has no columns for '{response.Name}', so its rows are taken as times ahead. If " +
                $"they have other names, give those ({Opt.Response.For(response.Name, "LOWER", "UPPER")}).");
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
        throw new IntervalFdaException($"{factor.Place(point, 0)}: {Phrases.Quote(levels[Math.Max(0, word)])} is not " +
            $"a number, but {Phrases.Quote(number)} further down is. {BadNumber.Remedy(levels[Math.Max(0, word)])} " +
            $"If the column holds categories, say so ({Opt.Factor.Of(factor.Name)}).");
    }

    /// <summary>Later rows of a series need only some variable: those ahead have no response, for one.</summary>
    private Readings FindUnlessSpared(TableVariable variable, Mention option)
    {
        var header = columns.Header;
        bool isSpared = job is { Purpose: ReadPurpose.Predicting, IsSeries: true } &&
            !header.HasPartOf(variable) && job.Needed.Any(header.HasPartOf);
        return isSpared
            ? new(variable.Name, points, isPlain: true, (_, _) => "") { IsAbsent = true }
            : Find(variable, option);
    }

    private Readings Find(TableVariable variable, Mention option, bool isOptional = false)
    {
        if (columns.FindCurve?.Invoke(variable, option, isOptional) is { } curve)
        {
            return curve;
        }
        if (variable is { Form: VariableForm.Interval, Lower: null } && columns.Header.HasPair(variable.Name))
        {
            variable = variable with { Form = VariableForm.Auto };
        }
        var (lower, upper) = Locate(variable, option);
        bool isOpen = variable.Form == VariableForm.Auto && lower == upper;
        var form = isOpen ? Guess(variable, lower, option) : variable.Form;
        if (known.Find(found => (found.Lower, found.Upper, found.Readings.Form) == (lower, upper, form)) is { } same)
        {
            return same.Readings;
        }
        string Place(int point, int side) => columns.Place(point, side == 0 ? lower : upper);
        Readings readings = new(variable.Name, points, isPlain: lower == upper && form != VariableForm.Interval, Place)
        {
            IsOptional = isOptional,
            Form = form,
            Columns = columns.Header is { IsMadeUp: false, Names: var names } ? [names[lower], names[upper]] : ["", ""],
        };
        Fields.Add(new(lower, readings, form == VariableForm.Interval ? null : readings.Lower));
        if (upper != lower)
        {
            Fields.Add(new(upper, readings, readings.Upper));
        }
        if (form == VariableForm.Factor && variable.Form == VariableForm.Auto)
        {
            guessedFactors.Add(readings);
        }
        known.Add(new(lower, upper, readings));
        return readings;
    }

    private (int Lower, int Upper) Locate(TableVariable variable, Mention option)
    {
        var header = columns.Header;
        InvalidOptionException.ThrowIf(variable is { IsAroundCentre: true, Lower: null },
            $"Name the columns of '{variable.Name}' ({option.For(variable.Name, "centre:COLUMN", "range:COLUMN")}).");
        bool isOneColumn = variable.Form is VariableForm.Factor or VariableForm.Interval;
        // A variable that was fitted as intervals may come as whole cells, but never as plain numbers.
        bool isInCells = variable.Lower is null && !header.HasPair(variable.Name) && header.Has(variable.Name) &&
            job.Training is not null && HoldsIntervals(header.Column(variable.Name, option));
        if (isOneColumn || isInCells)
        {
            int column = header.Column(variable.Lower ?? variable.Name, option);
            return (column, column);
        }
        int[] pair = header.Columns(variable, option, wasFitted: job.Training?.IsFromTable == true);
        return (pair[0], pair[1]);
    }

    private bool HoldsIntervals(int column) =>
        ColumnContent.AreIntervals(columns.Values(column), job.Layout.DecimalMark);

    /// <summary>What a variable's single column holds.</summary>
    private VariableForm Guess(TableVariable variable, int column, Mention option)
    {
        if (HoldsIntervals(column))
        {
            return VariableForm.Interval;
        }
        if (job.Purpose != ReadPurpose.Training)
        {
            return VariableForm.Auto;
        }
        string[] values = columns.Values(column);
        if (job.Layout.DecimalMark is null && ColumnContent.MayBePairs(values))
        {
            string name = columns.Header.Names[column];
            throw new IntervalFdaException(
                $"Every cell of {Phrases.Quote(name)} is like {Phrases.Quote(values[0])}, which may be an interval " +
                $"({option.For(variable.Name, $"interval:{name}")}) or one number ({Opt.Decimal:comma}). Say which.");
        }
        bool isFactor = option == Opt.Predictor && LevelText.AreWords(values.ToHashSet());
        return isFactor ? VariableForm.Factor : VariableForm.Auto;
    }

    private Readings? FindOptional(TableVariable variable, Mention option)
    {
        try
        {
            return Find(variable, option, isOptional: true);
        }
        catch (IntervalFdaException)
        {
            // Curves can be predicted whatever is wrong with the columns that only accompany them.
            return null;
        }
    }

    private sealed record Found(int Lower, int Upper, Readings Readings);
}
