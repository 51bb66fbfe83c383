namespace IntervalFda.Tables;

/// <summary>A variable and where its limits are: two columns of a table, or two matrix files.</summary>
/// <param name="Name">The name. Alone, it finds columns such as name_min and name_max, or one plain column.</param>
/// <param name="Lower">The column or file of lower limits, or of plain numbers if there is no upper one.</param>
/// <param name="Upper">The column or file of upper limits.</param>
public sealed record TableVariable(string Name, string? Lower = null, string? Upper = null)
{
    private enum Role
    {
        None,
        Interval,
        Centre,
        Range,
        HalfRange,
        Unknown,
    }

    /// <summary>For a predictor in a dated series, how many periods before the response it is taken.</summary>
    public int Lag { get; init; }

    /// <summary>What the columns hold, where the table cannot show it.</summary>
    public VariableForm Form { get; init; }

    internal bool IsAroundCentre => Form is VariableForm.CentreAndRange or VariableForm.CentreAndHalfRange;

    /// <summary>The same as <see cref="Parse"/>.</summary>
    public static implicit operator TableVariable(string text) => Parse(text);

    /// <summary>
    /// Reads "name", "name=lower,upper", "name=column", "name=interval:column", "name=centre:column,range:column" or
    /// the same with "half-range:".
    /// </summary>
    /// <exception cref="InvalidOptionException">The text has none of these forms.</exception>
    public static TableVariable Parse(string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] places = sides.Length == 2 ? sides[1].Split(',', StringSplitOptions.TrimEntries) : [];
        return Checked(text, sides[0], Array.ConvertAll(places, WithRole));
    }

    /// <summary>The same from its parts, which are taken as they are. The limits have no role.</summary>
    internal static TableVariable Of(string name, (string? Role, string Name)[] columns) => Checked(
        name, name, Array.ConvertAll(columns, x => new Column(x.Role is null ? Role.None : RoleOf(x.Role), x.Name)));

    private static TableVariable Checked(string text, string name, Column[] columns)
    {
        if (columns is [var first, { Role: Role.Centre } centre])
        {
            columns = [centre, first];
        }
        VariableForm? form = Array.ConvertAll(columns, column => column.Role) switch
        {
            [] or [Role.None] or [Role.None, Role.None] => VariableForm.Auto,
            [Role.Interval] => VariableForm.Interval,
            [Role.Centre, Role.Range] => VariableForm.CentreAndRange,
            [Role.Centre, Role.HalfRange] => VariableForm.CentreAndHalfRange,
            _ => null,
        };
        string[] names = Array.ConvertAll(columns, column => column.Name);
        InvalidOptionException.ThrowIf(name == "" || form is null || names.Contains(""),
            $"'{text}' is no variable ({Opt.Response}, {Opt.Predictor}). Write NAME, NAME=LOWER,UPPER or",
            $"NAME=COLUMN, or NAME=interval:COLUMN, NAME=centre:COLUMN,range:COLUMN or",
            $"NAME=centre:COLUMN,half-range:COLUMN.");
        return new(name, names.ElementAtOrDefault(0), names.ElementAtOrDefault(1)) { Form = form!.Value };
    }

    /// <summary>The text that <see cref="Parse"/> reads, for two limits or one column.</summary>
    internal string Spelling() => Lower is null ? Name : Upper is null ? $"{Name}={Lower}" : $"{Name}={Lower},{Upper}";

    internal void CheckForm()
    {
        InvalidOptionException.ThrowIf(Form is VariableForm.Factor or VariableForm.Interval && Upper is not null,
            $"'{Name}' is a factor ({Opt.Factor}) or has whole intervals in its cells.",
            $"Name one column for it, not two.");
        InvalidOptionException.ThrowIf(IsAroundCentre && Lower is not null && (Upper ?? Lower) == Lower,
            $"'{Name}' is a centre with a range. Name a column for each ({Name}=centre:COLUMN,range:COLUMN).");
    }

    private static Column WithRole(string place)
    {
        string[] parts = place.Split(':', 2, StringSplitOptions.TrimEntries);
        return parts.Length == 2 && RoleOf(parts[0]) is not Role.Unknown and var role
            ? new(role, parts[1])
            : new(Role.None, place);
    }

    private static Role RoleOf(string word) => word.ToLowerInvariant() switch
    {
        "interval" => Role.Interval,
        "centre" or "center" => Role.Centre,
        "range" => Role.Range,
        "half-range" or "halfrange" or "half_range" or "half" or "radius" => Role.HalfRange,
        _ => Role.Unknown,
    };

    private sealed record Column(Role Role, string Name);
}
