using System.Collections.ObjectModel;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables;

/// <summary>Says which columns of a table hold what, and how its cells are to be read.</summary>
/// <remarks>
/// Column names match in any letter case, with or without spaces and punctuation. A column may be given by its number
/// from 1, and must be where the table has no header.
/// </remarks>
public sealed record TableLayout
{
    /// <summary>The columns that name a curve, or with <see cref="Period"/> a series. Usually one.</summary>
    public IReadOnlyList<string> Id { get; init; } = [];

    /// <summary>
    /// The column of times, or the columns of a date from the year down. With none, a row is a scalar observation.
    /// </summary>
    public IReadOnlyList<string> Time { get; init; } = [];

    /// <summary>Cuts each dated series into curves of this length.</summary>
    public Period? Period { get; init; }

    /// <summary>Where weeks begin; on Monday if null.</summary>
    public WeekStart? WeekStart { get; init; }

    /// <summary>The column that says which curves belong together, such as their station. It may be the id.</summary>
    public string? Group { get; init; }

    /// <summary>Where a row holds one limit or variable: the columns that say which, such as TMIN or TMAX.</summary>
    public IReadOnlyList<string> NamesFrom { get; init; } = [];

    /// <summary>With <see cref="NamesFrom"/>, the columns of the values. Usually one.</summary>
    public IReadOnlyList<string> ValuesFrom { get; init; } = [];

    /// <summary>Reads each column as a row, as for a matrix that has a column for each curve.</summary>
    public bool Transpose { get; init; }

    /// <summary>The variable to predict.</summary>
    public TableVariable? Response { get; init; }

    /// <summary>The variables to predict it from.</summary>
    public IReadOnlyList<TableVariable> Predictors { get; init; } = [];

    /// <summary>For dated series, the variables that are known only as far as the response is.</summary>
    public IReadOnlyList<TableVariable> Past { get; init; } = [];

    /// <summary>
    /// Numbers and words that mark a gap, beside empty cells and NA. The word "none" accepts numbers that look like
    /// such codes as real values.
    /// </summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Marks that stand for a value, each with that value, such as T for a trace of rain and 0.</summary>
    public IReadOnlyDictionary<string, double> Replace { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>What becomes of a lower limit above its upper one; they are swapped if null.</summary>
    public CrossedLimits? Crossed { get; init; }

    /// <summary>How to read dates such as 03/04/2020; found from the table if null.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>How to read numbers such as 1,234; found from the table if null.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The encoding of text, such as "shift_jis"; if null, UTF-8 or else a guess, with a warning.</summary>
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook; if null, the first visible one that has the columns.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Curves with fewer observed points are left out. If null, a quarter of the median curve's points, or half with
    /// <see cref="Period"/>, and at least 2.
    /// </summary>
    public int? MinPoints { get; init; }

    /// <summary>Takes each row as a scalar observation even if the table looks as if it holds curves.</summary>
    public bool Scalar { get; init; }

    internal static string LagNeedsPeriods =>
        $"A lag ({Opt.Lag}) counts the periods of a dated series, or ids that are " +
        $"numbers such as years. Give the dates ({Opt.Time}) and the period ({Opt.Period}), or such ids ({Opt.Id}).";

    internal bool RefusesCodes => !Missing.Contains("none", StringComparer.OrdinalIgnoreCase);

    /// <summary>What output calls the column of times.</summary>
    internal string TimeName => Time.Count switch { 0 => "time", 1 => Time[0], _ => "date" };

    internal bool HasLags => Predictors.Any(predictor => predictor.Lag > 0);

    /// <summary>The option that named a predictor.</summary>
    internal Mention OptionOf(TableVariable predictor) =>
        Past.Any(past => past.Name == predictor.Name) ? Opt.Past : Opt.Predictor;

    /// <summary>
    /// Checks the layout, and gives the response's columns to a predictor that only repeats its name.
    /// </summary>
    internal TableLayout Resolved()
    {
        InvalidOptionException.ThrowIf(Response is null && Predictors.Count == 0,
            $"No variable is named. Give a response ({Opt.Response}) and its predictors ({Opt.Predictor}).");
        var names = new HashSet<string>();
        foreach (var predictor in Predictors)
        {
            InvalidOptionException.ThrowIf(!names.Add(predictor.Name),
                $"The predictor '{predictor.Name}' is given twice ({OptionOf(predictor)}).",
                $"Give each a name of its own.");
            InvalidOptionException.ThrowIf(predictor.Name == Response?.Name && predictor.Lag == 0,
                $"'{predictor.Name}' is both the response and a predictor.",
                $"To predict it from its past, add {Opt.Lag:1}.");
        }
        return Validated() with { Predictors = [.. Predictors.Select(Inherit)] };

        TableVariable Inherit(TableVariable predictor) => predictor.Lower is null && predictor.Name == Response?.Name
            ? Response with { Lag = predictor.Lag }
            : predictor;
    }

    /// <summary>Checks the options that hold for any table, whatever it is read for.</summary>
    internal TableLayout Validated()
    {
        InvalidOptionException.ThrowIf(Scalar && Time.Count > 0,
            $"Scalar rows ({Opt.Scalar}) have no time. Drop {Opt.Time}.");
        InvalidOptionException.ThrowIf(MinPoints < 1,
            $"A curve needs 1 point or more ({Opt.MinPoints}), not {MinPoints}.");
        InvalidOptionException.ThrowIf(Response is { Lag: not 0 }, $"Only predictors can have a lag ({Opt.Lag}).");
        InvalidOptionException.ThrowIf(Response is { Form: VariableForm.Factor },
            $"Only predictors can be factors ({Opt.Factor}).");
        InvalidOptionException.ThrowIf(Period is not null && Time.Count == 0,
            $"A period ({Opt.Period}) cuts a dated series. Name the column of dates ({Opt.Time}).");
        InvalidOptionException.ThrowIf(WeekStart is not null && Period != IntervalFda.Period.Week,
            $"Only weeks have a first day ({Opt.WeekStart}). Give {Opt.Period:week}, or leave it out.");
        InvalidOptionException.ThrowIf(NamesFrom.Count == 0 != (ValuesFrom.Count == 0),
            $"Name both the column that says what a row holds ({Opt.NamesFrom}) and that of its value",
            $"({Opt.ValuesFrom}).");
        InvalidOptionException.ThrowIf(Time.Count > 6,
            $"A date has at most six columns ({Opt.Time}), from the year to the second, not {Time.Count}.");
        foreach (var (mark, value) in Replace)
        {
            bool isValid = mark.Trim() != "" && !mark.Contains('\n') && Math.Abs(value) <= IntervalCurves.LargestValue;
            InvalidOptionException.ThrowIf(!isValid,
                $"'{mark}' cannot stand for {value} ({Opt.Replace}). Give a mark and a number, as in T=0.");
        }
        foreach (var variable in Predictors.Append(Response).OfType<TableVariable>())
        {
            variable.CheckForm();
        }
        foreach (var predictor in Predictors)
        {
            InvalidOptionException.ThrowIf(predictor.Lag is < 0 or > TableLimits.Lag,
                $"The lag of '{predictor.Name}' ({Opt.Lag}) is {predictor.Lag}. Give 0 to {TableLimits.Lag} periods.");
        }
        return this;
    }
}
