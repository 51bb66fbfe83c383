using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>A reading's link to its caller: warnings go out, and the wish to stop comes in.</summary>
internal sealed class ReadLog(CancellationToken cancellation)
{
    private readonly List<string> warnings = [];

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public void Warn(string warning) => warnings.Add(warning);

    public void WarnOfRows(string file, int leftOut, string origin)
    {
        if (leftOut > 0)
        {
            Warn(DiagnosticCode.RowsLeftOut.Tag() +
                $"{file}: left out {Phrases.Count(leftOut, "row")} from {origin}.");
        }
    }

    public void StopIfCancelled() => cancellation.ThrowIfCancellationRequested();
}
