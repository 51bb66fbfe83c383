using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>
/// The terms that come in families: a panel each, with a line or a dot for each level, shift or window.
/// </summary>
internal sealed class EffectFigures(IntervalModel model, TableData data)
{
    private const int MostLines = 40, MostNamedLevels = 25;

    private static readonly Ink
        Dot = new(Mark.Dot, Ink.Black, 3),
        Confidence = new(Mark.Area, Ink.Faint(Ink.OfLimit.Lower, 0.25));

    /// <summary>Okabe and Ito's, which colour-blind readers can tell apart.</summary>
    private static readonly OxyColor[] Colours = Array.ConvertAll(
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222"], OxyColor.Parse);

    public static bool Draws(Term term) => term.Level is not null || !term.Layout.VariesInTime ||
        term.Kind == TermKind.Interactions || term.Layout.Weights.Axis is TermAxis.DayOfYear or TermAxis.Points;

    public IEnumerable<Figure> Of(IEnumerable<Term> terms) =>
        from term in terms
        group term by (term.Name, term.Predictor, term.Response, term.Input) into family
        group family.ToArray() by family.First().Kind into kind
        select OfKind(kind.Key, [.. kind]);

    private static (string Title, string Meaning) Describe(TermKind kind) => kind switch
    {
        TermKind.Season => ("Seasons", "The annual cycle, and what a level or a unit of a scalar adds to it."),
        TermKind.Interactions => ("Interactions", "What a level, or a unit of a scalar, adds to a slope."),
        TermKind.Neighbours =>
            ("Neighbouring times", "The effect of a unit of x(t + s) − x(t), for each shift s in points."),
        TermKind.Past => ("Recent values",
            "The effect of a unit by which the mean of the last s departures exceeds the last one."),
        _ => ("Levels and scalars", "The effect of each level, or of a unit of a scalar."),
    };

    private Figure OfKind(TermKind kind, Term[][] families)
    {
        var (title, meaning) = Describe(kind);
        string crowd = families.Any(family => family.Length > Colours.Length && HasCurves(family[0]))
            ? $" Each grey line is a level, of up to {MostLines}: ifda coefficients names them."
            : "";
        string caption = $"{meaning} In the units of {Label.Of(model.Response)}.{crowd}" +
            CoefficientFigures.Remainder(families.Length);
        var panels = families.Take(CoefficientFigures.MostTerms)
            .Select(family => HasCurves(family[0]) ? Lines(family) : Dots(family));
        int names = families.Max(family => HasCurves(family[0]) ? 0 : Math.Min(family.Length, MostNamedLevels));
        return new($"effects-{kind.Name()}", title, caption, [.. panels])
        {
            Columns = Math.Min(2, families.Length),
            RowHeight = Math.Max(260, 90 + 17 * names),
        };
    }

    private bool HasCurves(Term term) =>
        term.Layout.Weights.Axis == TermAxis.DayOfYear || (term.Layout.VariesInTime && !model.Response.IsScalar);

    private static string Title(Term term) =>
        $"{Label.Short(term.Name ?? term.Predictor!.Name, 50)} → {Label.Of(term.Response)}";

    private Panel Lines(Term[] family)
    {
        bool isSeason = family[0].Kind == TermKind.Season;
        var across = isSeason ? new Scale("day of the year") { Padding = 0.015 } : Scale.OfTime(data, "t: ");
        var panel = new Panel(Title(family[0]), across, new("effect"));
        double[]? times = isSeason
            ? [model.Response.Grid[0]]
            : CoefficientTable.Times(model.Response, CoefficientFigures.CurvePoints);
        foreach (var (number, term) in family.Take(MostLines).Index())
        {
            var values = term.Evaluate(t: times);
            if (isSeason)
            {
                panel.Line(InkOf(number, family.Length, term.Level), values.S, values.Estimate.Flat().ToArray());
                continue;
            }
            for (int row = 0; row < values.S.Count; row++)
            {
                var ink = InkOf(number + row, Math.Max(family.Length, values.S.Count), NameOf(term, values, row));
                panel.Line(ink, values.T, values.Estimate.Row(row).ToArray());
            }
        }
        return panel.Rule(Ink.Guide, 0);
    }

    private Panel Dots(Term[] family)
    {
        var effects = (
            from term in family
            let values = term.Evaluate(t: [model.Response.Grid[0]])
            from row in Arrays.Indices(values.S.Count)
            orderby values.Estimate[row, 0]
            select (Name: NameOf(term, values, row) ?? "", Value: values.Estimate[row, 0], values.Bootstrap, Row: row))
            .ToArray();
        var levels = effects.Length > MostNamedLevels
            ? Scale.OfCount("levels, by their effect")
            : new("") { Categories = [.. effects.Select(x => Label.Short(x.Name, 20))] };
        var panel = new Panel(Title(family[0]), new("effect"), levels);
        foreach (var (place, (_, _, interval, row)) in effects.Index().Where(x => x.Item.Bootstrap is not null))
        {
            panel.Rectangle(Confidence, interval!.Low[row, 0], interval.High[row, 0], place - 0.2, place + 0.2);
        }
        panel.Dots(Dot, effects.Select((effect, place) => new DataPoint(effect.Value, place)));
        return panel.Upright(Ink.Guide, 0);
    }

    private static string? NameOf(Term term, TermValues values, int row) =>
        term.Layout.Weights.Axis == TermAxis.Points ? $"s = {Scale.Number(values.S[row], 1)}" : term.Level;

    private static Ink InkOf(int number, int count, string? name) => (name, count <= Colours.Length) switch
    {
        (null, _) => new(Mark.Line, Ink.Black, 2),
        (_, true) => new(Mark.Line, Colours[number], 1.6, Label.Short(name)),
        _ => new(Mark.Line, Ink.Faint(Ink.Black, 0.35), 1),
    };
}
