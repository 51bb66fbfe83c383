using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Inference;

/// <summary>What a test or an interval takes as independent.</summary>
/// <param name="Grouping">The curves of each unit.</param>
/// <param name="Name">How many there are, and of what.</param>
/// <param name="Objection">Why no inference holds on them, with the remedy; null if it does.</param>
internal sealed record Units(Grouping Grouping, string Name, string? Objection = null)
{
    /// <summary>The share of a variance that lies between neighbouring blocks, and has to be added back.</summary>
    public double Missed { get; init; }
}

/// <summary>
/// Chooses the units of each test and interval: the groups or else the curves, joined into blocks where both the
/// errors and the term's regressor follow each other, or are shared by the series of a date.
/// </summary>
internal sealed class SamplingUnits
{
    /// <summary>With fewer units, not even agreement of all their signs is significant at 5%.</summary>
    private const int FewestUnits = 6;

    /// <summary>The share of a variance that blocks should miss, and the most if data are short.</summary>
    private const double UsualMissed = 0.1, MostMissed = 0.2;

    private const string SharedTrend = "the response has a trend in time that the model lacks, and any predictor " +
        "with a trend would seem significant. Add a column of the time as a predictor, or model the changes.";

    private readonly Design design;
    private readonly TestEquation[] equations;
    private readonly int[] seriesPredictors;
    private readonly Strands bySeries;
    private readonly Strands? byDate;
    private readonly Memo memo = new();

    public SamplingUnits(Design design, TestEquation[] equations)
    {
        (this.design, this.equations) = (design, equations);
        seriesPredictors = design.Groups.IsSingles ? design.Source.PredictorsOfSeries() : [];
        bySeries = Strands.BySeries(Response, design.Groups);
        byDate = Response.IsDated() && design.Groups.IsSingles ? Strands.ByDate(Response) : null;
    }

    private IntervalCurves Response => design.Source.Response;

    /// <summary>The order of undated curves, or of groups, is seldom one of time, so it takes more evidence.</summary>
    private double Evident => byDate is null ? 3 : 2.5;

    public Units For(Hypothesis hypothesis) => Coarsest(
        from equation in equations.Where(hypothesis.Concerns)
        from block in equation.Blocks.Where(hypothesis.Concerns)
        select memo.Once((equation, block), () => Of(equation, block)));

    /// <summary>Those of a term's interval. An intercept is of no hypothesis.</summary>
    public Units For(TermLayout term)
    {
        var own = Array.FindAll(equations, equation => equation.Response == term.Response);
        return term.Test is { } hypothesis
            ? For(hypothesis)
            : Coarsest((own.Length > 0 ? own : equations).Select(x => memo.Once(x, () => Of(x, block: null))));
    }

    private Units Coarsest(IEnumerable<Units> choices) =>
        choices.MinBy(units => (units.Objection is null, units.Grouping.Count, -units.Missed)) ?? Blocks(bySeries, 1);

    /// <summary>With no block, those of the intercept.</summary>
    private Units Of(TestEquation equation, TestBlock? block)
    {
        if (block?.Predictor is { } m ? seriesPredictors.Contains(m) : seriesPredictors.Length > 0)
        {
            return Blocks(bySeries, bySeries.Length);
        }
        var errors = memo.Once((equation, nameof(Errors)), () => Errors.Of(equation));
        if (errors.Residuals.SquaredNorm() == 0)
        {
            return Blocks(bySeries, 1);
        }
        Matrix regressor = block is null ? equation.Constant : NestedRegression.Standardised(equation, block);
        if (HasUnitRoot(equation) && (block is null || Wanders(regressor)))
        {
            return Blocks(bySeries, 1) with
            {
                Objection = "the response wanders like a random walk, and slopes on levels that wander are biased. " +
                    "Model the changes of such series.",
            };
        }
        var strands = SharesDates(errors.Residuals, regressor) ? byDate! : bySeries;
        var dependence = memo.Once(
            (equation, strands), () => new SerialDependence(strands, errors.Span, errors.Residuals));
        var units = Blocks(strands, dependence, regressor);
        bool isBiased = units.Objection is null && byDate is not null && memo.Once(
            (equation, nameof(MissingTrend)),
            () => new MissingTrend(equation, byDate, errors.Span, errors.Residuals)).Biases(block);
        return isBiased ? units with { Objection = SharedTrend } : units;
    }

