using CsCheck;

namespace IntervalFda.Testing;

/// <summary>Generated cases that are the same in every run, so that a test fails only when the code changes.</summary>
internal static class Cases
{
    /// <summary>It shrinks towards the first.</summary>
    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(n => choices[n]);

    /// <summary>CsCheck shrinks the first case that fails, and reports the smallest that it finds.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> check)
    {
        for (int number = 1; number <= count; number++)
        {
            var random = new PCG(1, (ulong)number * 0x9E3779B97F4A7C15);
            string seed = random.ToString();
            try
            {
                check(cases.Generate(random, null, out _));
            }
            catch (Exception)
            {
                cases.Sample(check, seed: seed, iter: Math.Max(count, 200), threads: 1);
                throw;
            }
        }
    }
}
