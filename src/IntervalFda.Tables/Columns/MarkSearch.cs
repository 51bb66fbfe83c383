using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Decides from the rest of a file what a number such as 1,234 or 1.234 means.</summary>
internal sealed class MarkSearch(Source source, NumberColumns columns, Notation notation, ReadLog log)
{
    /// <summary>A column is not asked again after this many words with a point or comma.</summary>
    private const int MostWords = 5;

    /// <summary>The first cell of the unused columns that shows each mark.</summary>
    private readonly Dictionary<DecimalMark, string> witnesses = [];

    /// <summary>The mark, and whether the file showed it.</summary>
    /// <param name="text">The number in doubt.</param>
    /// <param name="place">Names its cell.</param>
    public (DecimalMark Mark, bool IsShown) Settle(string text, string place)
    {
        if (Search() is { } shown)
        {
            return (shown, true);
        }
        // Semicolons are the sign of a country in which 1.234 may well be a thousand and more.
        DecimalMark? usual = text.Contains(',') || source.Separator == ';' ? null : DecimalMark.Point;
        if (notation.GivenMark is { } given)
        {
            return (given, false);
        }
        if (witnesses.Count == 1)
        {
            var (mark, witness) = witnesses.Single();
            if (mark != (notation.Trained?.DecimalMark ?? usual))
            {
                log.Warn($"{place}: {Phrases.Quote(text)} was read as {Reading(text, mark)}, because {witness} " +
                    $"shows a decimal {Phrases.Word(mark)}. If that is wrong, give the mark ({Opt.Decimal}).");
            }
            return (mark, true);
        }
        if (notation.Trained?.DecimalMark is { } trained && !(usual is not null && IsBeyondTraining(text, trained)))
        {
            return (trained, false);
        }
        return (usual ?? throw Undecided(text, place), false);
    }

    private static string Reading(string text, DecimalMark mark) => Phrases.Number(NumberText.Parse(text, mark));

    private static DecimalMark? Evidence(string cell, out bool isNumber)
    {
        string number = MarkedNumber.Of(cell)?.Number ?? cell;
        isNumber = NumberText.IsNumber(number);
        if (isNumber || IntervalText.Of(cell) is not { } interval)
        {
            return NumberText.Evidence(number);
        }
        isNumber = true;
        return NumberText.Evidence(interval.First) ?? NumberText.Evidence(interval.Second);
    }

    /// <summary>A model that was fitted on decimal commas may be given a file with points and three decimals.</summary>
    private bool IsBeyondTraining(string text, DecimalMark mark) =>
        Math.Abs(NumberText.Parse(text, mark)) > 30 * notation.LargestTrained;

    /// <summary>The mark that the columns in use show. The others are heard on the way.</summary>
    private DecimalMark? Search()
    {
        int[] words = [];
        var ahead = source.Open();
        for (ahead.MoveTo(columns.HeaderLine); ahead.Read();)
        {
            log.StopIfCancelled();
            Array.Resize(ref words, Math.Max(words.Length, ahead.Count));
            for (int c = 0; c < ahead.Count; c++)
            {
                if (words[c] >= MostWords || ahead.Kind(c) != CellKind.Text || !ahead[c].ContainsAny(".,"u8) ||
                    NumberText.IsAmbiguous(ahead[c]))
                {
                    continue;
                }
                var mark = Evidence(ahead.Decode(c), out bool isNumber);
                if (columns.IsUsed(c) && mark is not null)
                {
                    return mark;
                }
                if (mark is not null)
                {
                    witnesses.TryAdd(mark.Value, $"{Phrases.Quote(ahead.Decode(c))} in {Mention.Row(ahead.Line)}");
                    words[c] = MostWords;
                }
                else if (!isNumber && !columns.IsUsed(c))
                {
                    words[c]++;
                }
            }
        }
        return null;
    }

    private static IntervalFdaException Undecided(string text, string place) => new(
        $"{place}: {Phrases.Quote(text)} is {Reading(text, DecimalMark.Point)} with a decimal point and " +
        $"{Reading(text, DecimalMark.Comma)} with a decimal comma, and no other number settles which. Say which " +
        $"({Opt.Decimal:point} or {Opt.Decimal:comma}).");
}
