using System.Globalization;

namespace IntervalFda.Tables.Text;

/// <summary>What a mark after a number says.</summary>
internal enum Suffix
{
    /// <summary>A remark on the value, such as * for an estimate.</summary>
    Flag,

    Percent,

    /// <summary>K, M or B.</summary>
    Multiple,
}

/// <summary>A number with a mark after it: 18.0*, 2.66% or 3.29M.</summary>
/// <param name="Number">The text before the mark.</param>
/// <param name="Mark">The mark.</param>
/// <param name="Meaning">What it says.</param>
internal sealed record MarkedNumber(string Number, string Mark, Suffix Meaning)
{
    private const string Signs = "*#†‡!?";

    /// <summary>
    /// Letters that may change a value: points of the compass, a trace or a trillion, a million or a metre, imaginary
    /// units, and slips for 0 and 1.
    /// </summary>
    private const string NoFlags = "NSWTtmijOol";

    /// <summary>The power of ten that the mark stands for.</summary>
    public int Exponent => ExponentOf(Mark);

    /// <summary>Null unless the text is a number with a mark that leaves no doubt about its value.</summary>
    public static MarkedNumber? Of(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var (number, mark) = (text[..end], CellText.Narrow(text[end..]).Trim());
        if (mark == "" || !NumberText.IsNumber(number))
        {
            return null;
        }
        return mark switch
        {
            "%" => new(number, mark, Suffix.Percent),
            _ when ExponentOf(mark) > 0 => new(number, mark, Suffix.Multiple),
            _ when IsFlag(mark) => new(number, mark, Suffix.Flag),
            _ => null,
        };
    }

    /// <summary>Moves the decimal point, since 8.2 × 1e6 is not quite 8200000.</summary>
    public double Scale(double number) => Exponent == 0 || !double.IsFinite(number) ? number : double.Parse(
        number.ToString("0.###################", CultureInfo.InvariantCulture) + $"e{Exponent}",
        CultureInfo.InvariantCulture);

    private static int ExponentOf(string mark) => mark switch
    {
        "K" or "k" => 3,
        "M" => 6,
        "B" or "bn" => 9,
        _ => 0,
    };

    private static bool IsFlag(string mark) => mark switch
    {
        ['(' or '[', var letter, ')' or ']'] => char.IsAsciiLetter(letter),
        [var letter] when char.IsAsciiLetter(letter) => !NoFlags.Contains(letter),
        _ => mark.Length <= 3 && mark.All(Signs.Contains),
    };
}
