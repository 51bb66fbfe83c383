using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>A model's terms: a heat map for each that has two times, and a curve for each that has one.</summary>
internal sealed class CoefficientFigures(IntervalModel model, TableData data)
{
    public const int MostTerms = 24, CurvePoints = 160;

    private const double Level = BandFlags.UsualLevel;
    private const int StippleSide = 18;

    private static readonly string Percent = Shown.Level(Level);

    private static readonly Ink
        Estimate = new(Mark.Line, Ink.Black, 2, "Estimate"),
        Stipple = new(Mark.Dot, Ink.Black, 1, $"The {Percent} confidence interval excludes 0"),
        BandStipple = new(Mark.Dot, Ink.Black, 2.2, "So does the simultaneous band"),
        Unshrunk = new(Mark.Line, Ink.OfLimit.Lower, 1.3, "Unshrunk estimate"),
        Simultaneous = new(Mark.Area, Ink.Faint(Ink.OfLimit.Lower, 0.12), Label: $"Simultaneous {Percent} band"),
        Confidence = new(Mark.Area, Ink.Faint(Ink.OfLimit.Lower, 0.25), Label: $"{Percent} confidence interval"),
        Resamples = new(Mark.Dashes, Ink.OfLimit.Upper, 1.3, $"Middle {Percent} of the Monte Carlo fits");

    private bool HasIntervals => model.Bootstrap?.HasIntervals == true;

    private string Pointwise =>
        (HasIntervals ? " A confidence interval holds at one point, and a simultaneous band at all at once." : "") +
        string.Concat(SpreadDoubts.Of(model.State, Level).Select(doubt => $" {doubt}"));

    public Figure?[] All()
    {
        // A predictor's terms stand together, and how many times a term has decides how it is drawn.
        var isEffect = model.Slopes.Where(slope => !IsOfPlainNumbers(slope)).ToLookup(EffectFigures.Draws);
        var slopes = isEffect[false].OrderBy(PredictorIndex).ToLookup(CountTimes);
        return
        [
            Surfaces([.. slopes[2]]),
            Curves("slopes", "Coefficient curves", [.. slopes[1]]),
            .. new EffectFigures(model, data).Of(isEffect[true]),
            model.Response.IsScalar ? null : Curves("intercepts", "Intercept curves", [.. model.Intercepts]),
        ];
    }

    /// <summary>Plain numbers, and constant widths, have no half-range that could act or be acted on.</summary>
    private static bool IsOfPlainNumbers(Term slope) =>
        (slope.Input == IntervalPart.HalfRange || slope.Response == IntervalPart.HalfRange) && slope.IsZero;

    public static string Remainder(int panels) => panels <= MostTerms ? ""
        : $" These are the first {MostTerms} of {panels}: ifda coefficients writes them all.";

    /// <summary>A heat map's times: even, and enough of them to follow the basis.</summary>
    private static double[]? Times(ModelVariable variable) =>
        CoefficientTable.Times(variable, Math.Clamp(4 * variable.Basis.Size, 60, 120));

    /// <summary>A basis is least sure at its ends, and one wild corner would leave the rest of the map blank.</summary>
    private static double Reach(double[,] values)
    {
        double[] sizes = [.. values.Cast<double>().Select(Math.Abs).Order()];
        double[] choices = [Descriptive.Quantile(sizes, 0.99), sizes[^1], 1];
        return choices.First(reach => reach > 0);
    }

    private Figure? Curves(string name, string title, Term[] terms)
    {
        if (terms.Length == 0)
        {
            return null;
        }
        string meaning = terms[0].Predictor switch
        {
            null when terms[0].Name is null => "with every predictor at 0",
            null => "with every predictor at its usual value",
            { IsScalar: false } when terms[0].Kind == TermKind.Surfaces =>
                "for a unit of a predictor over a unit of time",
            _ => "for a unit of a predictor",
        };
        string spread = model.MonteCarlo is not { Kept: > 1 } ? ""
            : " The spread of the Monte Carlo fits is variation inside the intervals, and no test of significance.";
        string caption = $"In the units of {Label.Of(model.Response)}, {meaning}.{Pointwise}{spread}" +
            Remainder(terms.Length);
        return new(name, title, caption, [.. terms.Take(MostTerms).Select(Curve)]);
    }

