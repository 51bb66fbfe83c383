using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Chooses the curves that have all that they need, and names those that are left out.</summary>
/// <param name="raw">The curves.</param>
/// <param name="plan">What is wanted.</param>
/// <param name="succession">Says which curve follows which.</param>
/// <param name="response">The response, if the table has it.</param>
/// <param name="predictors">The predictors.</param>
internal sealed class CurveChoice(
    RaggedCurves raw, AssemblyPlan plan, Succession succession, PointCounts? response, LaggedPredictor[] predictors)
{
    private const int MostNames = 20;

    private readonly CurveKeys keys = raw.Keys;
    private readonly int longestLag = predictors.Select(predictor => predictor.Lag).DefaultIfEmpty().Max();

    /// <param name="future">For a forecast, the periods ahead, which it has already judged.</param>
    public int[] Choose(Future? future)
    {
        bool getsNextPeriod = plan.Purpose == ReadPurpose.Predicting && longestLag > 0 && future is null;
        var forecasts = getsNextPeriod ? succession.Extend() : [];
        int[] all = Array.FindAll(keys.InOrder(), x => future?.IsAhead(x) != true || future.Step(x) is not null);
        var kept = new List<int>(all.Length);
        var leftOut = new OrderedDictionary<string, List<int>>();
        for (int i = 0, place = 0; i < all.Length; i++)
        {
            int curve = all[i];
            place = i > 0 && keys.IdOf(curve) == keys.IdOf(all[i - 1]) ? place + 1 : 0;
            bool isForecast = forecasts.Contains(curve);
            if (future?.Step(curve) is not null || Lack(curve, isForecast) is not { } reason)
            {
                kept.Add(curve);
            }
            else if (place >= longestLag || isForecast || plan.TrainingNames?.Contains(keys.Name(curve)) == false)
            {
                // A series' first periods are there as predictors, and need no word unless they are new test data.
                leftOut.TryAdd(reason, []);
                leftOut[reason].Add(curve);
            }
        }
        Report([.. leftOut.Select(entry => Describe(entry.Key, entry.Value))], anyAreKept: kept.Count > 0);
        return [.. kept];
    }

    private static string TooFew(PointCounts variable) => variable.Needed == 1
        ? $"no value of '{variable.Name}'"
        : $"fewer than {variable.Needed} points ({Opt.MinPoints}) of '{variable.Name}'";

    /// <summary>Why a curve cannot be used, or null if it can.</summary>
    private string? Lack(int curve, bool isForecast)
    {
        if (plan.Purpose != ReadPurpose.Predicting && response?.Has(curve) == false)
        {
            return TooFew(response);
        }
        if (!isForecast && succession.IsClosed(curve))
        {
            return "no trading";
        }
        foreach (var predictor in predictors)
        {
            if (predictor.Counts.Has(predictor.Origin(curve)))
            {
                continue;
            }
            if (predictor.Lag > 0)
            {
                return $"{TooFew(predictor.Counts)} {Phrases.Count(predictor.Lag, "period")} earlier";
            }
            return isForecast
                ? $"no rows yet for '{predictor.Counts.Name}', which has no lag"
                : TooFew(predictor.Counts);
        }
        return null;
    }

    private string Describe(string reason, List<int> curves) =>
        $"left out {Phrases.Count(curves.Count, keys.TimeKind is null ? "observation" : "curve")} with {reason}: " +
        Phrases.List(curves.Select(keys.Name), MostNames);

    private void Report(string[] notes, bool anyAreKept)
    {
        string remedy = plan.Purpose == ReadPurpose.Testing && longestLag > 0
            ? " Begin the test data with the periods that the lag needs."
            : "";
        if (!anyAreKept)
        {
            throw new IntervalFdaException(notes.Length > 0
                ? $"{raw.Name} has nothing left to use: {string.Join("; ", notes)}.{remedy}"
                : $"{raw.Name} has no series with more than {Phrases.Count(longestLag, "period")}, which the lag " +
                    $"needs. Give longer series, a shorter period ({Opt.Period}) or a shorter lag ({Opt.Lag}).");
        }
        string code = DiagnosticCode.CurvesLeftOut.Tag();
        Array.ForEach(notes, note => plan.Log.Warn($"{code}{raw.Name}: {note}.{remedy}"));
    }
}
