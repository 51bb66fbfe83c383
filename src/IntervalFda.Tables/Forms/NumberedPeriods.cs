using System.Numerics;
using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Makes periods of ids that are whole numbers, such as years, so that a lag can count them.</summary>
internal static class NumberedPeriods
{
    /// <summary>The last column of the id is the period, and any before it name the series.</summary>
    /// <param name="raw">Curves with plain ids.</param>
    /// <param name="trainedStep">The step between the ids of the training data, if these are other data.</param>
    public static RawCurves Apply(RawCurves raw, int? trainedStep)
    {
        var plain = raw.Keys;
        // Dated curves with numbered stations lack their period, and one station is not the past of the next.
        InvalidOptionException.ThrowIf(plain.AreNumbered || plain.TimeKind == TimeKind.Date,
            $"{TableLayout.LagNeedsPeriods}");
        int[] numbers = Array.ConvertAll(Arrays.Indices(plain.Count), curve => Number(plain.Id(curve)[^1], raw.Name));
        int common = (int)numbers.Aggregate(
            BigInteger.Zero, (divisor, number) => BigInteger.GreatestCommonDivisor(divisor, number - numbers[0]));
        int step = Math.Max(1, trainedStep ?? common);
        if (common % step != 0)
        {
            throw new IntervalFdaException($"The ids of the training data went in steps of {step}, which the lag " +
                $"counts, and those of {raw.Name} go in steps of {common}. Give ids with the same step.");
        }
        var series = new LabelSet();
        var keys = new CurveKeys(plain.IdNames, series.All, calendar: null)
        {
            TimeName = plain.TimeName,
            TimeKind = plain.TimeKind,
            Numbering = (numbers[0] % step, step),
        };
        for (int curve = 0; curve < numbers.Length; curve++)
        {
            int period = (numbers[curve] - numbers[0] % step) / step;
            if (keys.Take(series.Take(plain.Id(curve)[..^1]), period) != curve)
            {
                throw new IntervalFdaException($"{raw.Name} has the id {Phrases.Quote(plain.Name(curve))} twice, so " +
                    $"a lag cannot count it. Name the column that tells them apart first ({Opt.Id:SERIES,PERIOD}).");
            }
        }
        return raw with { Keys = keys, Found = raw.Found with { IdStep = step } };
    }

    private static int Number(string id, string file)
    {
        double number = NumberText.Parse(id, DecimalMark.Point);
        InvalidOptionException.ThrowIf(!double.IsInteger(number) || Math.Abs(number) > 5e8,
            $"{file} has the id {Phrases.Quote(id)}, which is no period's number. {TableLayout.LagNeedsPeriods}");
        return (int)number;
    }
}
