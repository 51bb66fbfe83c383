using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>Where each training curve stands in its series, or without lags in its series or group.</summary>
/// <param name="HasLags">Whether the curves follow each other.</param>
/// <param name="AreGroups">Whether the names are those of groups, rather than of series.</param>
/// <param name="Names">Of each curve's series or group; empty for the one unnamed series.</param>
/// <param name="Days">The number of each curve's first day; none if they are undated.</param>
/// <param name="Order">The curves from the earliest to the latest.</param>
/// <param name="Previous">The curve of the period before each, or −1.</param>
/// <param name="Ranges">See <see cref="OwnPast.Ranges"/>.</param>
internal sealed record History(
    bool HasLags, bool AreGroups, string[] Names, int[] Days, int[] Order, int[] Previous, double[] Ranges)
{
    /// <summary>Each curve's period, where those are numbered and have no dates.</summary>
    public int[] Periods { get; init; } = [];

    /// <summary>Null where the curves have neither lags nor anything to belong to.</summary>
    public static History? Of(IntervalData data, ModelVariable response)
    {
        var curves = data.Response;
        bool hasLags = OwnPast.HasLags([curves, .. data.Predictors]);
        bool areGroups = !hasLags && curves.Groups is not null;
        string[] names = NamesOf(curves, areGroups);
        if (!hasLags && (names.Distinct().Count() == 1 || Grouping.By(names, curves.Count).IsSingles))
        {
            return null;
        }
        var times = curves.TimeOrder();
        return new(
            hasLags, areGroups, names, [.. curves.Dates?.Select(date => date.DayNumber) ?? Enumerable.Empty<int>()],
            [.. Arrays.Indices(curves.Count).OrderBy(i => times[i])], PeriodLinks.Of(curves),
            OwnPast.Ranges(data.Predictors, response))
        {
            Periods = curves is { Dates: null, Periods: { } periods } ? [.. periods] : [],
        };
    }

    public static string[] NamesOf(IntervalCurves curves, bool areGroups) =>
        [.. (areGroups ? curves.Groups : curves.Series) ?? Enumerable.Repeat("", curves.Count)];

    /// <summary>It ends where so many bytes of the file remain.</summary>
    public static History Read(FieldReader file, int curves, long end)
    {
        var (hasLags, areGroups, distinct) = (file.Flag(), file.Flag(), file.List(file.Text));
        int[] Each(int least, int most) => file.List(() => file.Int(least, most));
        string[] names = Array.ConvertAll(Each(0, distinct.Length - 1), index => distinct[index]);
        int[] days = Each(0, DateOnly.MaxValue.DayNumber), order = Each(0, curves - 1), previous = Each(-1, curves - 1);
        double[] ranges = file.Numbers(curves, hasGaps: true);
        int[] periods = file.Remaining > end ? Each(int.MinValue, int.MaxValue) : [];
        bool IsWholeOrAbsent(int[] list) => list.Length == 0 || list.Length == curves;
        file.Require(
            names.Length == curves && order.Length == curves && previous.Length == curves && IsWholeOrAbsent(days) &&
            IsWholeOrAbsent(periods), "its history");
        return new(hasLags, areGroups, names, days, order, previous, ranges) { Periods = periods };
    }

    /// <summary>A curve's first day, or else its period, or else 0.</summary>
    public int TimeOf(int curve) => Days.Length > 0 ? Days[curve] : Periods.Length > 0 ? Periods[curve] : 0;

    public void Write(FieldWriter file)
    {
        file.Flag(HasLags);
        file.Flag(AreGroups);
        file.List([.. Names.Distinct()], file.Text);
        file.List(Grouping.By(Names, Names.Length).GroupOf, file.Int);
        file.List(Days, file.Int);
        file.List(Order, file.Int);
        file.List(Previous, file.Int);
        file.Numbers(Ranges);
        if (Periods.Length > 0)
        {
            file.List(Periods, file.Int);
        }
    }
}
