using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Decides by the rest of its column what the mark after a number means, and says what was done.</summary>
internal sealed class SuffixJudge(ReadLog log)
{
    private readonly Dictionary<string[], Habits> habits = [];
    private readonly HashSet<(string Mark, Suffix Meaning)> told = [];

    /// <summary>The cell's value; NaN where the column leaves it in doubt.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="number">The value before its mark.</param>
    /// <param name="sample">The first cells of its column.</param>
    /// <param name="place">Names the cell.</param>
    public double Read(MarkedNumber cell, double number, string[] sample, Func<string> place)
    {
        if (!habits.TryGetValue(sample, out var column))
        {
            habits[sample] = column = Habits.Of(sample);
        }
        // Where A, C and D are flags, so is B.
        var meaning = cell.Meaning == Suffix.Multiple && column.HasLetterFlags ? Suffix.Flag : cell.Meaning;
        double value = meaning == Suffix.Multiple ? cell.Scale(number) : number;
        bool isInDoubt = meaning switch
        {
            // Beside 0.12, 12% is not 12.
            Suffix.Percent => column.LargestPlain > 0,
            Suffix.Multiple => column is { IsMostlyPlain: true, LargestPlain: > 0 } &&
                Math.Abs(value) > 100 * column.LargestPlain && Math.Abs(number) < 10 * column.LargestPlain &&
                column.Multiples <= 1,
            _ => false,
        };
        if (isInDoubt || double.IsNaN(value))
        {
            return double.NaN;
        }
        if (told.Add((cell.Mark, meaning)))
        {
            log.Warn($"{place()}: {Phrases.Quote(cell.Number + cell.Mark)} was read as {Phrases.Number(value)}. " +
                Explain(cell, meaning));
        }
        return value;
    }

    private static string Explain(MarkedNumber cell, Suffix meaning) => meaning switch
    {
        Suffix.Percent => "Percentages are not divided by 100.",
        Suffix.Multiple => $"Each {cell.Mark} after a number multiplies it by {Phrases.Number(cell.Scale(1))}.",
        _ => $"Each {cell.Mark} after a number was taken for a flag, and passed over.",
    };

    /// <param name="LargestPlain">The largest size of a number that has no mark.</param>
    /// <param name="IsMostlyPlain">Whether most numbers have none.</param>
    /// <param name="Multiples">How many of K, M and B occur.</param>
    /// <param name="HasLetterFlags">Whether other capitals do.</param>
    private sealed record Habits(double LargestPlain, bool IsMostlyPlain, int Multiples, bool HasLetterFlags)
    {
        public static Habits Of(string[] sample)
        {
            double[] plain = [.. sample.Where(NumberText.IsNumber).Select(Size)];
            MarkedNumber[] marked = [.. sample.Select(MarkedNumber.Of).OfType<MarkedNumber>()];
            return new(
                plain.DefaultIfEmpty().Max(),
                plain.Length > marked.Length,
                marked.Where(cell => cell.Meaning == Suffix.Multiple).DistinctBy(cell => cell.Exponent).Count(),
                Array.Exists(marked, cell => cell is { Meaning: Suffix.Flag, Mark: [>= 'A' and <= 'Z'] }));
        }

        private static double Size(string number) =>
            Math.Abs(NumberText.Parse(number, NumberText.Evidence(number) ?? DecimalMark.Point));
    }
}
