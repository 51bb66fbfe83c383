using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// All that is learnt from the training data before the regression, by which predictors become features.
/// </summary>
internal sealed record FeatureMap(ModelVariable Response, ModelVariable[] Predictors)
{
    public const double Year = 365.25;

    public required TermKind[] Kinds { get; init; }

    /// <summary>Each predictor's lag, or 0.</summary>
    public required int[] Lags { get; init; }

    /// <summary>The predictors that are the response's own past, the latest first.</summary>
    public required int[] OwnPast { get; init; }

    /// <summary>Keys for the series' names, unless a predictor tells them apart. Several are a factor.</summary>
    public required string[] Series { get; init; }

    /// <summary>The days in a period if the model has seasons, and otherwise 0.</summary>
    public required double PeriodDays { get; init; }

    public Weekdays? Weekdays { get; init; }

    /// <summary>The scalars and factors that differ between the periods of a series.</summary>
    public int[] Changing { get; init; } = [];

    /// <summary>The change of the response's centre beyond which it has jumped.</summary>
    public double Jump { get; init; } = double.PositiveInfinity;

    /// <summary>Such a model takes a predictor's mean for its gaps, and gives a new series no level.</summary>
    public bool IsOfVersion2 { get; init; }

    public Channel[] Channels { get; init; } = [];

    public GaussianKernel? PointKernel { get; init; }

    public GaussianKernel? CurveKernel { get; init; }

    public Persistence? Persistence { get; init; }

    public int Points => Response.Grid.Count;

    public Factor[] Factors =>
    [
        .. from m in Arrays.Indices(Predictors.Length)
           where Predictors[m].Levels?.Count > 1
           select new Factor(Predictors[m].Name, m, Predictors[m].Levels!),
        .. Series.Length > 1 ? [new Factor("series", null, Series)] : Array.Empty<Factor>(),
    ];

    public Channel[] Scalars => Array.FindAll(Channels, channel => Predictors[channel.Predictor].IsScalar);

    public Channel[] Curves => Array.FindAll(Channels, channel => !Predictors[channel.Predictor].IsScalar);

    /// <summary>The curves on the response's clock: most of its times lie within theirs.</summary>
    public Channel[] Concurrent => Array.FindAll(Curves, channel =>
        Points > 1 && 2 * Response.Grid.Count(Predictors[channel.Predictor].Basis.Covers) > Points);

    /// <summary>All but the kernels and the persistence, which need features to be learnt from.</summary>
    public static FeatureMap Learn(Design design, IReadOnlyList<TermKind>? chosen, FoldPlan plan)
    {
        var (response, predictors) = design.Source;
        var frame = design.Frame;
        TermKind[] kinds = [.. (chosen ?? Enum.GetValues<TermKind>()).Append(TermKind.Intercept).Distinct().Order()];
        int[] all = Arrays.Indices(predictors.Count), lags = [.. predictors.Select(x => x.Lag?.Periods ?? 0)];
        bool IsOwnPast(int m) =>
            kinds.Contains(TermKind.Past) && predictors[m].IsPastOf(response.Name) &&
            (frame.Predictors[m].IsLog, predictors[m].IsScalar) == (frame.Response.IsLog, response.IsScalar);
        var series = Grouping.BySeries(response);
        var map = new FeatureMap(frame.Response, frame.Predictors)
        {
            Kinds = kinds,
            Lags = lags,
            OwnPast = [.. all.Where(IsOwnPast).OrderBy(m => lags[m])],
            Series = lags.Max() > 0 ? Array.ConvertAll(SeriesOf(design.Source), KeyOf) : [],
            PeriodDays = kinds.Contains(TermKind.Season) ? SeasonalPeriod(response.Dates) : 0,
            Weekdays = kinds.Contains(TermKind.Weekdays) ? Weekdays.Learn(response) : null,
            Changing = Array.FindAll(all, m => predictors[m].IsScalar && !predictors[m].IsConstantWithin(series)),
        };
        map = map with { Jump = map.JumpsIn(design)?.Limit ?? map.Jump };
        return map with { Channels = new ChannelChoice(design, map, plan, map.LastCentres(design)).All() };
    }

    public static FeatureMap Read(FieldReader file, ModelVariable response, ModelVariable[] predictors)
    {
        var map = new FeatureMap(response, predictors)
        {
            Kinds = file.List(() => (TermKind)file.Choice(Names.Terms)),
            Lags = file.List(() => file.Int(0, int.MaxValue)),
            OwnPast = file.List(() => file.Int(0, predictors.Length - 1)),
            Series = file.List(file.Text),
            PeriodDays = file.Number(),
            Channels = file.List(() => Channel.Read(file, m => predictors[m].Grid.Count, predictors.Length)),
        };
        file.Require(
            map.Kinds.Contains(TermKind.Intercept) && map.Lags.Length == predictors.Length &&
            map.Series.Distinct().Count() == map.Series.Length && map.PeriodDays is >= 0 and < Year, "its features");
        map = file.Version < 3 ? map with { IsOfVersion2 = true } : map with
        {
            Weekdays = file.Flag() ? Weekdays.Read(file) : null,
            Changing = file.List(() => file.Int(0, predictors.Length - 1)),
            Jump = file.Number(),
            IsOfVersion2 = file.Flag(),
        };
        file.Require(map.OwnPast.Length > 0 || map.Channels.All(x => x.Origin != Origin.LastResponse), "a channel");
        int ofPoints = CurveTerms.InKernels([.. map.Concurrent, .. map.Scalars]).Length;
        int ofCurves = CurveTerms.InKernels(map.Channels).Sum(map.ScoresOf);
        return map with
        {
            PointKernel = file.Flag() ? GaussianKernel.Read(file, ofPoints) : null,
            CurveKernel = file.Flag() ? GaussianKernel.Read(file, ofCurves) : null,
            Persistence = map.OwnPast.Length > 0 ? Persistence.Read(file, map) : null,
        };
    }

