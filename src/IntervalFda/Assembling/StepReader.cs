using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Assembles data again for a step forward in time, as if they had no later values.</summary>
/// <param name="raw">All the clean values.</param>
/// <param name="plan">How they were assembled as training data.</param>
/// <param name="whole">What that gave.</param>
internal sealed class StepReader(RaggedCurves raw, AssemblyPlan plan, AssembledCurves whole) : IRereadable
{
    public IReadOnlyList<int> Moments => field ??= FindMoments();

    public bool Gave(IntervalData data) =>
        data.Response == whole.Response && data.Predictors.All(whole.Predictors.Contains);

    public Round Reread(IntervalData data, TimeStep step)
    {
        // The whole table has given its warnings, and the steps would only repeat them.
        var quiet = plan with { Log = new(CancellationToken.None) };
        var training = Assembler.Assemble(Before(step.From, areTested: false), quiet);
        if (training.Response!.IsScalar && !data.Response.IsScalar)
        {
            throw new IntervalFdaException($"'{data.Response.Name}' has one value a curve up to " +
                $"{Phrases.Quote(training.Response.Ids![^1])}, and several later. Begin the steps later ({Opt.From}).");
        }
        var testing = quiet with { Purpose = ReadPurpose.Testing, Training = training.Recipe };
        var later = Assembler.Assemble(Before(step.Until, areTested: true), testing);
        int[] tested = Array.FindAll(Arrays.Indices(later.Curves.Length), i => step.Holds(Moments[later.Curves[i]]));

        IntervalData Variables(AssembledCurves table) => new(
            table.Response!, [.. data.Predictors.Select(x => table.Predictors[Array.IndexOf(whole.Predictors, x)])])
        {
            Previous = data.Previous is null ? null : table.Previous,
        };

        var rows = whole.Curves.Index().ToDictionary(row => row.Item, row => row.Index);
        int[] indices = Array.ConvertAll(tested, i => rows.GetValueOrDefault(later.Curves[i], -1));
        return new(Variables(training), Variables(later).Subset(tested), indices);
    }

    private int[] FindMoments()
    {
        var keys = raw.Keys;
        var dayIn = !keys.HasPeriods && whole.Response!.Ids is { } ids ? IdDates.Reader(ids) : null;
        int Moment(int curve)
        {
            if (keys.HasPeriods)
            {
                return keys.Calendar?.Start(keys.PeriodOf(curve)) ?? keys.PeriodOf(curve);
            }
            // A curve that was left out goes with the row before it.
            int found = Array.BinarySearch(whole.Curves, curve), row = found >= 0 ? found : Math.Max(0, ~found - 1);
            return dayIn is null ? row : dayIn(keys.Name(curve)) ?? Moment(whole.Curves[row]);
        }

        return Array.ConvertAll(Arrays.Indices(keys.Count), Moment);
    }

    /// <summary>
    /// Later curves are blank. Those to be tested are read as optional, which lays each on the training grid whatever
    /// the others are like.
    /// </summary>
    private RaggedCurves Before(int moment, bool areTested)
    {
        bool[] isKnown = [.. Moments.Select(own => own < moment)];
        var copies = raw.Predictors.Prepend(raw.Response!).Distinct()
            .ToDictionary(readings => readings, readings => readings.Of(curve => isKnown[curve], areTested));
        return raw with { Response = copies[raw.Response!], Predictors = [.. raw.Predictors.Select(x => copies[x])] };
    }
}
