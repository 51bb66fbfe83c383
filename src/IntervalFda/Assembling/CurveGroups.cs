using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Finds the one group of each curve.</summary>
internal static class CurveGroups
{
    /// <summary>
    /// Training curves must each have one. Any other curve that lacks one, as a forecast does, has that of the curve
    /// before it in its series, or else is a group by itself.
    /// </summary>
    public static string[] Of(Observations group, CurveKeys keys, int[] curves, bool areRequired)
    {
        string?[] all = new string?[keys.Count];
        int before = -1;
        foreach (int curve in keys.InOrder())
        {
            bool inherits = !areRequired && before >= 0 && keys.IdOf(before) == keys.IdOf(curve);
            all[curve] = Own(group, keys, curve, areRequired) ?? (inherits ? all[before] : null);
            before = curve;
        }
        return Array.ConvertAll(curves, curve => all[curve] ?? (areRequired ? throw Absent(curve) : keys.Name(curve)));

        IntervalFdaException Absent(int curve) => new($"{group.Place(group.Points.Of(curve)[0], 0)}: " +
            $"{Phrases.Quote(keys.Name(curve))} has no group ({Opt.Group}). Fill it in, or remove its rows.");
    }

    private static string? Own(Observations group, CurveKeys keys, int curve, bool mustBeOne)
    {
        string? found = null;
        foreach (int point in group.Points.Of(curve))
        {
            string? level = group.Level(group.Lower[point]);
            found ??= level;
            if (mustBeOne && level is not null && level != found)
            {
                throw new IntervalFdaException($"{group.Place(point, 0)}: the group ({Opt.Group}) changes from " +
                    $"{Phrases.Quote(found!)} to {Phrases.Quote(level)} within the curve " +
                    $"{Phrases.Quote(keys.Name(curve))}. Name a column that has one value a curve.");
            }
        }
        return found;
    }
}
