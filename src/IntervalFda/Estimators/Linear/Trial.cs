using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Rows to predict from a design that does not hold them, or from which each is left out in turn.</summary>
/// <param name="Train">The design to fit.</param>
/// <param name="Data">The held-out rows.</param>
/// <param name="LeavesOneOut">Whether the rows are the design's own.</param>
internal sealed record Trial(Design Train, DesignRows Data, bool LeavesOneOut)
{
    private const int Folds = 10, ForwardSteps = 5;

    public static Trial LeaveOneOut(Design design) => new(design, design.Data, true);

    /// <summary>
    /// Folds of whole groups where there are groups, forward in time where curves follow each other, and else
    /// leave-one-out where it has a closed form.
    /// </summary>
    public static Trial[] For(Design design, bool hasClosedForm, ulong seed)
    {
        // The splits are of all training curves, of which the design may hold only some.
        var rowOf = design.Curves.Index().ToDictionary(curve => curve.Item, curve => curve.Index);
        int[] Rows(int[] curves) => [.. curves.Where(rowOf.ContainsKey).Select(curve => rowOf[curve])];
        Trial[] Of(Split[] splits) =>
        [
            .. from split in splits
               let train = Rows(split.Train)
               let test = Rows(split.Test)
               where train.Length > 0 && test.Length > 0
               select new Trial(design.Subset(train), design.Take(test), false),
        ];

        bool hasGroups = !design.Groups.IsSingles;
        Split[] forward = design.Source.Response.Periods is { } periods ? Split.Forward(periods, ForwardSteps) : [];
        if (!hasGroups && Of(forward) is [_, ..] steps)
        {
            return steps;
        }
        return hasClosedForm && !hasGroups ? [LeaveOneOut(design)] : Of(design.Groups.Folds(Folds, seed));
    }

    /// <summary>The rows less the means of the curves that they are predicted from.</summary>
    public DesignRows Centred(EquationSystem system)
    {
        var centred = Data.Minus(system.ForPivot(Train, Train.Means));
        if (!LeavesOneOut)
        {
            return centred;
        }
        // Leaving out a row moves the mean away from it by 1 / (N − 1) of their distance.
        var pull = system.ForPivot(Train, Train.Centred);
        Matrix Shift(Matrix rows, Matrix by) => rows + (by * (1.0 / (Train.Count - 1)));
        return new(centred.Z.Zip(pull.Z, Shift), centred.C.Zip(pull.C, Shift));
    }

    /// <summary>
    /// From the tuning to what an equation makes of centred inputs, times a K × K matrix if one is given.
    /// </summary>
    public Func<double, Matrix> Effect(Recipe recipe, int equation, Matrix inputs, Matrix? map = null)
    {
        Matrix c = Train.Centred.C.Part(recipe.System.Equations[equation].Response);
        c = map is null ? c : c.Times(map);
        var path = recipe.Path(Train, equation);
        return LeavesOneOut ? path.LeaveOneOutEffect(c, inputs) : path.Effect(c, inputs);
    }

    /// <summary>The predicted coefficients of the held-out rows.</summary>
    public Limits<Matrix> Predict(Recipe recipe)
    {
        var centred = Centred(recipe.System);
        var effects = recipe.System.Effects(centred.Z, (e, inputs) => Effect(recipe, e, inputs)(recipe.Tuning[e]));
        return Limits.Of(side => Data.C[side] - centred.C[side] + effects[side]);
    }
}
