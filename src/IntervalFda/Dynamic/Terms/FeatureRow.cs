using IntervalFda.Dynamic.Data;
using IntervalFda.Estimators.Additive;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Terms;

/// <summary>
/// Builds a row of a design, term by term. A term is some features, each times the first few cosines of the time of
/// day or of the lead. The same calls describe the columns, so the two cannot disagree.
/// </summary>
internal ref struct FeatureRow
{
    private readonly Span<double> values;
    private readonly ReadOnlySpan<double> cosines;
    private readonly List<Unknown>? columns;
    private int terms;

    /// <param name="values">Where the row goes.</param>
    /// <param name="cosines">All the cosines that there are. A term that asks for more gets these.</param>
    /// <param name="columns">If given, it gets the columns' descriptions, and no value is written.</param>
    public FeatureRow(Span<double> values, ReadOnlySpan<double> cosines, List<Unknown>? columns = null)
    {
        this.values = values;
        this.cosines = cosines;
        this.columns = columns;
    }

    public int Count { get; private set; }

    /// <summary>cos(πku) for k = 0, 1, ….</summary>
    public static void Cosines(double u, Span<double> cosines)
    {
        double first = cosines.Length > 1 ? double.CosPi(u) : 0;
        for (int k = 0; k < cosines.Length; k++)
        {
            cosines[k] = k == 0 ? 1 : k == 1 ? first : 2 * first * cosines[k - 1] - cosines[k - 2];
        }
    }

    public static Pair Dot(double[][] coefficients, ReadOnlySpan<double> row) =>
        new(Spans.Dot(coefficients[0], row), Spans.Dot(coefficients[1], row));

    /// <param name="features">Their values.</param>
    /// <param name="count">How many cosines.</param>
    /// <param name="frequencies">The features' own, by which rough ones are penalised more; 1 by default.</param>
    public void Add(scoped ReadOnlySpan<double> features, int count, scoped ReadOnlySpan<double> frequencies = default)
    {
        count = Math.Min(count, cosines.Length);
        for (int f = 0; f < features.Length; f++)
        {
            for (int k = 0; k < count; k++, Count++)
            {
                if (columns is null)
                {
                    values[Count] = features[f] * cosines[k];
                    continue;
                }
                double roughness = Math.Log((frequencies.IsEmpty ? 1 : frequencies[f]) * (k + 1));
                columns.Add(new(terms, Row: 0, k, roughness, Spares: null, IsFree: false));
            }
        }
        terms += features.IsEmpty ? 0 : 1;
    }

    /// <summary>A term for the centre and one for the half-range.</summary>
    public void AddEach(Pair parts, int count)
    {
        Add([parts.First], count);
        Add([parts.Second], count);
    }
}
