using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>What a form is given to read.</summary>
/// <param name="Job">The reading.</param>
/// <param name="Tables">The tables; none if the variables name their own files.</param>
/// <param name="Notation">How cells are written.</param>
/// <param name="Opener">Opens further files.</param>
internal sealed record FormInput(ReadJob Job, Table[] Tables, Notation Notation, SourceOpener Opener);

/// <summary>The ways in which rows can hold curves.</summary>
internal static class TableForms
{
    /// <summary>The first that fits an input reads it.</summary>
    private static readonly Form[] All =
    [
        new(MatrixFiles.Fits, MatrixFiles.Read),
        new(_ => true, LongTable.Read),
    ];

    public static RawCurves Read(TableSource? source, ReadJob job)
    {
        // The rows of matrices have their own names.
        InvalidOptionException.ThrowIf(source is not null && job.Layout is { HasLags: true, Period: null, Id: [] },
            $"{TableLayout.LagNeedsPeriods}");
        using var opener = new SourceOpener(job);
        var notation = new Notation(job.Layout, job.Training);
        var search = new HeaderSearch([.. job.Layout.Id, .. job.Layout.Time], job.Needed);
        Table[] tables = source is null ? [] : [new(search.Find(opener.Open(source)), notation, job.Log)];
        var input = new FormInput(job, tables, notation, opener);
        var raw = All.First(form => form.Fits(input)).Read(input);
        if (job.Layout is { HasLags: true, Period: null })
        {
            raw = NumberedPeriods.Apply(raw, job.Training?.Found.IdStep);
        }
        var found = raw.Found with
        {
            TimeKind = raw.Keys.TimeKind,
            DateOrder = notation.DateOrder,
            DecimalMark = notation.GivenMark ?? notation.FoundMark,
        };
        return raw with { Found = found };
    }

    private sealed record Form(Predicate<FormInput> Fits, Func<FormInput, RawCurves> Read);
}