    private Figure? Surfaces(Term[] terms)
    {
        if (terms.Length == 0)
        {
            return null;
        }
        Panel Draw(Term term)
        {
            var surface = term.Evaluate(Times(term.Predictor!), Times(model.Response));
            var panel = new Panel(
                Title(term), Scale.OfTime(data, "s: predictor's ", 0), Scale.OfTime(data, "t: response's ", 0));
            panel.HeatMap(surface.S, surface.T, surface.Estimate, Reach(surface.Estimate));
            return HasIntervals ? Stippled(panel, term) : panel;
        }

        string caption = $"β(s, t) is the effect of a predictor at time s on {Label.Of(model.Response)} at time t. " +
            "Red is positive, white zero and blue negative. Each panel has its own scale, which ends at the 99th " +
            $"percentile of |β|.{Pointwise}{Remainder(terms.Length)}";
        return new("surfaces", "Coefficient surfaces", caption, [.. terms.Take(MostTerms).Select(Draw)])
        {
            Columns = Math.Min(terms.Length, 2),
            RowHeight = terms.Length == 1 ? 460 : 370,
        };
    }

    private Panel Stippled(Panel panel, Term term)
    {
        static double[] Middles(ModelVariable variable) => Array.ConvertAll(Arrays.Indices(StippleSide), n =>
            double.Lerp(variable.Grid[0], variable.Grid[^1], (n + 0.5) / StippleSide));
        var values = term.Evaluate(Middles(term.Predictor!), Middles(model.Response), Level);
        IEnumerable<DataPoint> Significant(Spread interval) =>
            from i in Arrays.Indices(StippleSide)
            from j in Arrays.Indices(StippleSide)
            where interval.ExcludesZero(i, j)
            select new DataPoint(values.S[i], values.T[j]);
        return panel.Dots(Stipple, Significant(values.Bootstrap!)).Dots(BandStipple, Significant(values.Simultaneous!));
    }

    private Panel Curve(Term term)
    {
        var values = term.Evaluate(
            CoefficientTable.Times(term.Predictor, CurvePoints),
            CoefficientTable.Times(model.Response, CurvePoints),
            Level);
        var (times, letter) = model.Response.IsScalar ? (values.S, "s") : (values.T, "t");
        var up = new Scale(term.Predictor is null ? "intercept" : $"β({letter})");
        var panel = new Panel(Title(term), Scale.OfTime(data, $"{letter}: "), up);
        if (values is { Bootstrap: { } pointwise, Simultaneous: { } band })
        {
            panel.Band(Simultaneous, times, band.Low.Flat().ToArray(), band.High.Flat().ToArray());
            panel.Band(Confidence, times, pointwise.Low.Flat().ToArray(), pointwise.High.Flat().ToArray());
        }
        if (values.IsShrunk())
        {
            panel.Line(Unshrunk, times, values.Unshrunk!.Flat().ToArray());
        }
        if (model.MonteCarlo is { Kept: > 1 } && values.MonteCarlo is { } fits)
        {
            panel.Line(Resamples, times, fits.Low.Flat().ToArray()).Line(Resamples, times, fits.High.Flat().ToArray());
        }
        var ink = panel.Inks.Count > 0 ? Estimate : Estimate with { Label = null };
        panel.Line(ink, times, values.Estimate.Flat().ToArray());
        return term.Predictor is null ? panel : panel.Rule(Ink.Guide, 0);
    }

    private int PredictorIndex(Term term) => model.Predictors.TakeWhile(x => x != term.Predictor).Count();

    /// <summary>How many of s and t a slope has.</summary>
    private int CountTimes(Term slope) =>
        (slope.Layout.Weights.Axis == TermAxis.None ? 0 : 1) + (model.Response.IsScalar ? 0 : 1);

    private string Title(Term term)
    {
        if (term.Name is { } words)
        {
            return $"{Label.Short(words, 40)} → {Label.Of(term.Response)}";
        }
        if (term is not { Predictor: { } predictor, Input: { } input })
        {
            return $"Intercept of the {Label.Of(term.Response)}";
        }
        string name = Label.Of(predictor) + Label.Lag(data, PredictorIndex(term));
        // A title says only what tells the predictor's terms apart.
        Term[] siblings = [.. model.Slopes.Where(slope => slope.Predictor == predictor)];
        if (siblings.Length == 1)
        {
            return name;
        }
        bool isInputShared = siblings.Count(slope => slope.Input == input) > 1;
        return isInputShared ? $"{name}: {Label.Of(input)} → {Label.Of(term.Response)}" : $"{name}: {Label.Of(input)}";
    }
}
