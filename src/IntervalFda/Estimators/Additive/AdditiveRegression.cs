using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>Terms with their coefficients, for the centre and for the half-range.</summary>
/// <param name="Terms">The intercept is the first.</param>
/// <param name="Basis">The cosines: a row for each point.</param>
/// <param name="Coefficients">For each part, the rows of each term in turn, with a column for each cosine.</param>
internal sealed record AdditiveRegression(AdditiveTerm[] Terms, Matrix Basis, Matrix[] Coefficients)
{
    public Detail[] Details { get; init; } = [];

    public int Rows => Coefficients[0].RowCount;

    public int Columns =>
        Terms.Sum(term => term.Rows * Math.Min(term.Cosines, Basis.ColumnCount)) +
        Details.DistinctBy(detail => detail.Crossing).Sum(detail => detail.Means.Length);

    public static AdditiveRegression Read(FieldReader file, FeatureMap map, AdditiveTerm[] terms, Matrix basis)
    {
        int rows = terms.Sum(term => term.Rows);
        return new(terms, basis, [file.Matrix(rows, basis.ColumnCount), file.Matrix(rows, basis.ColumnCount)])
        {
            Details = file.Version < 3 ? [] : file.List(() => Detail.Read(file, Crossing.AllOf(map), map.Points)),
        };
    }

    public void Write(FieldWriter file)
    {
        Array.ForEach(Coefficients, file.Matrix);
        file.List(Details, detail => detail.Write(file));
    }

    public int FirstRow(int term) => Terms.Take(term).Sum(earlier => earlier.Rows);

    public double[][,] Predict(Inputs inputs)
    {
        double[][,] sums = Zero(inputs.Count);
        // One term's features at a time, since all of them may be large.
        Add(inputs, Terms.Select(term => new TermData(term, inputs)), Arrays.Indices(inputs.Count), sums);
        return sums;
    }

    /// <summary>Adds all terms and details to each part of these curves.</summary>
    public void Add(Inputs inputs, IEnumerable<TermData> terms, int[] curves, double[][,] sums)
    {
        foreach (var (t, data) in terms.Index())
        {
            AddEffect(t, data, curves, sums);
        }
        Array.ForEach(Details, detail => detail.Add(inputs, curves, sums));
    }

    public double[][,] Zero(int curves) => Array.ConvertAll(Coefficients, _ => new double[curves, Basis.RowCount]);

    /// <summary>Adds what one term gives to each part of these curves.</summary>
    public void AddEffect(int term, TermData data, int[] curves, double[][,] sums)
    {
        int first = FirstRow(term), features = data.Values.Count;
        foreach (var ofLevel in curves.GroupBy(data.LevelOf).Where(level => level.Key >= 0))
        {
            for (int p = 0; p < sums.Length; p++)
            {
                Matrix rows = Coefficients[p].SubMatrix(first + ofLevel.Key * features, features, 0, Basis.ColumnCount);
                Matrix slopes = rows.Times(Basis.Transpose());
                foreach (int i in ofLevel)
                {
                    var sum = sums[p].Row(i);
                    for (int j = 0; j < sum.Length; j++)
                    {
                        sum[j] += Spans.Dot(data.Values.At(i, j), slopes.ColumnSpan(j));
                    }
                }
            }
        }
    }

    /// <summary>Each reading of each term, for each level, where its coefficients begin at a row of a fit's.</summary>
    public IEnumerable<TermLayout> Layouts(
        int firstRow, IReadOnlyList<double> grid, string prefix, Func<string, string> label)
    {
        Matrix Values(double[] times) => Cosines.Between(Basis, grid, times);
        var slots =
            from p in Arrays.Indices(Coefficients.Length)
            from t in Arrays.Indices(Terms.Length)
            from level in Arrays.Indices(Terms[t].By?.Levels.Count ?? 1)
            select (Channel.Parts[p], Terms[t], level, firstRow + p * Rows + FirstRow(t) + level * Terms[t].Features);
        foreach (var (part, term, level, first) in slots)
        {
            int row = first;
            foreach (var reading in term.Readings)
            {
                bool isTested = reading.Predictor is not null && term.Kind is not TermKind.Interactions;
                yield return new(term.Kind, part, row, reading.Weights, Values)
                {
                    Predictor = reading.Predictor,
                    Input = reading.Input,
                    Name = prefix + reading.Name,
                    Level = term.By is null ? reading.Level : label(term.By.Levels[level]),
                    VariesInTime = term.Cosines > 1,
                    Test = isTested ? new(reading.Predictor, part, reading.Input) : null,
                };
                row += reading.Weights.Rows;
            }
        }
    }
}

/// <summary>A term's features for some curves.</summary>
internal sealed class TermData(AdditiveTerm term, Inputs inputs)
{
    private readonly int[]? levels = term.By is null ? null : inputs.Levels(term.By);

    public AdditiveTerm Term => term;

    public FeatureValues Values { get; } = term.Compute(inputs);

    /// <summary>0 for a term with no factor, and −1 for a new level.</summary>
    public int LevelOf(int curve) => levels?[curve] ?? 0;
}
