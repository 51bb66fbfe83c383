using IntervalFda.Estimators;
using IntervalFda.Files;
using IntervalFda.Inference;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>
/// Inference about the sampling of whole observations. Confidence intervals are on each <see cref="Term"/>. An interval
/// or a p-value that would not hold its level is NaN, and <see cref="Withheld"/> says why.
/// </summary>
public sealed class BootstrapSummary
{
    internal BootstrapSummary(int replicates, double[] fits, int predictors, double[] tests) =>
        (Replicates, Fits, Tests, PValues) = (replicates, fits, tests, tests[1..(1 + predictors)]);

    /// <summary>R, the number of replicates behind each interval and each test.</summary>
    public int Replicates { get; }

    /// <summary>The test of no effect of any predictor.</summary>
    public double ModelPValue => Tests[0];

    /// <summary>For each predictor, the test of no effect beyond the others', in any equation.</summary>
    public IReadOnlyList<double> PValues { get; }

    /// <summary>What the tests took as independent, such as "120 curves" or "12 blocks of curves".</summary>
    public IReadOnlyList<string> Units { get; internal init; } = [];

    /// <summary>Which intervals and tests are withheld, why, and what would mend it.</summary>
    public IReadOnlyList<string> Withheld => Diagnostic.Texts(TaggedWithheld);

    internal IReadOnlyList<string> TaggedWithheld { get; init; } = [];

    /// <summary>Each replicate's coefficients, row-major, one after another.</summary>
    internal double[] Fits { get; }

    /// <summary>What the replicates scatter about; null in files of versions 1 and 2, whose fits are shrunk.</summary>
    internal UnshrunkTerms? Unshrunk { get; init; }

    /// <summary>Whether any term has a confidence interval.</summary>
    internal bool HasIntervals => Unshrunk?.Freedoms.Any(freedom => freedom > 0) ?? true;

    /// <summary>The p-values of the model, each predictor, and each slope.</summary>
    internal double[] Tests { get; }

    internal static BootstrapSummary Read(FieldReader file, MethodFit fit)
    {
        int replicates = file.Int(1, Capacity.Bootstrap), size = fit.Coefficients().Flat().Length;
        double[] fits = file.Numbers(), tests = file.Numbers(Bootstrap.Hypotheses(fit).Length, hasGaps: true);
        var unshrunk = file.Version >= 3 && file.Flag()
            ? new UnshrunkTerms(file.Numbers(), file.Numbers(fit.Terms().Length))
            : null;
        bool isEmpty = unshrunk?.Freedoms.All(freedom => freedom <= 0) == true;
        bool isWhole = fits.Length == (long)replicates * size && (unshrunk?.Coefficients.Length ?? size) == size;
        file.Require(isEmpty || isWhole, "its bootstrap");
        return new(replicates, fits, fit.Frame.Predictors.Length, tests)
        {
            Unshrunk = unshrunk,
            Units = unshrunk is null ? [] : file.List(file.Text),
            TaggedWithheld = unshrunk is null ? [] : file.List(file.Text),
        };
    }

    internal void Write(FieldWriter file)
    {
        file.Int(Replicates);
        file.Numbers(Fits);
        file.Numbers(Tests);
        file.Optional(Unshrunk, (unshrunk, to) =>
        {
            to.Numbers(unshrunk.Coefficients);
            to.Numbers(unshrunk.Freedoms);
            to.List(Units, to.Text);
            to.List(TaggedWithheld, to.Text);
        });
    }

    /// <summary>Of the nth term, whose values are weights × the rows from its first × valuesᵀ.</summary>
    internal ConfidenceIntervals Intervals(int term, int firstRow, Matrix weights, Matrix values, double level)
    {
        var none = Spread.None(weights.RowCount, values.RowCount);
        if (Unshrunk?.Freedoms[term] <= 0)
        {
            return new(none.Low, none, none);
        }
        var (rows, columns) = (weights.ColumnCount, values.ColumnCount);
        double[] fits = Entries(firstRow * columns, rows * columns);
        if (Unshrunk is null)
        {
            return new(none.Low, new(weights, values, fits, new double[1, values.RowCount], level, null), none);
        }
        Matrix centre = Matrices.FromRowMajor(Unshrunk.Coefficients.AsSpan(firstRow * columns), rows, columns);
        return new TermIntervals(weights, values, centre, fits, Unshrunk.Freedoms[term], level).Lazily();
    }

    /// <summary>The same range of every fit, one after another.</summary>
    private double[] Entries(int first, int count)
    {
        var entries = new double[Replicates * count];
        for (int r = 0; r < Replicates; r++)
        {
            Array.Copy(Fits, r * (Fits.Length / Replicates) + first, entries, r * count, count);
        }
        return entries;
    }
}
