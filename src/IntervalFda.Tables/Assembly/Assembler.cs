using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>
/// Chooses the curves that have all that they need, moves predictors by their lags and builds the variables.
/// </summary>
internal sealed class Assembler
{
    private const int MostNames = 20;

    private readonly RawCurves raw;
    private readonly ReadJob job;
    private readonly CurveKeys keys;
    private readonly Succession succession;
    private readonly PointCounts? response;
    private readonly PointCounts[] predictors;
    private readonly int[] lags;

    /// <summary>The names of the training curves, when these are test data cut into periods.</summary>
    private readonly HashSet<string>? trainingNames;

    /// <param name="raw">The clean points.</param>
    /// <param name="job">The reading.</param>
    /// <param name="training">The training data, when these are test data.</param>
    public Assembler(RawCurves raw, ReadJob job, TableData? training)
    {
        trainingNames = training?.Keys.Calendar is null ? null : training.Response?.Ids?.ToHashSet();
        (this.raw, this.job, keys) = (raw, job, raw.Keys);
        var layout = job.Layout;
        lags = Array.ConvertAll([.. layout.Predictors], predictor => predictor.Lag);
        response = raw.Response is null
            ? null
            : new(layout.Response!.Name, raw.Response, job.Training?.Response, keys, layout);
        predictors = Array.ConvertAll(Arrays.Indices(lags.Length), m =>
            new PointCounts(layout.Predictors[m].Name, raw.Predictors[m], job.Training?.Predictors[m], keys, layout));
        succession = new(keys, response is null ? predictors : [response, .. predictors], job.Training);
    }

    public TableData Assemble()
    {
        bool hasLags = job.Layout.HasLags;
        int[] curves = Choose();
        var ids = new CurveNames(keys, curves);
        WarnOfTrainingCurves(ids);
        int[]? periods = hasLags ? Array.ConvertAll(curves, keys.PeriodOf) : null;
        // With lags every period counts towards the grid, so that the last can serve as a predictor too.
        int[] counted = hasLags ? Arrays.Indices(keys.Count) : curves;
        var responseGrid = response is null ? null : new Gridder(response, counted, job.Log);
        var grids = Array.ConvertAll(predictors, predictor => new Gridder(predictor, counted, job.Log));

        IntervalCurves Build(PointCounts variable, Gridder grid, int lag)
        {
            job.Log.StopIfCancelled();
            var limits = grid.Lay(Array.ConvertAll(curves, curve => succession.Before(curve, lag)));
            return new(variable.Name, grid.Grid, limits, variable.IsScalar) { Ids = ids, Periods = periods };
        }

        bool hasResponse = response is not null && Array.Exists(curves, response.Has);
        return new(keys, curves)
        {
            Response = hasResponse ? Build(response!, responseGrid!, 0) : null,
            Previous = hasResponse && hasLags ? Build(response!, responseGrid!, 1) : null,
            Predictors = Array.ConvertAll(Arrays.Indices(lags.Length), m => Build(predictors[m], grids[m], lags[m])),
            Warnings = job.Log.Warnings,
            Metadata = Describe(responseGrid, grids),
        };
    }

    private IReadOnlyDictionary<string, string> Describe(Gridder? responseGrid, Gridder[] grids) =>
        TrainingSchema.Describe(
            job.Layout,
            raw.Found with { Weekdays = succession.Weekdays },
            responseGrid is null ? null : Describe(job.Layout.Response!, responseGrid),
            [.. job.Layout.Predictors.Zip(grids, Describe)]);

