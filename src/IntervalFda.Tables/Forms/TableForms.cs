using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>What a form is given to read.</summary>
/// <param name="Job">The reading.</param>
/// <param name="Tables">The tables; none if the variables name their own files.</param>
/// <param name="Notation">How the cells of further files are written.</param>
/// <param name="Opener">Opens further files.</param>
internal sealed record FormInput(ReadJob Job, Table[] Tables, Notation Notation, SourceOpener Opener);

/// <summary>The ways in which rows can hold curves.</summary>
internal static class TableForms
{
    /// <summary>The first that fits an input reads it.</summary>
    private static readonly Form[] All =
    [
        new(MatrixFiles.Fits, MatrixFiles.Read),
        new(JoinedTables.Fits, JoinedTables.Read),
        new(WideTable.Fits, WideTable.Read),
        new(_ => true, LongTable.Read),
    ];

    public static RawCurves Read(TableSource? source, ReadJob job)
    {
        // The rows of matrices have their own names.
        InvalidOptionException.ThrowIf(source is not null && job.Layout is { HasLags: true, Period: null, Id: [] },
            $"{TableLayout.LagNeedsPeriods}");
        using var opener = new SourceOpener(job);
        var notation = new Notation(job.Layout, job.Training);
        Table[] tables = Array.ConvertAll(source?.Parts ?? [], part => Open(opener.Open(part), job));
        var input = new FormInput(job, tables, notation, opener);
        var raw = All.First(form => form.Fits(input)).Read(input);
        if (job.Layout is { HasLags: true, Period: null })
        {
            raw = NumberedPeriods.Apply(raw, job.Training?.Found?.IdStep);
        }
        Notation[] notations = [notation, .. tables.Select(table => table.Notation)];
        var found = raw.Found with
        {
            TimeKind = raw.Keys.TimeKind,
            Calendar = raw.Keys.Dates,
            DateOrder = Array.Find(notations, each => each.DateOrder is not null)?.DateOrder,
            DecimalMark = notation.GivenMark ?? Array.Find(notations, each => each.FoundMark is not null)?.FoundMark,
        };
        return raw with { Found = found };
    }

    /// <summary>Finds a table's header. Each file has its own decimal mark and order of dates.</summary>
    public static Table Open(Source source, ReadJob job)
    {
        var layout = job.Layout;
        if (layout.Transpose)
        {
            source = Transposed.Of(Preview.ByShape(source), job.Log);
        }
        string[] keys = [.. layout.Id, .. layout.Time, .. layout.NamesFrom, .. layout.ValuesFrom];
        var search = new HeaderSearch(keys, layout.NamesFrom.Count > 0 ? [] : job.Needed);
        return new(search.Find(source), new(layout, job.Training), job.Log);
    }

    private sealed record Form(Predicate<FormInput> Fits, Func<FormInput, RawCurves> Read);
}
