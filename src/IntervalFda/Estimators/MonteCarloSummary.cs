using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>What MCM's resampling came to.</summary>
public sealed class MonteCarloSummary
{
    internal MonteCarloSummary(Moments moments, double[] fits, Limits<Matrix> interceptBase) =>
        (Moments, Fits, InterceptBase) = (moments, fits, interceptBase);

    /// <summary>B, the number of resamples used.</summary>
    public int Resamples => Notes.Resamples ?? Moments.Count;

    /// <summary>
    /// About how many plain resamples would have given the same error, or null unless the fit was
    /// <see cref="FitOptions.Fast"/>. It is infinite if there is no error, and NaN for a single resample.
    /// </summary>
    public double? PlainEquivalent => Notes.PlainEquivalent;

    /// <summary>How many of the fits the model keeps for bands.</summary>
    public int Kept => Fits.Length / Moments.Size;

    /// <summary>
    /// The standard error that a finite B leaves in the fitted curves, as a root mean square over curves, points and
    /// limits, on the model's scale. It is NaN for a single resample.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary><see cref="Error"/> as a share of the response's standard deviation: what a tolerance bounds.</summary>
    public double RelativeError => Error == 0 ? 0 : Error / ResponseDeviation;

    /// <summary>
    /// The time spent resampling. It is not saved, so that one seed gives one file: a loaded model has 0.
    /// </summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>
    /// The time that the fit waited for a device to open and to compile its kernels. It is no part of
    /// <see cref="Elapsed"/>, and is not saved either.
    /// </summary>
    public TimeSpan StartUp { get; internal init; }

    /// <summary>Single if all of the estimate's resamples were made in it, and otherwise double.</summary>
    public Precision Precision => Notes.Precision;

    /// <summary>
    /// The largest difference that single precision made to the fitted curves of the first 16 resamples' mean, as a
    /// share of their standard deviation. It is null in double precision, or 0 if single was asked for in vain.
    /// </summary>
    public double? PrecisionDifference => Notes.PrecisionDifference;

    /// <summary>A file's reader sets them, since they lie apart from the rest.</summary>
    internal ResamplingNotes Notes { get; set; } = new();

    /// <summary>Those of the plain resamples that give the spread.</summary>
    internal Moments Moments { get; }

    /// <summary>The kept fits, laid out as <see cref="ResamplingProblem"/> says.</summary>
    internal double[] Fits { get; }

    /// <summary>What the last two rows of a fit are added to, to give its intercepts.</summary>
    internal Limits<Matrix> InterceptBase { get; }

    internal double ResponseDeviation { get; init; }

    /// <summary>Those of a fast run, for its refits. They are not saved.</summary>
    internal ControlWeights? ControlWeights { get; init; }

    internal int LowestRank { get; init; }

    /// <summary>Rows of b and the distance from the mean of the first b fits to the mean of all.</summary>
    internal Matrix Convergence { get; init; } = Matrices.Zero(0, 2);

    internal static MonteCarloSummary Read(FieldReader file, int rows, int size, int[] offsets)
    {
        int fitSize = rows * size;
        int count = file.Int(1, int.MaxValue);
        double[] mean = file.Numbers(fitSize);
        offsets = file.Int(1, offsets.Length) == offsets.Length ? offsets : [0];
        file.Require(8.0 * offsets.Length * fitSize <= file.Remaining, "its list of moments");
        var moments = new Moments(fitSize, offsets) { Count = count };
        mean.CopyTo(moments.Mean, 0);
        for (int l = 0; l < offsets.Length; l++)
        {
            file.Int(offsets[l], offsets[l]);
            file.Numbers(fitSize).CopyTo(moments.Products, l * moments.Stride);
        }
        var (interceptBase, error, deviation) = (file.Limits(1, size), file.Number(), file.Number());
        double[] convergence = file.Numbers(), fits = file.Numbers();
        file.Require(convergence.Length % 2 == 0 && fits.Length % fitSize == 0, "its list of kept fits");
        return new(moments, fits, interceptBase)
        {
            Error = error,
            ResponseDeviation = deviation,
            Convergence = Matrices.FromRowMajor(convergence, convergence.Length / 2, 2),
        };
    }

    /// <summary>
    /// How many resamples of this kind have the error of so many plain ones. A power of two, if they are fast, so that
    /// back ends do not differ in it by their rounding.
    /// </summary>
    internal int ResamplesAsGoodAs(int plain)
    {
        const double fewest = 8;
        double needed = (double)plain * Resamples / PlainEquivalent ?? double.NaN;
        return needed < plain ? Math.Min(plain, 1 << (int)Math.Ceiling(Math.Log2(Math.Max(fewest, needed)))) : plain;
    }

    internal void Write(FieldWriter file)
    {
        file.Int(Moments.Count);
        file.Numbers(Moments.Mean.AsSpan(0, Moments.Size));
        file.Int(Moments.Offsets.Length);
        for (int l = 0; l < Moments.Offsets.Length; l++)
        {
            file.Int(Moments.Offsets[l]);
            file.Numbers(Moments.Products.AsSpan(l * Moments.Stride, Moments.Size));
        }
        file.Limits(InterceptBase);
        file.Number(Error);
        file.Number(ResponseDeviation);
        file.Matrix(Convergence);
        file.Numbers(Fits);
    }
}
