using IntervalFda.Dynamic.Data;
using IntervalFda.Files;
using IntervalFda.Numerics;
using GaussianKernel = IntervalFda.Estimators.Additive.GaussianKernel;

namespace IntervalFda.Dynamic.Terms;

/// <summary>The regression of a standardised series on the calendar and the predictors that are known ahead.</summary>
/// <param name="Terms">Its design.</param>
/// <param name="Shared">For the centre and the half-range, the coefficients that all series share.</param>
/// <param name="OwnPenalties">Those of a series' own coefficients, with which a new series gets its own.</param>
/// <param name="Carry">How its errors follow earlier ones.</param>
internal sealed record Usual(UsualTerms Terms, double[][] Shared, double[][] OwnPenalties, Carry Carry)
{
    public static Usual Read(FieldReader file, Rhythm rhythm, Input[] known)
    {
        var plain = new UsualTerms(rhythm, known, isPanel: file.Flag(), kernel: null);
        var kernel = file.Flag() ? GaussianKernel.Read(file, plain.KernelInputs) : null;
        var terms = new UsualTerms(rhythm, known, plain.IsPanel, kernel);
        double[][] Both(int count) => [file.Numbers(count), file.Numbers(count)];
        return new(terms, Both(terms.Columns.Length - terms.OwnColumns), Both(terms.OwnColumns), Carry.Read(file));
    }

    public void Write(FieldWriter file)
    {
        file.Flag(Terms.IsPanel);
        file.Optional(Terms.Kernel, (kernel, to) => kernel.Write(to));
        Array.ForEach([.. Shared, .. OwnPenalties], numbers => file.Numbers(numbers));
        Carry.Write(file);
    }

    public Pair At(long position, Drivers drivers, Profile profile)
    {
        Span<double> row = stackalloc double[Terms.Columns.Length];
        Terms.Fill(position, drivers, row);
        return FeatureRow.Dot(profile.Own, row) + FeatureRow.Dot(Shared, row[Terms.OwnColumns..]);
    }

    /// <summary>At each of a series' readings.</summary>
    public Pair[] Along(Reading[] readings, Profile profile)
    {
        var drivers = new Drivers(Terms.Known, Terms.Rhythm);
        return Array.ConvertAll(readings, reading =>
        {
            drivers.Add(reading.Inputs);
            return At(reading.Position, drivers, profile);
        });
    }

    /// <summary>Gives a series that was not fitted its own coefficients, with the shared ones as they are.</summary>
    public Profile Complete(StandardSeries series)
    {
        if (!Terms.IsPanel)
        {
            return series.Profile;
        }
        var sums = new MomentSums(folds: 1, blocks: 1, Terms.OwnColumns, Terms.Columns.Length - Terms.OwnColumns);
        series.AddRows(Terms, Carry, sums, block: 0, _ => 0);
        ArrowMatrix moments = sums.Finish()[0], factor = moments.Empty();
        double[] Solve(int part)
        {
            double[] solution = [.. new double[Terms.OwnColumns], .. Shared[part], part - 1, -part];
            factor.FactorBlocks(moments, OwnPenalties[part]);
            factor.SolveBlocks(solution);
            return solution[..Terms.OwnColumns];
        }
        return series.Profile with { Own = [Solve(0), Solve(1)] };
    }
}
