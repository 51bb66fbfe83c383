using System.Runtime.InteropServices;
using IntervalFda.Files;
using IntervalFda.Numerics;
using Doubles = System.Numerics.Vector<double>;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Nyström's features of exp(−‖x − x′‖² / 2v), where v is the total variance of the training rows: the leading
/// principal components of the kernel at some of those rows.
/// </summary>
/// <param name="Landmarks">A column each.</param>
/// <param name="TwiceVariance">2v.</param>
/// <param name="Components">A row for each landmark and a column for each feature.</param>
internal sealed record GaussianKernel(Matrix Landmarks, double TwiceVariance, Matrix Components)
{
    private const int MostLandmarks = 128, MostFeatures = 32, RowsAtOnce = 96;

    public int Count => Components.ColumnCount;

    /// <summary>The landmarks are spread evenly through the rows, so no seed plays a part.</summary>
    public static GaussianKernel Learn(FeatureValues x)
    {
        int[] chosen = [.. Arrays.Indices(MostLandmarks)
            .Select(n => (int)((long)n * (x.Rows - 1) / (MostLandmarks - 1))).Distinct()];
        Matrix landmarks = Matrices.Create(x.Count, chosen.Length, (f, n) => x.Row(chosen[n])[f]);
        double twiceVariance = 2 * TotalVariance(x) + 1e-12;
        Matrix products = landmarks.TransposeTimes(landmarks);
        Matrix kernel = Matrices.Create(chosen.Length, chosen.Length,
            (a, b) => Math.Exp((2 * products.At(a, b) - products.At(a, a) - products.At(b, b)) / twiceVariance));
        var inverse = new GeneralisedInverse(kernel, relativeTolerance: 1e-8);
        return new(landmarks, twiceVariance, inverse.Whitener.Columns(0, Math.Min(MostFeatures, inverse.Rank)));
    }

    public static GaussianKernel Read(FieldReader file, int inputs)
    {
        int landmarks = file.Int(1, MostLandmarks), count = file.Int(1, MostFeatures);
        file.Require(inputs > 0, "a kernel");
        var kernel = new GaussianKernel(file.Matrix(inputs, landmarks), file.Number(), file.Matrix(landmarks, count));
        file.Require(kernel.TwiceVariance > 0, "a kernel");
        return kernel;
    }

    public void Write(FieldWriter file)
    {
        file.Int(Landmarks.ColumnCount);
        file.Int(Count);
        file.Matrix(Landmarks);
        file.Number(TwiceVariance);
        file.Matrix(Components);
    }

    /// <summary>Those of one row.</summary>
    public void FeaturesOf(ReadOnlySpan<double> x, Span<double> features)
    {
        Span<double> near = stackalloc double[MostLandmarks], landmarks = Landmarks.Flat();
        int count = Landmarks.ColumnCount;
        for (int n = 0, at = 0; n < count; n++)
        {
            double squares = 0;
            for (int f = 0; f < x.Length; f++, at++)
            {
                squares += (x[f] - landmarks[at]) * (x[f] - landmarks[at]);
            }
            near[n] = -squares / TwiceVariance;
        }
        Exponentiate(near);
        for (int f = 0; f < features.Length; f++)
        {
            features[f] = Spans.Dot(Components.Flat().Slice(f * count, count), near);
        }
    }

    public FeatureValues Features(FeatureValues x, CancellationToken cancellation)
    {
        // With rows of (2l, −‖l‖², −1) and (x, 1, ‖x‖²), one product gives every exponent.
        int inputs = x.Count;
        Matrix squares = Landmarks.PointwisePower(2).ColumnSums().ToRowMatrix();
        Matrix ones = Matrices.Create(1, Landmarks.ColumnCount, (_, _) => 1);
        var exponents = PaddedMatrix.Of((Landmarks * 2).Stack(-squares).Stack(-ones) * (1 / TwiceVariance));
        PaddedMatrix components = PaddedMatrix.Of(Components), batch = new(inputs + 2, RowsAtOnce);
        PaddedMatrix near = new(Landmarks.ColumnCount, RowsAtOnce), found = new(Count, RowsAtOnce);
        batch.Row(inputs).Fill(1);
        var features = new FeatureValues(x.Curves, x.Points, Count);
        for (int first = 0; first < x.Rows; first += RowsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(RowsAtOnce, x.Rows - first);
            for (int n = 0; n < rows; n++)
            {
                var row = x.Row(first + n);
                for (int f = 0; f < inputs; f++)
                {
                    batch.Row(f)[n] = row[f];
                }
                batch.Row(inputs + 1)[n] = Spans.Dot(row, row);
            }
            near.Flat.Clear();
            near.AddProduct(exponents, batch, 0, inputs + 2);
            Exponentiate(near.Flat);
            found.Flat.Clear();
            found.AddProduct(components, near, 0, near.Rows);
            for (int f = 0; f < Count; f++)
            {
                var values = found.Row(f);
                for (int n = 0; n < rows; n++)
                {
                    features.Row(first + n)[f] = values[n];
                }
            }
        }
        return features;
    }

    private static void Exponentiate(Span<double> wholeVectors)
    {
        foreach (ref var vector in MemoryMarshal.Cast<double, Doubles>(wholeVectors))
        {
            vector = System.Numerics.Vector.Exp(vector);
        }
    }

    private static double TotalVariance(FeatureValues x)
    {
        var mean = new double[x.Count];
        double squares = 0;
        for (int row = 0; row < x.Rows; row++)
        {
            Spans.AddScaled(x.Row(row), 1.0 / x.Rows, mean);
            squares += Spans.Dot(x.Row(row), x.Row(row));
        }
        return Math.Max(0, squares / x.Rows - Spans.Dot(mean, mean));
    }
}
