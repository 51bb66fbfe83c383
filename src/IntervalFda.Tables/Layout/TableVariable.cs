namespace IntervalFda.Tables;

/// <summary>A variable and where its limits are: two columns of a table, or two matrix files.</summary>
/// <param name="Name">The name. Alone, it finds columns such as name_min and name_max, or one plain column.</param>
/// <param name="Lower">The column or file of lower limits, or of plain numbers if there is no upper one.</param>
/// <param name="Upper">The column or file of upper limits.</param>
public sealed record TableVariable(string Name, string? Lower = null, string? Upper = null)
{
    /// <summary>For a predictor in a dated series, how many periods before the response it is taken.</summary>
    public int Lag { get; init; }

    /// <summary>What the columns hold, where the table cannot show it.</summary>
    public VariableForm Form { get; init; }

    /// <summary>The same as <see cref="Parse"/>.</summary>
    public static implicit operator TableVariable(string text) => Parse(text);

    /// <summary>Reads "name", "name=lower,upper" or "name=column".</summary>
    /// <exception cref="InvalidOptionException">The text has none of these forms.</exception>
    public static TableVariable Parse(string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] places = sides.Length == 2 ? sides[1].Split(',', StringSplitOptions.TrimEntries) : [];
        InvalidOptionException.ThrowIf(sides[0] == "" || places.Length > 2 || places.Contains(""),
            $"'{text}' is no variable (--response, --predictor). Write NAME, NAME=LOWER,UPPER or NAME=COLUMN.");
        return new(sides[0], places.ElementAtOrDefault(0), places.ElementAtOrDefault(1));
    }
}
