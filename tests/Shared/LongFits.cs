namespace IntervalFda.Testing;

/// <summary>The kinds of fit that a checkpoint, several devices and ranks must all serve.</summary>
internal static class LongFits
{
    /// <summary>The usual options, with each word of the kind: fast, single, crm, bootstrap or tolerance.</summary>
    public static FitOptions Of(string kind, Sample data, FitOptions usual)
    {
        bool Has(string word) => kind.Split(' ').Contains(word);
        var options = usual with
        {
            Method = Has("crm") ? Method.Crm : Method.Mcm,
            Precision = Has("single") ? Precision.Single : Precision.Double,
            Fast = Has("fast"),
            // Far more than the plain resamples that are made beside them.
            Resamples = Has("fast") ? usual.Resamples * 8 : usual.Resamples,
        };
        if (Has("tolerance"))
        {
            double reached = data.Fit(_ => options).MonteCarlo!.RelativeError;
            return options with { Resamples = 3 * options.Resamples, Tolerance = 0.8 * reached };
        }
        return Has("bootstrap") ? options with { Resamples = 300, Bootstrap = 40 } : options;
    }

    public static byte[] Bytes(IntervalModel model, Scratch scratch)
    {
        model.Save(scratch["model.ifda"], TestContext.Current.CancellationToken);
        return File.ReadAllBytes(scratch["model.ifda"]);
    }
}
