namespace IntervalFda.Cli;

/// <summary>Whether any method does better than the best baseline, for people.</summary>
internal static class SkillText
{
    /// <summary>Below this a skill's digits tell nothing.</summary>
    private const double Hopeless = -10;

    public static string Caption(Evaluation evaluation)
    {
        var (noun, areSerial, count) = evaluation.Units;
        string interval = count < Skill.FewestUnits
            ? $"An interval needs {Shown.Count(Skill.FewestUnits, $"tested {noun}")}, and this test has {count}."
            : $"Intervals are paired by {noun}{(areSerial ? ", and allow for serial dependence" : "")}.";
        return $"Skill is the share of MSE saved over the best baseline, '{evaluation.Baseline.Name}'. {interval}";
    }

    public static TextTable Table(Evaluation evaluation)
    {
        var baseline = evaluation.Baseline;
        bool isSplit = evaluation.Splits > 1;
        string wins = isSplit ? $"{EvaluationText.Round(evaluation)}s won" : "";
        string[] header = ["method", "MAE", "MSE", "skill", $"{Shown.Level(Skill.Confidence)} interval", wins];
        string[] Against(MethodScores method) => method == baseline ? ["", "", ""] :
        [
            Signed(method.Skill.Value),
            Interval(method.Skill),
            isSplit ? $"{Shown.Count(method.SplitsWon(baseline))} of {Shown.Count(evaluation.Splits)}" : "",
        ];
        string[] Row(MethodScores method) =>
            [method.Name, Shown.Number(method.Mean.Mae), Shown.Number(method.Mean.Mse), .. Against(method)];
        return [header, .. evaluation.Methods.Select(Row)];
    }

    public static string Verdict(Evaluation evaluation)
    {
        var best = evaluation.Methods.First(method => !method.IsBaseline);
        string baseline = $"the baseline '{evaluation.Baseline.Name}' ({Meaning(evaluation)})";
        string gain = Shown.Percent(best.Skill.Value);
        if (!(best.Skill.Value > 0))
        {
            return $"No method beats {baseline}.";
        }
        return best.Skill.Low switch
        {
            > 0 => $"{best.Name} beats {baseline} by {gain}.",
            double.NaN => $"{best.Name} is {gain} ahead of {baseline}, on too few data to rule out chance.",
            _ when evaluation.Methods.FirstOrDefault(method => method.Skill.Low > 0) is { } steady =>
                $"{steady.Name} beats {baseline} by {Shown.Percent(steady.Skill.Value)}. " +
                $"The {gain} of {best.Name} may be chance.",
            _ => $"No method clearly beats {baseline}: the {gain} of {best.Name} may be chance.",
        };
    }

    private static string Meaning(Evaluation evaluation) => evaluation.Baseline.Name switch
    {
        Baselines.Previous => "the previous period repeated",
        Baselines.Last => "the last observed limits",
        Baselines.Day => "the same time of the latest known day",
        Baselines.Year => "the same time a year before",
        Baselines.Seasonal when evaluation.Origins is not null => "the mean for the season",
        Baselines.Mean when evaluation.Origins is not null => "the mean so far",
        Baselines.Week => "the same time a week before",
        Baselines.Seasonal => "the annual cycle",
        _ => "the training mean",
    };

    private static string Interval(Skill skill) =>
        skill.High > Hopeless ? $"{Signed(skill.Low)} to {Signed(skill.High)}" : "";

    private static string Signed(double share) => share switch
    {
        <= Hopeless => $"< {Shown.Level(Hopeless)}",
        > 0 => "+" + Shown.Percent(share),
        _ => Shown.Percent(share),
    };
}
