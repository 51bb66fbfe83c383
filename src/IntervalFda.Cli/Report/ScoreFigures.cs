namespace IntervalFda.Cli;

/// <summary>Box plots of a measure over the splits of an evaluation, or the replications of the study.</summary>
internal static class ScoreFigures
{
    public const string SimultaneousNote =
        "Pointwise bands aim at the dashed line, and simultaneous ones lie above it.";

    public static Ink Nominal(double level) => Ink.Guide with { Label = $"Nominal {Shown.Level(level)}" };

    public static Figure?[] Of(Evaluation evaluation)
    {
        Figure? ByMethod(
            string name, string title, string meaning, Scale up, Func<Errors, double> measure, double? level = null)
        {
            MethodScores[] methods = [.. evaluation.Methods.Where(method => !double.IsNaN(measure(method.Mean.Lower)))];
            var panels = Limits.Of(side =>
                Boxes(Label.OfLimit(side), "method", ByName(methods), side, up, measure, level));
            return methods.Length == 0 ? null
                : new(name, title, $"{meaning} {Key(evaluation)}", [panels.Lower, panels.Upper]);
        }

        return
        [
            evaluation.Origins is null
                ? ByMethod("amse", "AMSE by method",
                    "The mean L² norm of a held-out curve's error; for scalars, the mean absolute error.",
                    new("AMSE") { PrefersLog = true }, errors => errors.Amse)
                : ByMethod("mae", "MAE by method", "The mean absolute error over held-out rows.",
                    new("MAE") { PrefersLog = true }, errors => errors.Mae),
            ByMethod("mse", "MSE by method", "The mean squared error over held-out points, which ranks the methods.",
                new("MSE") { PrefersLog = true }, errors => errors.Mse),
            ByMethod("coverage", "Coverage by method",
                $"The share of held-out points inside the band. {SimultaneousNote}",
                Scale.OfShare("coverage"), errors => errors.Coverage, evaluation.Level),
            ByMethod("width", "Band width by method", "At equal coverage, the narrower band is the better.",
                new("mean width") { PrefersLog = true }, errors => errors.Width),
            ByMethod("interval-score", "Interval score by method",
                "The band's width, plus a penalty for each miss. The lower score is the better.",
                new("interval score") { PrefersLog = true }, errors => errors.IntervalScore),
        ];
    }

    public static Figure[] OfStudy(IReadOnlyList<Evaluation> cases)
    {
        string key = Key(cases[0]);
        Figure Amse(int side)
        {
            var panels = cases.Select((evaluation, c) =>
                Boxes($"Case {c + 1}", "method", ByName(evaluation.Listed), side, new("AMSE"), errors => errors.Amse));
            return new($"amse-{Names.Parts[side]}", $"AMSE of the {Names.Parts[side]} limit",
                $"Each case has its own scale. {key}", [.. panels])
            { RowHeight = 270 };
        }

        // With too few resamples for their quantiles, there are no bands.
        (string, MethodScores)[] mcm = [.. cases.SelectMany((evaluation, c) =>
            evaluation.Listed.Where(method => method.Bands is not null).Select(method => ($"{c + 1}", method)))];
        if (mcm is [])
        {
            return [Amse(0), Amse(1)];
        }
        var up = Scale.OfShare("coverage");
        var coverage = Limits.Of(side =>
            Boxes(Label.OfLimit(side), "case", mcm, side, up, errors => errors.Coverage, cases[0].Level));
        return
        [
            Amse(0),
            Amse(1),
            new("coverage", "Coverage of MCM's bands", $"The share of new points inside the band. {key}",
                [coverage.Lower, coverage.Upper]),
        ];
    }

    private static (string, MethodScores)[] ByName(IEnumerable<MethodScores> methods) =>
        [.. methods.Select(method => (method.Name, method))];

    private static Panel Boxes(
        string title, string across, (string Name, MethodScores Scores)[] boxes, int side, Scale up,
        Func<Errors, double> measure, double? level = null)
    {
        var panel = new Panel(title, new(across) { Categories = Array.ConvertAll(boxes, box => box.Name) }, up);
        foreach (var (place, (_, scores)) in boxes.Index())
        {
            var values = scores.Splits.Select(split => measure(split.Limits[side]));
            panel.Box(scores.IsBaseline ? Ink.Grey : Ink.OfLimit[side], place, values);
        }
        return level is { } share ? panel.Rule(Nominal(share), share) : panel;
    }

    private static string Key(Evaluation evaluation)
    {
        string round = EvaluationText.Round(evaluation);
        return evaluation.Splits < Panel.FewestForBox ? $"A dot is one {round}."
            : $"A box has the quartiles of {Shown.Count(evaluation.Splits, round)}, and whiskers to the last value " +
                "within 1.5 box lengths.";
    }
}
