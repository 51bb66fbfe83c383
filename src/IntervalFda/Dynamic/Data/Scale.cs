using IntervalFda.Files;

namespace IntervalFda.Dynamic.Data;

/// <summary>The scale on which a variable is modelled: its own, or that of its logs.</summary>
/// <param name="Floor">With logs, what stands for smaller values, such as a later 0. Otherwise it is 0.</param>
internal readonly record struct Scale(double Floor)
{
    public bool IsLog => Floor > 0;

    public static Scale Logs(double least) => new(least / 10);

    public static Scale Read(FieldReader file) => new(file.Numbers(1)[0]);

    public void Write(FieldWriter file) => file.Numbers([Floor]);

    public Pair ToParts(Pair limits) => new Pair(Apply(limits.First), Apply(limits.Second)).ToParts();

    public Pair Invert(Pair values) => IsLog ? values.Select(Math.Exp) : values;

    private double Apply(double value) => IsLog ? Math.Log(Math.Max(value, Floor)) : value;
}
