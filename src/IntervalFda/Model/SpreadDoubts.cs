using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Model;

/// <summary>Says when the spreads of a model's terms rest on too few fits, or are withheld.</summary>
internal static class SpreadDoubts
{
    /// <summary>A standard deviation of this many fits is within about 5% of the truth.</summary>
    private const int Plenty = 1000;

    public static IEnumerable<string> Of(ModelState model, double level)
    {
        int needed = Quantiles.SamplesNeeded((1 + level) / 2);
        string interval = Invariant($"a {100 * level:0.#####}% interval, which needs {needed:N0}");
        if (model.Fit.MonteCarlo is { } resampling)
        {
            string kept = Phrases.Count(resampling.Kept, "fit");
            if (resampling.Kept > 0 && resampling.Kept < needed)
            {
                yield return $"The model keeps {kept}, too few for mc_lo and mc_hi to be {interval}. " +
                    $"They are left out. Refit with more ({Opt.Resamples}, {Opt.Keep}).";
            }
            int plain = resampling.Moments.Count;
            if (plain < Spread.FewestForDeviation)
            {
                yield return $"mc_sd rests on only {Phrases.Count(plain, "resample")}. " +
                    $"Refit with more ({Opt.Resamples}).";
            }
            else if (NeedsKeptFits(model, resampling) && resampling.Kept < Math.Min(Plenty, plain))
            {
                string outcome = resampling.Kept < Spread.FewestForDeviation ? "is left out" : "is rough";
                yield return $"With these bases mc_sd comes from the kept fits alone, and the model keeps {kept}, so " +
                    $"it {outcome}. Refit with more ({Opt.Keep}).";
            }
        }
        foreach (string doubt in model.Bootstrap is { } bootstrap ? Of(bootstrap, model.Frame.IsScalar, level) : [])
        {
            yield return doubt;
        }
    }

    private static IEnumerable<string> Of(BootstrapSummary bootstrap, bool isScalar, double level)
    {
        if (bootstrap.Unshrunk is null)
        {
            return ["The intervals and tests are those that an earlier release saved. They allow for no shrinkage, " +
                "changing spread or serial dependence. Refit the model before you rely on them."];
        }
        int needed = Quantiles.SamplesNeeded(level);
        string noBand = Invariant($"A simultaneous {100 * level:0.#####}% band needs {needed:N0} replicates, so ") +
            $"band_lo and band_hi are left out. Refit with more ({Opt.Bootstrap}), or lower the level ({Opt.Level}).";
        return isScalar || bootstrap.Replicates >= needed
            ? bootstrap.TaggedWithheld
            : [.. bootstrap.TaggedWithheld, noBand];
    }

    private static bool NeedsKeptFits(ModelState model, MonteCarloSummary resampling) =>
        resampling.Moments.Offsets.Length == 1 &&
        model.Frame.Predictors.Append(model.Frame.Response).Any(variable => variable.Basis.Size > 1);
}
