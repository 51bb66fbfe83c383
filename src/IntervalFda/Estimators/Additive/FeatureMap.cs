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

    /// <summary>The names of the series, if they are a factor.</summary>
    public required string[] Series { get; init; }

    /// <summary>The days in a period if the model has seasons, and otherwise 0.</summary>
    public required double PeriodDays { get; init; }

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
    public static FeatureMap Learn(Design design, IReadOnlyList<TermKind>? chosen)
    {
        var (response, predictors) = design.Source;
        var frame = design.Frame;
        TermKind[] kinds = [.. (chosen ?? Enum.GetValues<TermKind>()).Append(TermKind.Intercept).Distinct().Order()];
        int[] all = Arrays.Indices(predictors.Count), lags = [.. predictors.Select(x => x.Lag?.Periods ?? 0)];
        bool IsOwnPast(int m) =>
            kinds.Contains(TermKind.Past) && predictors[m].IsPastOf(response.Name) &&
            (frame.Predictors[m].IsLog, predictors[m].IsScalar) == (frame.Response.IsLog, response.IsScalar);
        var channels =
            from m in all
            where predictors[m].Levels is null && !IsOwnPast(m)
            from part in Channel.Parts
            let observed = design.Predictors[m].Observed
            select Channel.Learn(m, part, observed.Part(part), Magnitude(observed));
        return new(frame.Response, frame.Predictors)
        {
            Kinds = kinds,
            Lags = lags,
            OwnPast = [.. all.Where(IsOwnPast).OrderBy(m => lags[m])],
            Series = lags.Max() > 0 ? SeriesOf(design.Source) : [],
            PeriodDays = kinds.Contains(TermKind.Season) ? SeasonalPeriod(response.Dates) : 0,
            Channels = [.. channels.OfType<Channel>()],
        };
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
        return map with
        {
            PointKernel = file.Flag() ? GaussianKernel.Read(file, map.Concurrent.Length + map.Scalars.Length) : null,
            CurveKernel = file.Flag() ? GaussianKernel.Read(file, map.Channels.Sum(map.ScoresOf)) : null,
            Persistence = map.OwnPast.Length > 0 ? Persistence.Read(file, map) : null,
        };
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
        file.Optional(PointKernel, (kernel, to) => kernel.Write(to));
        file.Optional(CurveKernel, (kernel, to) => kernel.Write(to));
        Persistence?.Write(file);
    }

    /// <summary>How many cosine scores stand for a channel's curve. A scalar response can afford more.</summary>
    public int ScoresOf(Channel channel) => Math.Min(channel.Mean.Length, (Points == 1 ? 3 : 1) * Cosines.Smooth);

    public string NameOf(Channel channel) => NameOf(channel.Predictor, channel.Part);

    public string NameOf(int predictor, IntervalPart part) => Predictors[predictor].IsPlain
        ? Predictors[predictor].Name
        : $"{Predictors[predictor].Name} {part.Name().Replace('_', '-')}";

    public AdditiveTerm[] Chosen(IEnumerable<AdditiveTerm> terms) =>
        [.. terms.Where(term => Kinds.Contains(term.Kind))];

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

        return series.Length > 1 && !data.Predictors.Any(x => x.Levels is not null && NamesSeries(x)) ? series : [];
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
}
