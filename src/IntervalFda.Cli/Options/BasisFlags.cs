using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>--basis, --basis-size, --order and --cycle: VALUE sets every variable, and NAME=VALUE one.</summary>
internal static class BasisFlags
{
    private const string AllVariables = "";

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
        string[] names = [.. sizes.Keys.Union(kinds.Keys).Union(orders.Keys).Union(cycles.Keys).Union([AllVariables])];
        static string? Value(Dictionary<string, string> values, string name) =>
            values.GetValueOrDefault(name) ?? values.GetValueOrDefault(AllVariables);
        BasisKind Kind(string name) =>
            (BasisKind)Flags.ToChoice(Value(kinds, name) ?? "bspline", "--basis", Names.Bases);

        // A general order or cycle goes to the bases that have one. If none does, the library says so.
        string? ValueFor(BasisKind kind, Dictionary<string, string> values, string name)
        {
            bool takesGeneralValue = Kind(name) == kind || names.All(other => Kind(other) != kind);
            if (takesGeneralValue)
            {
                return Value(values, name);
            }
            return name == AllVariables ? null : values.GetValueOrDefault(name);
        }

        BasisOptions Basis(string name)
        {
            string? size = Value(sizes, name)?.ToLowerInvariant();
            string? order = ValueFor(BasisKind.BSpline, orders, name);
            string? cycle = ValueFor(BasisKind.Fourier, cycles, name);
            return new()
            {
                Kind = Kind(name),
                AutoSize = size == "auto",
                Size = size is null or "auto" ? null : Flags.ToWhole(size, "--basis-size"),
                Order = order is null ? null : Flags.ToWhole(order, "--order"),
                Cycle = cycle is null ? null : Flags.ToNumber(cycle, "--cycle"),
            };
        }

        if (sizes.Count + kinds.Count + orders.Count + cycles.Count == 0)
        {
            return new();
        }
        var named = names.Except([AllVariables]);
        return new() { Basis = Basis(AllVariables), Bases = named.ToDictionary(name => name, Basis) };
    }

    private static Dictionary<string, string> ByName(string[] texts, string flag)
    {
        var values = new Dictionary<string, string>();
        foreach (string text in texts)
        {
            int sign = text.LastIndexOf('=');
            string name = sign < 0 ? AllVariables : text[..sign].Trim();
            InvalidOptionException.ThrowIf(!values.TryAdd(name, text[(sign + 1)..].Trim()),
                $"{Flags.Named(flag)} has two values for {(sign < 0 ? "every variable" : $"'{name}'")}.",
                $"Give one, or NAME=VALUE for each.");
        }
        return values;
    }
}
