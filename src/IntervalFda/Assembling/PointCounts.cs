using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Whether a variable is a scalar or a curve, and which curves have enough of it.</summary>
internal sealed class PointCounts
{
    private readonly int[] counts;
    private readonly HashSet<int> admitted = [];

    /// <param name="name">The variable's name.</param>
    /// <param name="readings">Its clean values.</param>
    /// <param name="trained">What it was like in the training data, if these are other data.</param>
    /// <param name="keys">The curves.</param>
    /// <param name="minPoints">The fewest points of a curve, if the user says.</param>
    public PointCounts(string name, Observations readings, VariableRecipe? trained, CurveKeys keys, int? minPoints)
    {
        (Name, Observations, Trained) = (name, readings, trained);
        counts = new int[keys.Count];
        int varying = -1;
        var (lower, upper) = (readings.Lower, readings.Upper);
        for (int curve = 0; curve < counts.Length; curve++)
        {
            int first = -1;
            foreach (int point in readings.Points.Of(curve))
            {
                if (!double.IsNaN(lower[point]))
                {
                    first = counts[curve]++ == 0 ? point : first;
                    bool differs = lower[point] != lower[first] || upper[point] != upper[first];
                    varying = varying < 0 && differs ? point : varying;
                }
            }
        }
        if (readings.IsFactor && varying >= 0)
        {
            throw new IntervalFdaException($"{readings.Place(varying, 0)}: the factor '{name}' changes within the " +
                $"curve {Phrases.Quote(keys.Name(readings.Points.CurveOf(varying)))}. A factor has one level a " +
                $"curve. Correct it, cut shorter curves ({Opt.Period}), or give a column of 0 and 1 for each level.");
        }
        IsScalar = trained?.IsScalar ?? varying < 0;
        if (IsScalar && varying >= 0 && !readings.IsOptional)
        {
            throw new IntervalFdaException($"{readings.Place(varying, 0)}: '{name}' changes within a curve, but it " +
                "had one value a curve in the training data. Give it one value here too.");
        }
        Needed = IsScalar ? 1 : minPoints ?? DefaultNeed(isPeriod: keys.Calendar is not null);
    }

    public string Name { get; }

    public Observations Observations { get; }

    public VariableRecipe? Trained { get; }

    public bool IsScalar { get; }

    /// <summary>The fewest points that make a curve.</summary>
    public int Needed { get; }

    /// <summary>The points of the median curve, among those that have any.</summary>
    public int Median()
    {
        int[] sorted = Array.FindAll(counts, count => count > 0);
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }

    public int Count(int curve) => counts[curve];

    public bool Has(int curve) =>
        (uint)curve < (uint)counts.Length && (counts[curve] >= Needed || IsAdmitted(curve));

    /// <summary>Keeps a curve that has only begun, however few its points.</summary>
    public void Admit(int curve) => admitted.Add(curve);

    /// <summary>The time of the last value of a curve that has one.</summary>
    public double LastTime(int curve) =>
        Observations.Points.Of(curve).ToArray().Where(point => !double.IsNaN(Observations.Lower[point]))
            .Max(point => Observations.Points.Times[point]);

    /// <summary>The lower limit of a scalar, which the curve must have.</summary>
    public double Value(int curve)
    {
        var points = Observations.Points.Of(curve);
        int i = 0;
        while (double.IsNaN(Observations.Lower[points[i]]))
        {
            i++;
        }
        return Observations.Lower[points[i]];
    }

    public bool IsBlank(int curve) => curve >= counts.Length || counts[curve] == 0;

    private bool IsAdmitted(int curve) => counts[curve] > 0 && admitted.Contains(curve);

    private int DefaultNeed(bool isPeriod)
    {
        if (Trained is not null)
        {
            return Math.Max(1, Trained.MinPoints ?? 2);
        }
        // A period that is cut short lacks one whole end, which is worse than scattered gaps.
        return Math.Max(2, isPeriod ? (Median() + 1) / 2 : Median() / 4);
    }
}