    private TrainedVariable Describe(TableVariable asked, Gridder grid)
    {
        var (counts, readings) = (grid.Variable, grid.Variable.Readings);
        if (raw.Found.IsFromMatrices)
        {
            asked = asked with { Lower = null, Upper = null };
        }
        else if (readings.IsPlain)
        {
            asked = asked with { Lower = asked.Lower ?? asked.Name };
        }
        return new(asked.Name, counts.IsScalar, grid.Grid)
        {
            Asked = asked,
            Labels = readings.Labels ?? [],
            IsInterpolated = grid.Interpolates,
            Range = readings.Range,
            // Without periods, new curves may well be on a coarser grid.
            MinPoints = job.Layout is { Period: null, MinPoints: null } ? null : counts.Needed,
        };
    }

    private int[] Choose()
    {
        var forecasts = job.Purpose == ReadPurpose.Predicting && job.Layout.HasLags ? succession.Extend() : [];
        int longestLag = lags.Length == 0 ? 0 : lags.Max(), place = 0;
        int[] all = keys.InOrder();
        var kept = new List<int>(all.Length);
        var leftOut = new OrderedDictionary<string, List<int>>();
        for (int i = 0; i < all.Length; i++)
        {
            place = i > 0 && keys.IdOf(all[i]) == keys.IdOf(all[i - 1]) ? place + 1 : 0;
            if (Lack(all[i], forecasts.Contains(all[i])) is not { } reason)
            {
                kept.Add(all[i]);
            }
            else if (place >= longestLag || forecasts.Contains(all[i]) ||
                trainingNames?.Contains(keys.Name(all[i])) == false)
            {
                // A series' first periods are there as predictors, and need no word unless they are new test data.
                leftOut.TryAdd(reason, []);
                leftOut[reason].Add(all[i]);
            }
        }
        string[] notes = [.. leftOut.Select(entry => Describe(entry.Key, entry.Value))];
        string remedy = job.Purpose == ReadPurpose.Testing && longestLag > 0
            ? " Begin the test data with the periods that the lag needs."
            : "";
        if (kept.Count == 0)
        {
            throw new IntervalFdaException(notes.Length > 0
                ? $"{raw.Name} has nothing left to use: {string.Join("; ", notes)}.{remedy}"
                : $"{raw.Name} has no series with more than {Wording.Count(longestLag, "period")}, which the lag " +
                    "needs. Give longer series, a shorter period (--period) or a shorter lag (--lag).");
        }
        Array.ForEach(notes, note => job.Log.Warn($"{raw.Name}: {note}.{remedy}"));
        return [.. kept];
    }

    private void WarnOfTrainingCurves(IReadOnlyList<string> names)
    {
        if (trainingNames?.Intersect(names).ToArray() is [_, ..] both)
        {
            job.Log.Warn($"{raw.Name} has {Wording.Count(both.Length, "curve")} of the training data, which " +
                $"flatter every method: {Wording.List(both, MostNames)}. Test on later periods.");
        }
    }

    /// <summary>Why a curve cannot be used, or null if it can.</summary>
    private string? Lack(int curve, bool isForecast)
    {
        if (job.Purpose != ReadPurpose.Predicting && response?.Has(curve) == false)
        {
            return TooFew(response);
        }
        if (!isForecast && succession.IsClosed(curve))
        {
            return "no trading";
        }
        for (int m = 0; m < predictors.Length; m++)
        {
            if (!predictors[m].Has(succession.Before(curve, lags[m])))
            {
                return lags[m] > 0 ? $"{TooFew(predictors[m])} {Wording.Count(lags[m], "period")} earlier"
                    : isForecast ? $"no rows yet for '{predictors[m].Name}', which has no lag"
                    : TooFew(predictors[m]);
            }
        }
        return null;
    }

    private static string TooFew(PointCounts variable) => variable.Needed == 1
        ? $"no value of '{variable.Name}'"
        : $"fewer than {variable.Needed} points (--min-points) of '{variable.Name}'";

    private string Describe(string reason, List<int> curves) =>
        $"left out {Wording.Count(curves.Count, keys.TimeKind is null ? "observation" : "curve")} with {reason}: " +
        Wording.List(curves.Select(keys.Name), MostNames);
}
