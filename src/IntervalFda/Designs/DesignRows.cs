using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>DesignRows of Z, and the rows of C that go with them.</summary>
internal sealed record DesignRows(Limits<Matrix> Z, Limits<Matrix> C)
{
    public DesignRows Select(Func<Limits<Matrix>, Limits<Matrix>> map) => new(map(Z), map(C));

    public DesignRows Minus(DesignRows means) =>
        new(Z.Zip(means.Z, Matrices.MinusRow), C.Zip(means.C, Matrices.MinusRow));
}
