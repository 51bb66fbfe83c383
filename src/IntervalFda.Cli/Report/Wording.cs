using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The user's own words for a page.</summary>
/// <param name="Title">Null for the page's usual one.</param>
/// <param name="Unit">That of the response; null or empty if it is not known.</param>
internal sealed record Wording(string? Title, string? Unit)
{
    public string[][] Facts => Unit is null or "" ? [] : [["Units", Unit]];

    /// <summary>With the header's unit, unless one was given.</summary>
    public Wording For(TableData data) => this with { Unit = Unit ?? data.Unit };

    /// <summary>With the model's unit or else the header's, unless one was given.</summary>
    public Wording For(DynamicModel model, SeriesData? data) =>
        this with { Unit = Unit ?? (model.Table.Unit is "" ? data?.Table?.Unit : model.Table.Unit) };

    /// <summary>The response with its unit.</summary>
    public string Axis(string response) =>
        Label.Short(response) + (Unit is null or "" || response.Contains($"({Unit})") ? "" : $" ({Label.Short(Unit)})");
}
