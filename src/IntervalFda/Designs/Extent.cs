using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>How far a variable's training values reached, on the original scale.</summary>
/// <param name="Least">The lowest value.</param>
/// <param name="Most">The highest value.</param>
/// <param name="Faintest">The smallest peak of a curve, or 0 if a peak may well be near 0.</param>
/// <param name="Typical">The median of the peaks that are not 0, in the series where that is least.</param>
internal sealed record Extent(double Least, double Most, double Faintest = 0, double Typical = 0)
{
    /// <summary>A thousandfold slip passes this even from a thirtieth of the largest value.</summary>
    private const double Far = 30;

    /// <summary>Fewer faint curves than this may just be a dry spell.</summary>
    private const int FewestFaint = 20;

    public bool Varies => Least < Most;

    private double Largest => Math.Max(-Least, Most);

    public static Extent Of(IntervalCurves curves, Grouping peers)
    {
        var (least, most) = curves.Values.Range();
        double[] peaks = curves.Peaks();
        double typical = peers.Members.Select(set => set.Select(i => peaks[i]).Where(peak => peak > 0).Median())
            .Where(double.IsFinite).DefaultIfEmpty().Min();
        bool keepsFromZero = least * most > 0 || (!curves.IsScalar && Far * peaks.Min() > peaks.Max());
        return new(least, most, keepsFromZero ? peaks.Min() : 0, typical);
    }

    /// <summary>Three standard deviations around a predictor's mean curves, for a file that holds no extents.</summary>
    public static Extent Around(ModelVariable predictor, int curves)
    {
        if (predictor.Levels is not null || predictor.IsConstant)
        {
            return new(0, 0);
        }
        // The centred blocks of both limits have a norm of 1, and a curve of ones shows what that is in the unit.
        var ones = Arrays.Create(1, predictor.Grid.Count, (_, _) => 1);
        double norm = ones.Times(predictor.Smoother.Projection).Times(predictor.ToBlock).SquaredNorm();
        double reach = 3 / Math.Sqrt(2 * curves * norm);
        double Original(double value) => predictor.IsLog ? Math.Exp(value) : value;
        double least = Original(predictor.Means.Lower.Min() - reach);
        return new(least, Original(predictor.Means.Upper.Max() + reach), Faintest: Math.Max(0, least));
    }

    public static Extent Read(FieldReader file) => new(file.Number(), file.Number(), file.Number(), file.Number());

    public void Write(FieldWriter file) => Array.ForEach([Least, Most, Faintest, Typical], file.Number);

    /// <summary>Refuses new curves if one of those that count is far larger than any in training.</summary>
    public void RefuseLarge(IntervalCurves curves, Predicate<int> counts)
    {
        double[] peaks = curves.Peaks();
        var large = Arrays.Indices(curves.Count).Where(i => counts(i) && Largest > 0 && peaks[i] > Far * Largest);
        Refuse(curves, [.. large], peaks, "large");
    }

    /// <summary>Refuses new curves that are far smaller than those in training.</summary>
    /// <param name="curves">The new curves.</param>
    /// <param name="points">The size of the training grid. A curve needs half as many values to count.</param>
    public void RefuseSmall(IntervalCurves curves, int points)
    {
        double[] peaks = curves.Peaks();
        int Observed(int curve) => curves.Times.Length - curves.Lower.Row(curve).Count(double.NaN);
        int[] judged = Array.FindAll(Arrays.Indices(curves.Count), i => peaks[i] > 0 && 2 * Observed(i) >= points);
        int[] faint = Array.FindAll(judged, i => Far * peaks[i] < Faintest);
        // One period of a series may be a crash, and one scalar of a wide range may be near 0 by chance.
        bool judgesEach = curves.Lag is null && (!curves.IsScalar || 3 * Faintest > Largest);
        bool areAllFaint = faint.Length == judged.Length ||
            (judged.Length >= FewestFaint && Array.TrueForAll(judged, i => Far * peaks[i] < Typical));
        Refuse(curves, areAllFaint ? judged : judgesEach ? faint : [], peaks, "small");
    }

    private void Refuse(IntervalCurves curves, int[] odd, double[] peaks, string how)
    {
        if (odd is [var first, .. var more])
        {
            throw new IntervalFdaException(
                DiagnosticCode.OtherUnit.Tag() +
                Invariant($"{curves.Place(first)} reaches a size of {peaks[first]:G6}, where the training data run ") +
                Invariant($"from {Least:G6} to {Most:G6}. That is far too {how}") +
                (more.Length > 0 ? Invariant($", as in {more.Length:N0} more") : "") +
                $". Check the unit and the decimal mark ({Opt.Decimal}), or say that the values are right " +
                $"({Opt.AnyScale}).");
        }
    }
}
