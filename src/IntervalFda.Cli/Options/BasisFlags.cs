using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>--basis, --basis-size, --order and --cycle: VALUE sets every variable, and NAME=VALUE one.</summary>
internal static class BasisFlags
{
    private const string Everyone = "";

    public static Func<ParseResult, FitOptions> For(Command command)
    {
        var sizeFlag = command.Texts("--basis-size [NAME=]K|auto",
            "Basis functions for every variable, or for one; 10 by default. auto is generalised cross-validation.");
        var kindFlag = command.Texts("--basis [NAME=]KIND", "bspline (the default), fourier or gaussian.");
        var orderFlag = command.Texts("--order [NAME=]N", "The order of B-splines; 4, which is cubic, by default.");
        var cycleFlag = command.Texts("--cycle [NAME=]LENGTH",
            "The length of a Fourier cycle; by default the span of the times plus one step.");
        return parsed => Read(
            ByName(sizeFlag(parsed), "--basis-size"), ByName(kindFlag(parsed), "--basis"),
            ByName(orderFlag(parsed), "--order"), ByName(cycleFlag(parsed), "--cycle"));
    }

    private static FitOptions Read(
        Dictionary<string, string> sizes, Dictionary<string, string> kinds,
        Dictionary<string, string> orders, Dictionary<string, string> cycles)
    {
        string[] names = [.. sizes.Keys.Union(kinds.Keys).Union(orders.Keys).Union(cycles.Keys).Union([Everyone])];
        static string? Value(Dictionary<string, string> values, string name) =>
            values.GetValueOrDefault(name) ?? values.GetValueOrDefault(Everyone);
        BasisKind Kind(string name) =>
            (BasisKind)Flags.ToChoice(Value(kinds, name) ?? "bspline", "--basis", Names.Bases);

        // A general order or cycle goes to the bases that have one. If none does, the library says so.
        string? ValueFor(BasisKind kind, Dictionary<string, string> values, string name) =>
            Kind(name) == kind || names.All(other => Kind(other) != kind) ? Value(values, name)
            : name == Everyone ? null
            : values.GetValueOrDefault(name);

        BasisOptions Basis(string name)
        {
            string? size = Value(sizes, name)?.ToLowerInvariant();
            return new()
            {
                Kind = Kind(name),
                AutoSize = size == "auto",
                Size = size is null or "auto" ? null : Flags.ToWhole(size, "--basis-size"),
                Order = ValueFor(BasisKind.BSpline, orders, name) is { } order ? Flags.ToWhole(order, "--order") : null,
                Cycle = ValueFor(BasisKind.Fourier, cycles, name) is { } cycle
                    ? Flags.ToNumber(cycle, "--cycle")
                    : null,
            };
        }

        return new() { Basis = Basis(Everyone), Bases = names.Except([Everyone]).ToDictionary(name => name, Basis) };
    }

    private static Dictionary<string, string> ByName(string[] texts, string flag)
    {
        var values = new Dictionary<string, string>();
        foreach (string text in texts)
        {
            int sign = text.LastIndexOf('=');
            string name = sign < 0 ? Everyone : text[..sign].Trim();
            InvalidOptionException.ThrowIf(!values.TryAdd(name, text[(sign + 1)..].Trim()),
                $"{flag} has two values for {(sign < 0 ? "every variable" : $"'{name}'")}.",
                $"Give one, or NAME=VALUE for each.");
        }
        return values;
    }
}
