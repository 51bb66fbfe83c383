using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>All that decides a fit's answer, as texts by name.</summary>
/// <param name="Traits">Everything but B. A name is a noun phrase, for messages.</param>
/// <param name="Resamples">B, which stands apart since a checkpoint serves a larger one too.</param>
internal sealed record Fingerprint(IReadOnlyDictionary<string, string> Traits, int Resamples)
{
    /// <summary>The first trait in which another's differ, in words, or null if they are the same.</summary>
    public string? Difference(IReadOnlyDictionary<string, string> theirs)
    {
        foreach (string name in Traits.Keys.Union(theirs.Keys))
        {
            string there = theirs.GetValueOrDefault(name, "absent"), here = Traits.GetValueOrDefault(name, "absent");
            if (there != here)
            {
                return Invariant($"{name} is {there} there, and {here} here");
            }
        }
        return null;
    }
}
