using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The normal equations of some terms, with the response's two parts as their last two columns. Products are summed
/// over curves at each point before the cosines expand them, so the design itself is never formed. The levels of the
/// largest factor each get a block of an arrow matrix, so that time and memory grow only linearly with them.
/// </summary>
internal sealed class AdditiveDesign
{
    /// <summary>A factorisation of this many columns takes a tenth of a second, and tuning needs 200.</summary>
    public const int MostSharedColumns = 2500;

    private const int Parts = 2, CurvesAtOnce = 256;

    private readonly Slot[] slots;
    private readonly ColumnLayout local, shared;
    private readonly TermData? ofMainFactor;
    private readonly int levels;

    public AdditiveDesign(AdditiveTerm[] terms, Inputs inputs, Matrix basis)
    {
        Basis = basis;
        var main = terms.Select(term => term.By).OfType<Factor>().MaxBy(factor => factor.Levels.Count);
        levels = main?.Levels.Count ?? 0;
        int CosinesOf(AdditiveTerm term) => Math.Min(term.Cosines, basis.ColumnCount);
        bool IsLocal(AdditiveTerm term) => main is not null && term.By == main;

        var (localSizes, sharedSizes) = (new List<int>(), new List<int>());
        var firstFeatures = new int[terms.Length];
        foreach (var (t, term) in terms.Index().OrderByDescending(entry => CosinesOf(entry.Item)))
        {
            var sizes = IsLocal(term) ? localSizes : sharedSizes;
            firstFeatures[t] = sizes.Count;
            sizes.AddRange(Enumerable.Repeat(CosinesOf(term), IsLocal(term) ? term.Features : term.Rows));
        }
        (local, shared) = (new([.. localSizes]), new([.. sharedSizes, 1, 1]));
        RequireRoom(terms, inputs);
        slots = [.. terms.Select((term, t) => new Slot(new(term, inputs), IsLocal(term), firstFeatures[t]))];
        ofMainFactor = Array.Find(slots, slot => slot.IsLocal)?.Data;
        Unknowns = ListUnknowns();
    }

    public Matrix Basis { get; }

    public IEnumerable<TermData> Terms => slots.Select(slot => slot.Data);

    /// <summary>The coefficient of each column but the response's.</summary>
    public Unknown[] Unknowns { get; }