    /// <summary>Turns the keys of these names back into them, and leaves any other text as it is.</summary>
    public static Func<string, string> NamesOfKeys(IEnumerable<string> names)
    {
        var ofKey = names.Distinct().ToDictionary(KeyOf);
        return key => ofKey.GetValueOrDefault(key, key);
    }

    /// <summary>The largest limit, or 1 if all are 0.</summary>
    public static double Magnitude(Limits<double[,]> limits)
    {
        var (lower, upper) = limits.Select(limit => Gaps.AsZeros(limit).LargestMagnitude());
        double largest = Math.Max(lower, upper);
        return largest > 0 ? largest : 1;
    }

    public void Write(FieldWriter file)
    {
        file.List(Kinds, kind => file.Text(kind.Name()));
        file.List(Lags, file.Int);
        file.List(OwnPast, file.Int);
        file.List(Series, file.Text);
        file.Number(PeriodDays);
        file.List(Channels, channel => channel.Write(file));
        file.Optional(Weekdays, (weekdays, to) => weekdays.Write(to));
        file.List(Changing, file.Int);
        file.Number(Jump);
        file.Flag(IsOfVersion2);
        file.Optional(PointKernel, (kernel, to) => kernel.Write(to));
        file.Optional(CurveKernel, (kernel, to) => kernel.Write(to));
        Persistence?.Write(file);
    }

    public bool Changes(int? predictor) => predictor is { } m && Changing.Contains(m);

    /// <summary>Those of the training response, if the model has its past.</summary>
    public Jumps? JumpsIn(Design design) => LastCentres(design) is { } last
        ? Jumps.Find(design.Response.Observed.Part(IntervalPart.Centre), last, design.Source.Response)
        : null;

    /// <summary>How many cosine scores stand for a channel's curve. A scalar response can afford more.</summary>
    public int ScoresOf(Channel channel) => Math.Min(channel.Mean.Length, (Points == 1 ? 3 : 1) * Cosines.Smooth);

    public string NameOf(Channel channel) => NameOf(channel.Predictor, channel.Part) + channel.Origin switch
    {
        Origin.LastResponse => $" less the last {Response.Name}",
        Origin.OwnLast => " less its last value",
        _ => "",
    };

    public string NameOf(int predictor, IntervalPart part) => Predictors[predictor].IsPlain
        ? Predictors[predictor].Name
        : $"{Predictors[predictor].Name} {part.Name().Replace('_', '-')}";

    public AdditiveTerm[] Chosen(IEnumerable<AdditiveTerm> terms) =>
        [.. terms.Where(term => Kinds.Contains(term.Kind))];

    private static string KeyOf(string series) => $"#{NameKey.Of(series):x16}";

    /// <summary>None where a factor already tells the series apart.</summary>
    private static string[] SeriesOf(IntervalData data)
    {
        string[] series = [.. data.Response.Series?.Distinct() ?? []];
        bool NamesSeries(IntervalCurves factor)
        {
            string?[] labels = Designs.Factors.LabelsOf(factor);
            return labels.Distinct().Count() == series.Length &&
                labels.Zip(data.Response.Series!).Distinct().Count() == series.Length;
        }

        return series.Length > 1 && data.Predictors.Any(x => x.Levels is not null && NamesSeries(x)) ? [] : series;
    }

    /// <summary>
    /// A season needs periods under a year, and most of a year of them: harmonics of less run wild beyond it.
    /// </summary>
    private static double SeasonalPeriod(IReadOnlyList<DateOnly>? dates)
    {
        const int ShortestSpan = 300, ShortestMonth = 28, LongestMonth = 31;
        int[] days = [.. dates?.Select(date => date.DayNumber).Distinct().Order() ?? Enumerable.Empty<int>()];
        if (days.Length < 2 || days[^1] - days[0] < ShortestSpan)
        {
            return 0;
        }
        return days.Zip(days.Skip(1), (day, next) => next - day).Min() switch
        {
            >= ShortestSpan => 0,
            >= ShortestMonth and <= LongestMonth => Year / 12,
            var step => step,
        };
    }

    private double[,]? LastCentres(Design design) =>
        OwnPast is [var latest, ..] ? Gaps.LastOf(design.Predictors[latest].Observed.Part(IntervalPart.Centre)) : null;
}
