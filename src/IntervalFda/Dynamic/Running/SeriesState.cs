using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// All that a model holds of one series. A new series keeps its first readings, and is profiled afresh from them, until
/// there are enough. So its state depends on its values alone, and not on the updates that brought them.
/// </summary>
internal sealed class SeriesState
{
    private readonly DynamicFit fit;
    private List<Reading>? first;
    private SeriesRun? run;

    /// <summary>A series with no value yet. Without a profile it is new.</summary>
    public SeriesState(DynamicFit fit, Profile? profile) =>
        (this.fit, first, run) = (fit, profile is null ? [] : null, profile is null ? null : new(fit, profile));

    /// <summary>Its last value, believed or not.</summary>
    public Reading Last { get; private set; }

    public long Count { get; private set; }

    /// <summary>Null while the series is new.</summary>
    public Profile? Profile => first is null ? Run.Profile : null;

    /// <summary>Whether it has had one value throughout, for more than a day and a few steps.</summary>
    public bool IsConstant => Count > Math.Max(4, fit.Rhythm.PerDay) && HasNotMoved;

    /// <summary>Whether its last value was too wild to use.</summary>
    public bool DoubtsLast => Run.Memory.Position < Last.Position;

    public SeriesRun Run => run ??= Replay();

    private bool HasNotMoved => first?.TrueForAll(reading => reading.Limits == Last.Limits) == true;

    public static SeriesState Read(FieldReader file, DynamicFit fit)
    {
        Reading Reading() => Data.Reading.Read(file, fit.Coding.Inputs.Length);
        var state = new SeriesState(fit, profile: null) { Last = Reading(), Count = (long)file.Long() };
        state.first = file.List(Reading) is [_, ..] readings ? [.. readings] : null;
        state.run = state.first is null ? SeriesRun.Read(file, fit) : null;
        return state;
    }

    public void Write(FieldWriter file)
    {
        Last.Write(file);
        file.Long((ulong)Count);
        file.List(first ?? [], reading => reading.Write(file));
        if (first is null)
        {
            Run.Write(file);
        }
    }

    public SeriesState Clone(DynamicFit under) => new(under, profile: null)
    {
        Last = Last,
        Count = Count,
        first = first?.ToList(),
        run = first is null ? Run.Clone(under) : null,
    };

    public Verdict Add(Reading reading)
    {
        (Last, Count) = (reading, Count + 1);
        if (first is null)
        {
            return Run.Add(reading);
        }
        first.Add(reading);
        run = null;
        if (IsConstant)
        {
            // It will be profiled from the values that it takes once it moves.
            first = [reading];
        }
        else if (first.Count >= DynamicFit.Probation(fit.Rhythm))
        {
            (run, first) = (Replay(), null);
        }
        return Verdict.Ordinary;
    }

    private SeriesRun Replay()
    {
        var replayed = new SeriesRun(fit, fit.ProfileOf([.. first!]));
        first.ForEach(reading => replayed.Add(reading));
        return replayed;
    }
}
