using System.CommandLine;
using System.Text.Json.Nodes;
using IntervalFda.Gpu;

namespace IntervalFda.Cli;

internal static class DevicesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create(
            "devices", "List the devices, and why any cannot be used.", "ifda devices", "ifda devices --check");
        var check = command.Switch("--check", "Run every kernel on each usable device, against MathNet.");
        var json = command.Switch("--json", "Print one JSON object.");
        command.SetAction(parsed => Run(terminal, DeviceList.All(), check(parsed), json(parsed)));
        return command;
    }

    /// <exception cref="IntervalFdaException">A device fails its check. The results are written first.</exception>
    public static void Run(Terminal terminal, FoundDevice[] found, bool check, bool json)
    {
        terminal.StopWhenUnread(terminal.Describe(Descriptor.Output));
        FoundDevice[] devices = [new("cpu", 0, CpuEngine.Widest(null).Info.Device), .. found];
        if (!json)
        {
            List(devices).Write(terminal.Out);
        }
        var checks = new Dictionary<FoundDevice, CheckResult[]>();
        foreach (var device in found.Where(device => check && device.IsUsable))
        {
            // Compiling takes seconds, and a faulty driver may end the process: what is known so far is shown first.
            terminal.Out.Flush();
            checks[device] = terminal.WithProgress(
                $"Checking {device.Backend}", progress => SelfTest.Run(device, progress, terminal.Cancellation));
            if (!json)
            {
                terminal.Out.WriteLine($"\nThe {device}, against MathNet:");
                List(checks[device]).Write(terminal.Out);
            }
        }
        if (json)
        {
            var all = Json.Array(devices, device => Describe(device, checks.GetValueOrDefault(device)));
            Json.Write(terminal.Out, new JsonObject { ["devices"] = all });
        }

        terminal.Out.Flush();
        bool Fails(FoundDevice device) => checks[device].Any(result => result.Problem is not null);
        if (checks.Keys.FirstOrDefault(Fails) is { } failed)
        {
            throw new IntervalFdaException(
                $"The {failed} fails its check. Update its driver, or use {Opt.Backend:cpu}.");
        }
    }

    private static TextTable List(FoundDevice[] devices)
    {
        var table = new TextTable(textColumns: 5) { (["backend", "device", "name", "memory", "status"]) };
        table.AddRange(devices.Select(device => new[]
        {
            device.Backend,
            device.Index is { } index ? $"{index}" : "-",
            device.Name ?? "-",
            device.Memory is { } bytes ? FormattableString.Invariant($"{1e-9 * bytes:0.0} GB") : "-",
            device switch
            {
                { Index: null } => $"none: {device.Problem}",
                { IsUsable: false } => $"unusable: {device.Problem}",
                { HasDoubles: false } => "usable with --precision single; it has no double precision",
                { IsGpu: false, Backend: not "cpu" } => "usable by name; it is no GPU, so auto leaves it",
                _ => "usable",
            },
        }));
        return table;
    }

    private static TextTable List(CheckResult[] results)
    {
        var table = new TextTable(textColumns: 3) { (["check", "difference", "result"]) };
        table.AddRange(results.Select(result => new[]
        {
            result.Name,
            result.Difference is { } difference ? FormattableString.Invariant($"{difference:0.0e0}") : "-",
            result.Problem is null ? "passed" : $"FAILED: {result.Problem}",
        }));
        return table;
    }

    private static JsonObject Describe(FoundDevice device, CheckResult[]? results) => new()
    {
        ["backend"] = device.Backend,
        ["device"] = device.Index,
        ["name"] = device.Name,
        ["gpu"] = device.IsGpu,
        ["memory_bytes"] = device.Memory,
        ["double_precision"] = device.IsUsable ? device.HasDoubles : null,
        ["usable"] = device.IsUsable,
        ["problem"] = device.Problem,
        ["checks"] = results is null ? null : Json.Array(results, result => new JsonObject
        {
            ["check"] = result.Name,
            ["difference"] = Json.Number(result.Difference),
            ["passed"] = result.Problem is null,
            ["problem"] = result.Problem,
        }),
    };
}
