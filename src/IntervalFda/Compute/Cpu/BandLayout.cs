using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>A band problem laid out once, for all threads to read, with a replicate a lane.</summary>
internal sealed unsafe class BandLayout
{
    /// <summary>The most residuals that are looked up once for all curves: 128 MB.</summary>
    private const long LargestTable = 1 << 24;

    private readonly double* residuals;

    public BandLayout(BandProblem problem, int lanes, Arena arena)
    {
        (Problem, Rows, Size) = (problem, problem.Design.ColumnCount, problem.Values.ColumnCount);
        (Points, Padded) = (problem.Values.RowCount, Arena.RoundUp(problem.Replicates, 4 * lanes));
        Design = new BandedMatrix<double>(problem.Design, arena).Entries;
        Values = new BandedMatrix<double>(problem.Values, arena);

        Capacity.Require((double)Padded * Rows * Size, "Laying out the kept fits", $"Keep fewer ({Opt.Keep}).");
        Fits = arena.Take<double>(((long)Padded * Size + Tiles.Rows * lanes) * Rows);
        long column = (long)Padded * Rows;
        for (int b = 0; b < problem.Replicates; b++)
        {
            ReadOnlySpan<double> fit = problem.Fits.AsSpan(b * Rows * Size, Rows * Size);
            double* lane = Fits + (long)(b - b % lanes) * Rows + b % lanes;
            for (int r = 0, size = Size; r < Rows; r++, lane += lanes)
            {
                for (int k = 0; k < size; k++)
                {
                    lane[k * column] = fit[r * size + k];
                }
            }
        }

        if ((long)Points * Padded <= LargestTable)
        {
            residuals = arena.Take<double>((long)Points * Padded);
            for (int j = 0; j < Points; j++)
            {
                Pick(j, residuals + j * Padded);
            }
        }
    }

    public BandProblem Problem { get; }

    /// <summary>The rows of a fit.</summary>
    public int Rows { get; }

    /// <summary>The columns of a fit.</summary>
    public int Size { get; }

    public int Points { get; }

    /// <summary>The replicates, rounded up to four vectors.</summary>
    public int Padded { get; }

    public View<double> Design { get; }

    public BandedMatrix<double> Values { get; }

    /// <summary>Indexed by a fit's column, the vector of replicates, the fit's row and the lane.</summary>
    public double* Fits { get; }

    /// <summary>Each replicate's residual at the point, then NaN. The scratch is used if there is no table.</summary>
    public double* Residuals(int point, double* scratch) =>
        residuals is null ? Pick(point, scratch) : residuals + point * Padded;

    private double* Pick(int point, double* destination)
    {
        int[] picks = Problem.Picks;
        ReadOnlySpan<double> curves = Problem.Residuals.Flat();
        for (int b = 0, points = Points; b < picks.Length; b++)
        {
            destination[b] = curves[picks[b] * points + point];
        }
        new Span<double>(destination + picks.Length, Padded - picks.Length).Fill(double.NaN);
        return destination;
    }
}
