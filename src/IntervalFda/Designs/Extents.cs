using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>What a model knows of the sizes of its training data, by which it judges new data.</summary>
/// <param name="Response">That of the response.</param>
/// <param name="Predictors">In the model's order.</param>
/// <param name="StopsAtZero">Whether the response reached 0 and never passed it, as counts and rain do.</param>
internal sealed record Extents(Extent Response, Extent[] Predictors, bool StopsAtZero)
{
    /// <summary>What predictions are kept within, unless the user gives bounds.</summary>
    public (double Low, double High)? Bounds => (StopsAtZero, Response.Least) switch
    {
        (false, _) => null,
        (_, 0) => (0, double.PositiveInfinity),
        _ => (double.NegativeInfinity, 0),
    };

    /// <summary>The warning if a response goes where its predictions and bands are cut off, or else null.</summary>
    public static string? Passed(string name, (double Least, double Most) range, (double Low, double High)? bounds)
    {
        var (least, most) = range;
        double rounding = 1e-12 * Math.Max(-least, most);
        return bounds is var (low, high) && (least < low - rounding || most > high + rounding)
            ? Invariant($"'{name}' runs from {least:G6} to {most:G6}, past the bounds at which predictions and ") +
                Invariant($"bands are cut, {low} and {high}. Give others ({Opt.Bounds}).")
            : null;
    }

    public static Extents Of(IntervalData data)
    {
        var peers = data.Response.Peers();
        var response = Extent.Of(data.Response, peers);
        bool stopsAtZero = response.Least == 0 || response.Most == 0;
        return new(response, [.. data.Predictors.Select(x => Extent.Of(x, peers))], stopsAtZero);
    }

    /// <summary>For a file of version 1 or 2, which holds its training response but no extents.</summary>
    public static Extents Around(ModelFrame frame, Limits<double[,]> observed)
    {
        var (least, most) = observed.Select(frame.Response.ToOriginalScale).Range();
        return new(new(least, most), Array.ConvertAll(frame.Predictors, x => Extent.Around(x, frame.Count)), false);
    }

    public static Extents Read(FieldReader file, ModelFrame frame) =>
        new(Extent.Read(file), Array.ConvertAll(frame.Predictors, _ => Extent.Read(file)), file.Flag());

    public void Write(FieldWriter file)
    {
        Array.ForEach([Response, .. Predictors], extent => extent.Write(file));
        file.Flag(StopsAtZero);
    }
}
