using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The normal equations of some terms, with the response's two parts as their last two columns. Products are summed
/// over curves at each point before the cosines expand them, so the design itself is never formed. The levels of the
/// largest factor each get a block of an arrow matrix, and come in batches, so that memory does not grow with them.
/// </summary>
internal sealed class AdditiveDesign
{
    /// <summary>A factorisation of this many columns takes a tenth of a second, and tuning needs 200.</summary>
    public const int MostSharedColumns = 2500;

    private const int Parts = 2, CurvesAtOnce = 256;

    /// <summary>A batch's blocks have about this many entries, unless that would leave too few to tune on.</summary>
    private const int BatchEntries = 2_000_000, FewestInBatch = 64;

    private readonly Slot[] slots;
    private readonly ColumnLayout local, shared;
    private readonly TermData? ofMainFactor;
    private readonly int[][] batches;
    private readonly (int Batch, int Block)[] places;

    public AdditiveDesign(AdditiveTerm[] terms, Inputs inputs, Matrix basis, int batchEntries = BatchEntries)
    {
        Basis = basis;
        var main = terms.Select(term => term.By).OfType<Factor>().MaxBy(factor => factor.Levels.Count);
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
        int blockEntries = Math.Max(1, local.Columns * (local.Columns + shared.Columns));
        int atOnce = Math.Max(FewestInBatch, batchEntries / blockEntries);
        batches = main is null ? [[]] : InBatches(inputs.Levels(main), main.Levels.Count, atOnce);
        places = new (int, int)[main?.Levels.Count ?? 1];
        foreach (var (batch, levels) in batches.Index())
        {
            Array.ForEach(Arrays.Indices(levels.Length), block => places[levels[block]] = (batch, block));
        }
        RequireRoom(terms, inputs);
        slots = [.. terms.Select((term, t) => new Slot(new(term, inputs), IsLocal(term), firstFeatures[t]))];
        ofMainFactor = Array.Find(slots, slot => slot.IsLocal)?.Data;
        Unknowns = ListUnknowns();
    }

    public Matrix Basis { get; }

    public IEnumerable<TermData> Terms => slots.Select(slot => slot.Data);

    /// <summary>The coefficient of each column but the response's, in any batch.</summary>
    public Unknown[] Unknowns { get; }

    public int Batches => batches.Length;

    private int Blocks => batches[0].Length;

    public int[] InBatch(int batch, int[] curves) => Array.FindAll(curves, curve => PlaceOf(curve).Batch == batch);

    /// <summary>Each column's row among the coefficients. The shared ones are listed with the first batch.</summary>
    public IEnumerable<(int Column, int Row)> RowsOf(int batch)
    {
        int RowOf(Unknown unknown, int level) => unknown.Row + level * slots[unknown.Term].Data.Term.Features;
        var ofLevels = Enumerable.Range(0, batches[batch].Length * local.Columns)
            .Select(column => (column, RowOf(Unknowns[column], batches[batch][column / local.Columns])));
        var ofShared = Enumerable.Range(Blocks * local.Columns, batch == 0 ? shared.Columns - Parts : 0)
            .Select(column => (column, Unknowns[column].Row));
        return ofLevels.Concat(ofShared);
    }

