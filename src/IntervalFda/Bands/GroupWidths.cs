using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Without lags, a width for each series or group: its mean held-out error, times a conformal quantile.
/// </summary>
/// <param name="AreGroups">Whether the names are those of groups, rather than of series.</param>
/// <param name="Profiles">Each limit's mean error at each time.</param>
/// <param name="Scales">Each one's mean error in units of the profiles, by <see cref="NameKey"/>.</param>
/// <param name="OfKnown">The errors in units of the profile and of their own scale.</param>
/// <param name="OfNew">The errors in units of the profile alone.</param>
internal sealed record GroupWidths(
    bool AreGroups, Limits<double[]> Profiles, Dictionary<ulong, Limits<double>> Scales, Limits<Scores> OfKnown,
    Limits<Scores> OfNew)
{
    public static GroupWidths Of(History history, Limits<double[,]> errors)
    {
        var groups = Grouping.By(history.Names, history.Names.Length);
        int[] curves = Arrays.Indices(history.Names.Length);
        var profiles = errors.Select(Volatility.Profile);
        var sizes = errors.Zip(
            profiles, (limit, profile) => Array.ConvertAll(curves, i => Volatility.Size([limit], [profile], i)));
        var totals = sizes.Select(limit => Array.ConvertAll(groups.Members, members =>
        {
            double[] known = [.. members.Select(i => limit[i]).Where(double.IsFinite)];
            return (Sum: known.Sum(), Count: known.Length);
        }));

        // One more curve of the usual size steadies a small group. A new curve has no say in its own scale, so neither
        // may one that calibrates.
        Limits<double> Scale(int group) => totals.Select(limit => (limit[group].Sum + 1) / (limit[group].Count + 1));
        double Without(int side, int curve)
        {
            var (sum, count) = totals[side][groups.GroupOf[curve]];
            return (sum - sizes[side][curve] + 1) / count;
        }

        Limits<Scores> Scored(Func<int, int, double> scale) => Limits.Of(side =>
            Scores.Of(curves.SelectMany(i => Volatility.Scaled(errors[side], profiles[side], i, scale(side, i)))));
        var scales = Arrays.Indices(groups.Count)
            .ToDictionary(group => NameKey.Of(history.Names[groups.Members[group][0]]), Scale);
        return new(history.AreGroups, profiles, scales, Scored(Without), Scored((_, _) => 1));
    }

    public static GroupWidths Read(FieldReader file, int points)
    {
        var (areGroups, profiles) = (file.Flag(), Limits.Of(_ => file.Numbers(points)));
        var scales = new Dictionary<ulong, Limits<double>>();
        file.List(() => scales[file.Long()] = Limits.Of(_ => file.Number()));
        return new(areGroups, profiles, scales, Limits.Of(_ => Scores.Read(file)), Limits.Of(_ => Scores.Read(file)));
    }

    public void Write(FieldWriter file)
    {
        file.Flag(AreGroups);
        Profiles.ForEach(profile => file.Numbers(profile));
        file.List([.. Scales.Keys.Order()], key =>
        {
            file.Long(key);
            Scales[key].ForEach(file.Number);
        });
        Array.ForEach([OfKnown, OfNew], limits => limits.ForEach(scores => scores.Write(file)));
    }

    /// <summary>For each limit and new curve, the half-width in units of the profile.</summary>
    public Limits<double[]> Widths(IntervalCurves labels, double level, Action<string> warn)
    {
        string[] names = History.NamesOf(labels, AreGroups);
        var scales = names.Distinct().ToDictionary(name => name, name => Scales.GetValueOrDefault(NameKey.Of(name)));
        if (scales.Keys.Where(name => scales[name] is null).ToArray() is [_, ..] unknown)
        {
            string which = unknown is [""] ? "these curves, which name none" : $"some curves ({Phrases.List(unknown)})";
            warn($"The model does not know the {(AreGroups ? "group" : "series")} of {which}, so their bands " +
                "have the common width.");
        }
        return Limits.Of(side => Array.ConvertAll(
            names, name => scales[name] is { } scale ? OfKnown[side].At(level) * scale[side] : OfNew[side].At(level)));
    }
}