    /// <summary>
    /// Over the observed points of these curves, each row of which is multiplied by its curve's weight.
    /// </summary>
    public ArrowMatrix Moments(int[] curves, double[][,] response, double[]? weights, CancellationToken cancellation)
    {
        var moments = new ArrowMatrix(levels, local.Columns, shared.Columns);
        int width = local.Features + shared.Features;
        PaddedMatrix rows = new(CurvesAtOnce, width), sharedRows = new(CurvesAtOnce, shared.Features);
        PaddedMatrix sharedProducts = new(shared.Features, shared.Features), localProducts = new(local.Features, width);
        int LevelOf(int curve) => ofMainFactor?.LevelOf(curve) ?? 0;
        int[][] batches = [.. curves.OrderBy(LevelOf).Chunk(CurvesAtOnce)];
        for (int j = 0; j < Basis.RowCount; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] cosines = Basis.Row(j).ToArray();
            sharedProducts.Flat.Clear();
            foreach (int[] batch in batches)
            {
                for (int n = 0; n < batch.Length; n++)
                {
                    Gather(batch[n], j, response, weights?[batch[n]] ?? 1, rows.Row(n));
                    rows.Row(n)[local.Features..].CopyTo(sharedRows.Row(n));
                }
                sharedProducts.AddSquare(sharedRows, batch.Length);
                for (int first = 0, next; first < batch.Length && levels > 0; first = next)
                {
                    int level = LevelOf(batch[first]);
                    next = Array.FindIndex(batch, first, curve => LevelOf(curve) != level);
                    next = next < 0 ? batch.Length : next;
                    localProducts.Flat.Clear();
                    localProducts.AddProduct(rows, rows, first, next - first);
                    var block = moments.Blocks[level];
                    local.Expand(localProducts, cosines, local, (0, 0), block);
                    local.Expand(localProducts, cosines, shared, (local.Features, local.Columns), block);
                }
            }
            sharedProducts.MirrorUpper();
            shared.Expand(sharedProducts, cosines, shared, (0, 0), moments.Shared);
        }
        return moments;
    }

    /// <summary>The solution for each part, and a number to add to each intercept.</summary>
    public AdditiveRegression Regression(double[][] solutions, double[] offsets)
    {
        AdditiveTerm[] terms = [.. Terms.Select(data => data.Term)];
        Matrix Coefficients(double[] solution, double offset)
        {
            var matrix = Matrices.Zero(terms.Sum(term => term.Rows), Basis.ColumnCount);
            foreach (var (column, unknown) in Unknowns.Index())
            {
                matrix.At(unknown.Row, unknown.Cosine, solution[column]);
            }
            matrix[0, 0] += offset;
            return matrix;
        }

        return new(terms, Basis, [.. solutions.Zip(offsets, Coefficients)]);
    }

    /// <summary>The local features, the shared ones and the response; zeros where that is not observed.</summary>
    private void Gather(int curve, int point, double[][,] response, double weight, Span<double> row)
    {
        row.Clear();
        if (double.IsNaN(response[0][curve, point]))
        {
            return;
        }
        foreach (var (data, isLocal, firstFeature) in slots)
        {
            int before = isLocal ? 0 : local.Features + data.LevelOf(curve) * data.Values.Count;
            data.Values.At(curve, point).CopyTo(row[(before + firstFeature)..]);
        }
        (row[^2], row[^1]) = (response[0][curve, point], response[1][curve, point]);
        if (weight != 1)
        {
            Spans.Scale(row, weight);
        }
    }

    private Unknown[] ListUnknowns()
    {
        int firstShared = levels * local.Columns, firstRow = 0;
        var unknowns = new Unknown[firstShared + shared.Columns - Parts];
        bool hasLevels = Terms.Any(data => data.Term is { Kind: TermKind.Scalars, By.Predictor: not null });
        foreach (var (t, (data, isLocal, firstFeature)) in slots.Index())
        {
            var term = data.Term;
            for (int row = 0; row < term.Rows; row++)
            {
                var (level, feature) = Math.DivRem(row, term.Features);
                for (int k = 0; k < Math.Min(term.Cosines, Basis.ColumnCount); k++)
                {
                    int column = isLocal
                        ? level * local.Columns + local.Column(firstFeature + feature, k)
                        : firstShared + shared.Column(firstFeature + row, k);
                    double roughness = Math.Log(term.Frequencies[feature] * (k + 1));
                    bool isFree = hasLevels && term.Kind == TermKind.Intercept && k == 0;
                    unknowns[column] = new(t, firstRow + row, k, roughness, term.SparesCentre, isFree);
                }
            }
            firstRow += term.Rows;
        }
        return unknowns;
    }

    private void RequireRoom(AdditiveTerm[] terms, Inputs inputs)
    {
        const string Remedy = "Choose fewer kinds of term (--terms), or drop predictors.";
        const int MatricesAtOnce = 16;
        if (shared.Columns - Parts > MostSharedColumns)
        {
            throw new IntervalFdaException(
                $"The additive model has {shared.Columns - Parts} columns besides those of its largest factor, and " +
                $"the limit is {MostSharedColumns}. {Remedy}");
        }
        double matrix = ((double)levels * local.Columns + shared.Columns) * (local.Columns + shared.Columns);
        double features = (double)inputs.Count * Basis.RowCount * terms.Sum(term => term.Features) / 2;
        Capacity.Require(MatricesAtOnce * matrix + features, "The additive model", Remedy);
    }

    private sealed record Slot(TermData Data, bool IsLocal, int FirstFeature);
}

/// <summary>One coefficient of an additive design.</summary>
/// <param name="Term">Its term's index.</param>
/// <param name="Row">Its row among the coefficients.</param>
/// <param name="Cosine">Its column there.</param>
/// <param name="Roughness">The log of its feature's frequency times its cosine's.</param>
/// <param name="SparesCentre">Whether it is held at 0 for the centre.</param>
/// <param name="IsFree">
/// Whether it has no penalty. Beside a factor the constant has none, or all levels would take a share of it.
/// </param>
internal readonly record struct Unknown(
    int Term, int Row, int Cosine, double Roughness, bool SparesCentre, bool IsFree);