    /// <summary>
    /// Over the observed points of those of these curves that are in a batch. Each row is multiplied by its weight.
    /// </summary>
    public ArrowMatrix Moments(int batch, int[] curves, Target target, CancellationToken cancellation)
    {
        var moments = new ArrowMatrix(Blocks, local.Columns, shared.Columns);
        int width = local.Features + shared.Features;
        PaddedMatrix rows = new(CurvesAtOnce, width), sharedRows = new(CurvesAtOnce, shared.Features);
        PaddedMatrix sharedProducts = new(shared.Features, shared.Features), localProducts = new(local.Features, width);
        int BlockOf(int curve) => PlaceOf(curve).Block;
        int[][] chunks = [.. InBatch(batch, curves).OrderBy(BlockOf).Chunk(CurvesAtOnce)];
        for (int j = 0; j < Basis.RowCount; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] cosines = Basis.Row(j).ToArray();
            sharedProducts.Flat.Clear();
            foreach (int[] chunk in chunks)
            {
                for (int n = 0; n < chunk.Length; n++)
                {
                    Gather(chunk[n], j, target.Parts, target.Weights?[chunk[n]] ?? 1, rows.Row(n));
                    rows.Row(n)[local.Features..].CopyTo(sharedRows.Row(n));
                }
                sharedProducts.AddSquare(sharedRows, chunk.Length);
                for (int first = 0, next; first < chunk.Length && Blocks > 0; first = next)
                {
                    int own = BlockOf(chunk[first]);
                    next = Array.FindIndex(chunk, first, curve => BlockOf(curve) != own);
                    next = next < 0 ? chunk.Length : next;
                    localProducts.Flat.Clear();
                    localProducts.AddProduct(rows, rows, first, next - first);
                    var block = moments.Blocks[own];
                    local.Expand(localProducts, cosines, local, (0, 0), block);
                    local.Expand(localProducts, cosines, shared, (local.Features, local.Columns), block);
                }
            }
            sharedProducts.MirrorUpper();
            shared.Expand(sharedProducts, cosines, shared, (0, 0), moments.Shared);
        }
        return moments;
    }

    /// <summary>
    /// The first batch, on which penalties are tuned, has the levels of the most curves. Equal ones are spread by the
    /// golden ratio, which keeps step with no order of names or of folds.
    /// </summary>
    private static int[][] InBatches(int[] levelOfCurve, int levels, int most)
    {
        const double GoldenRatio = 0.6180339887498949;
        var counts = levelOfCurve.CountBy(level => level).ToDictionary();
        int batches = (levels + most - 1) / most;
        var order = Arrays.Indices(levels).OrderByDescending(counts.GetValueOrDefault).ThenBy(n => n * GoldenRatio % 1);
        return [.. order.Chunk((levels + batches - 1) / batches).Select(batch => batch.Order().ToArray())];
    }

    private (int Batch, int Block) PlaceOf(int curve) => places[ofMainFactor?.LevelOf(curve) ?? 0];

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
        int firstShared = Blocks * local.Columns, firstRow = 0;
        var unknowns = new Unknown[firstShared + shared.Columns - Parts];
        bool hasLevels = Terms.Any(data => data.Term is { Kind: TermKind.Scalars, By.Predictor: not null });
        foreach (var (t, (data, isLocal, firstFeature)) in slots.Index())
        {
            var term = data.Term;
            for (int row = 0; row < (isLocal ? Blocks * term.Features : term.Rows); row++)
            {
                var (block, feature) = Math.DivRem(row, term.Features);
                for (int k = 0; k < Math.Min(term.Cosines, Basis.ColumnCount); k++)
                {
                    int column = isLocal
                        ? block * local.Columns + local.Column(firstFeature + feature, k)
                        : firstShared + shared.Column(firstFeature + row, k);
                    double roughness = Math.Log(term.Frequencies[feature] * (k + 1));
                    bool isFree = hasLevels && term.Kind == TermKind.Intercept && k == 0;
                    unknowns[column] = new(t, firstRow + (isLocal ? feature : row), k, roughness, term.Spares, isFree);
                }
            }
            firstRow += term.Rows;
        }
        return unknowns;
    }

    private void RequireRoom(AdditiveTerm[] terms, Inputs inputs)
    {
        string remedy = $"Choose fewer kinds of term ({Opt.Terms}), or drop predictors.";
        const int MatricesAtOnce = 16;
        if (shared.Columns - Parts > MostSharedColumns)
        {
            throw new IntervalFdaException(
                $"The additive model has {shared.Columns - Parts} columns besides those of its largest factor, and " +
                $"the limit is {MostSharedColumns}. {remedy}");
        }
        double matrix = ((double)Blocks * local.Columns + shared.Columns) * (local.Columns + shared.Columns);
        double features = (double)inputs.Count * Basis.RowCount * terms.Sum(term => term.Features) / 2;
        Capacity.Require(MatricesAtOnce * matrix + features, "The additive model", remedy);
    }

    private sealed record Slot(TermData Data, bool IsLocal, int FirstFeature);
}

/// <summary>One coefficient of an additive design.</summary>
/// <param name="Term">Its term's index.</param>
/// <param name="Row">Its row among the coefficients; for the largest factor, the first level's.</param>
/// <param name="Cosine">Its column there.</param>
/// <param name="Roughness">The log of its feature's frequency times its cosine's.</param>
/// <param name="Spares">The part for which it is held at 0.</param>
/// <param name="IsFree">
/// Whether it has no penalty. Beside a factor the constant has none, or all levels would take a share of it.
/// </param>
internal readonly record struct Unknown(
    int Term, int Row, int Cosine, double Roughness, IntervalPart? Spares, bool IsFree);
