using System.Numerics;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>A problem laid out once, for all threads to read.</summary>
internal sealed class ProblemLayout<TReal> where TReal : unmanaged, INumber<TReal>
{
    public ProblemLayout(ResamplingProblem problem, Arena arena)
    {
        Problem = problem;
        (Curves, Columns, Size) = (problem.Curves, problem.Columns, problem.Response.Size);
        DrawnVariable[] variables = problem.Variables;
        Variables = new VariableLayout<TReal>[variables.Length];
        for (int m = 0, column = 0; m < variables.Length; column += variables[m++].Size)
        {
            Variables[m] = new(variables[m], column, arena);
            LargestSize = Math.Max(LargestSize, variables[m].Size);
        }
        Origins = new BandedMatrix<TReal>(problem.Origins.Lower.Stack(problem.Origins.Upper), arena).Entries;
        Penalty = problem.Penalty is null ? null : new BandedMatrix<TReal>(problem.Penalty, arena);
        if (problem.Control is { } control)
        {
            Baseline = new BandedMatrix<TReal>(control.Baseline, arena).Entries;
            ExpectedInverse = new BandedMatrix<TReal>(control.Inverse, arena).Entries;
            SecondMean = new BandedMatrix<TReal>(control.SecondMean, arena).Entries;
        }
    }

    public ResamplingProblem Problem { get; }

    /// <summary>N.</summary>
    public int Curves { get; }

    /// <summary>p.</summary>
    public int Columns { get; }

    /// <summary>The response's K.</summary>
    public int Size { get; }

    public int LargestSize { get; }

    /// <summary>The predictors, then the response.</summary>
    public VariableLayout<TReal>[] Variables { get; }

    /// <summary>The lower origin above the upper.</summary>
    public View<TReal> Origins { get; }

    public BandedMatrix<TReal>? Penalty { get; }

    /// <summary>B₀, if there is a control variate.</summary>
    public View<TReal> Baseline { get; }

    /// <summary>G⁺, if there is a control variate.</summary>
    public View<TReal> ExpectedInverse { get; }

    /// <summary>E[G⁺Au], if there is a control variate.</summary>
    public View<TReal> SecondMean { get; }
}