    private Units Blocks(Strands strands, SerialDependence dependence, Matrix regressor)
    {
        bool isEvident = Math.Abs(dependence.Evidence) > Evident;
        double memory = isEvident || byDate is not null ? dependence.Memory(regressor) : 0;
        int LengthAt(double missed) => (int)Math.Clamp(Math.Ceiling(memory / missed), 1, strands.Length);
        int length = LengthAt(UsualMissed), shortest = isEvident ? LengthAt(MostMissed) : 1;
        while (length > shortest && strands.CountBlocks(length) < FewestUnits)
        {
            length--;
        }
        var units = Blocks(strands, length);
        if (units.Objection is null || shortest == 1)
        {
            bool areWhole = units.Grouping.Count == strands.Count;
            return units with { Missed = areWhole ? 0 : Math.Min(MostMissed, memory / length) };
        }
        string shuffle = byDate is null ? " If the rows are only sorted, shuffle them." : "";
        return units with
        {
            Objection = "the residuals are serially correlated for so long that the data hold fewer than " +
                $"{FewestUnits} independent stretches, and unrelated series would seem significant. Model the " +
                $"changes of the series, or give longer ones.{shuffle}",
        };
    }

    private Units Blocks(Strands strands, int length) => memo.Once((strands, length), () =>
    {
        var blocks = strands.Blocks(length);
        string cell = strands == byDate ? "date" : design.Groups.IsSingles && Response.IsScalar ? "observation"
            : design.Groups.Noun;
        string name = length == 1 ? Phrases.Count(blocks.Count, cell)
            : blocks.Count == strands.Count ? Invariant($"{blocks.Count:N0} series")
            : $"{Phrases.Count(blocks.Count, "block")} of {cell}s";
        return new Units(blocks, name, blocks.Count >= FewestUnits
            ? null
            : $"they rest on {name}, and need at least {FewestUnits}.");
    });

    /// <summary>Whether the curves of a date are so alike, in both, that taking them apart would matter.</summary>
    private bool SharesDates(Matrix residuals, Matrix regressor)
    {
        if (byDate is null || byDate.Cells.IsSingles || regressor.SquaredNorm() == 0)
        {
            return false;
        }
        double others = byDate.Cells.Members.Sum(curves => curves.Length * (curves.Length - 1.0)) / design.Count;
        double Correlation(Matrix rows) => (byDate.Cells.Sums(rows).SquaredNorm() / rows.SquaredNorm() - 1) / others;
        double evidence = Correlation(residuals) * Math.Sqrt(design.Count * others / 2 * residuals.Dimensions());
        return evidence > Evident && others * Correlation(residuals) * Correlation(regressor) > UsualMissed;
    }

    private bool HasUnitRoot(TestEquation equation) => equation.Blocks.Any(block =>
        block.Predictor is { } m && design.Source.Predictors[m].IsPastOf(Response.Name) &&
        (block.Input == IntervalPart.HalfRange) == (equation.Response == IntervalPart.HalfRange) &&
        Wanders(NestedRegression.Standardised(equation, block)));

    /// <summary>By Dickey and Fuller's 1% point of T(ρ − 1), which says little of a very short series.</summary>
    private bool Wanders(Matrix regressor) =>
        bySeries.Autocorrelation(regressor)(1) > Math.Max(0.7, 1 - 20.7 / bySeries.Length);

    /// <summary>The residuals of a whole equation, which are 0 if they are only rounding, and its span.</summary>
    private sealed record Errors(Matrix Span, Matrix Residuals)
    {
        public static Errors Of(TestEquation equation)
        {
            var whole = new NestedRegression(equation, new());
            Matrix residuals = whole.Residuals.Beyond(whole.Added);
            return new(whole.Kept.Append(whole.Added), residuals * (whole.IsRounding(residuals) ? 0 : 1));
        }
    }
}
