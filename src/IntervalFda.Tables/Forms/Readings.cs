using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>Observations, with how the table held them.</summary>
internal sealed class Readings(string name, Points points, bool isPlain, Func<int, int, string> place)
    : Observations(name, points, isPlain, place)
{
    /// <summary>What was read. Until the cleaning, the limits may be a centre and a range.</summary>
    public VariableForm Form
    {
        get;
        init
        {
            field = value;
            Levels = value == VariableForm.Factor ? new() : null;
            LevelName = Levels is { } levels ? number => levels.All[number][0] : null;
        }
    }

    /// <summary>For a factor, the levels that its values number.</summary>
    public LabelSet? Levels { get; private init; }

    /// <summary>The header's names for the two limits' columns; empty where it has none.</summary>
    public string[] Columns { get; init; } = ["", ""];

    /// <summary>What both names have in brackets, if anything.</summary>
    public string Unit => Columns.Select(Header.UnitOf).Distinct().ToArray() is [var shared] ? shared : "";

    /// <summary>Whether the table lacks the variable, so that there are no values.</summary>
    public bool IsAbsent { get; init; }

    /// <summary>A matrix's header, where it holds names rather than times.</summary>
    public string[]? Labels { get; init; }

    /// <summary>The least and the greatest value, by which a code is known among a few new values.</summary>
    public (double Least, double Most)? Range { get; set; }
}
