using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>Curves gathered into the units that may be taken as independent, numbered as they first appear.</summary>
internal sealed class Grouping
{
    private Grouping(int[] groupOf)
    {
        GroupOf = groupOf;
        Members = [.. Arrays.Indices(groupOf.Length).GroupBy(curve => groupOf[curve], (_, curves) => curves.ToArray())];
    }

    public int[] GroupOf { get; }

    /// <summary>The curves of each group, ascending.</summary>
    public int[][] Members { get; }

    public int Count => Members.Length;

    /// <summary>Whether each curve is a group of its own.</summary>
    public bool IsSingles => Count == GroupOf.Length;

    /// <summary>What a message calls the units.</summary>
    public string Noun => IsSingles ? "curve" : "group";

    /// <summary>Curves with equal labels belong together. With no labels, each is alone.</summary>
    public static Grouping By(IReadOnlyList<string>? labels, int curves)
    {
        if (labels is null)
        {
            return new(Arrays.Indices(curves));
        }
        var numbers = new OrderedDictionary<string, bool>();
        int Number(string label)
        {
            numbers.TryAdd(label, true, out int index);
            return index;
        }

        return new([.. labels.Select(Number)]);
    }

    public static Grouping ByGroup(IntervalCurves curves) => By(curves.Groups, curves.Count);

    /// <summary>Dated curves with no series named are all of one.</summary>
    public static Grouping BySeries(IntervalCurves curves) =>
        curves.Series is null ? new(new int[curves.Count]) : By(curves.Series, curves.Count);

    public int[] CurvesOf(IEnumerable<int> groups) => [.. groups.SelectMany(group => Members[group])];

    /// <summary>The split of the curves that a split of the groups makes.</summary>
    public Split Expand(Split groups) => new([.. CurvesOf(groups.Train).Order()], [.. CurvesOf(groups.Test).Order()]);

    /// <summary>At most this many random folds of whole groups.</summary>
    public Split[] Folds(int most, ulong seed) =>
        Array.ConvertAll(Split.Folds(Count, Math.Min(most, Count), seed), Expand);

    /// <summary>A row for each group: the sum of its curves' rows.</summary>
    public Matrix Sums(Matrix rows) =>
        Matrices.Create(Count, rows.ColumnCount, (group, k) => Members[group].Sum(curve => rows.At(curve, k)));
}
