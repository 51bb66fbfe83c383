using System.Text.RegularExpressions;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Runs of columns such as scan_1, scan_2 or t_min_Jan, t_min_Feb. Each is one limit of a curve.</summary>
internal sealed partial class NumberedColumns
{
    private readonly Run[] runs;

    public NumberedColumns(string file, Header header)
    {
        var parts =
            from column in header.Names.Index()
            let name = Split(column.Item)
            where name is not null
            group (name.Value.Time, Column: column.Index) by (name.Value.Before, name.Value.After);
        var groups = parts.Where(run => run.Count() > 1 && run.Key != ("", "")).ToArray();
        runs = [.. groups.Select(run => run.OrderBy(part => part.Time))
            .Select(run => new Run([.. run.Select(part => part.Time)], [.. run.Select(part => part.Column)]))];
        Stems = new(file, [.. groups.Select(run => Join(run.Key.Before, run.Key.After))],
            [.. groups.Select(run => Aliases(run.Key.Before, run.Key.After))]);
    }

    /// <summary>A header with a column for each run, named without its times.</summary>
    public Header Stems { get; }

    public Run this[int stem] => runs[stem];

    private static (string Before, double Time, string After)? Split(string name)
    {
        static string Bare(string text) => text.Trim('_', '.', '-', ' ', '[', ']', '(', ')');
        int end = name.LastIndexOfAny(['_', '.', ' ', '-']) + 1;
        if (end > 0 && TimeText.Named(name[end..]) is var named && !double.IsNaN(named))
        {
            return (Bare(name[..end]), named, "");
        }
        if (LastTime().Match(name) is not { Success: true } time)
        {
            return null;
        }
        double value = time.Value.Contains(':')
            ? (double)(DateText.Of(time.Value)?.Clock ?? 0) / DateText.Hour
            : NumberText.Parse(time.Value, DecimalMark.Point);
        return Math.Abs(value) <= IntervalCurves.LargestValue
            ? (Bare(name[..time.Index]), value + 0.0, Bare(name[(time.Index + time.Length)..]))
            : null;
    }

    private static string Join(string before, string after) => $"{before}_{after}".Trim('_');

    /// <summary>R puts a matrix's name before those of its columns, as in scan.scan_1, and a unit may follow.</summary>
    private static string[] Aliases(string before, string after) =>
        [before, .. before.Split('.').Select(part => Join(part, after))];

    /// <summary>The last number or time of day in a name. A dash is a minus only after another sign.</summary>
    [GeneratedRegex(@"(?:(?<=[_ ])-)?[0-9]+(?:\.[0-9]+|:[0-5][0-9])?(?=[^0-9]*$)")]
    private static partial Regex LastTime();

    /// <summary>Columns in the order of their times.</summary>
    internal sealed record Run(double[] Times, int[] Columns);
}
