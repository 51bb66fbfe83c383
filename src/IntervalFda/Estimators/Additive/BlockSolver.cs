using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Solves penalised normal equations whose blocks come in batches. The other batches are eliminated, the first is
/// solved, and then each other one. Every step overwrites the factor that it is lent.
/// </summary>
/// <param name="part">Which of the columns after the unknowns is the response.</param>
/// <param name="penalty">That of each unknown of a batch.</param>
internal sealed class BlockSolver(int part, double[] penalty)
{
    private PaddedMatrix? eliminated;

    public double[] Penalty => penalty;

    /// <summary>The blocks of the batch that was solved last, the shared unknowns, and −1 for the response.</summary>
    public double[] Solution { get; private set; } = [];

    public void Eliminate(ArrowMatrix moments, ArrowMatrix factor)
    {
        factor.Eliminate(moments, penalty);
        eliminated ??= new(factor.Shared.Rows, factor.Shared.Columns);
        Spans.AddScaled(factor.Shared.Flat, 1, eliminated.Flat);
    }

    public void SolveFirst(ArrowMatrix moments, ArrowMatrix factor)
    {
        factor.Factor(moments, penalty, eliminated);
        (Solution, eliminated) = (factor.Regress(penalty.Length + part, penalty.Length), null);
    }

    public void SolveBlocks(ArrowMatrix moments, ArrowMatrix factor)
    {
        factor.FactorBlocks(moments, penalty);
        factor.SolveBlocks(Solution);
    }
}
