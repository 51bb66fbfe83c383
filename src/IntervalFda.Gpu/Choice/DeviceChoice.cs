using IntervalFda.Compute.Mpi;

namespace IntervalFda.Gpu;

/// <summary>Which devices a back end takes.</summary>
/// <param name="Numbers">As `ifda devices` shows them; none for all.</param>
internal sealed record DeviceChoice(IReadOnlyList<int> Numbers)
{
    public IReadOnlyList<int> Numbers { get; } = Checked([.. Numbers]);

    /// <summary>Present on an MPI rank, which takes only its share of these devices, and of the cores.</summary>
    public Seat? Seat { get; init; }

    public Backend Auto(int? threads) =>
        new AutoBackend(Backend.Cpu(threads ?? Seat?.Threads), new InstalledHardware(), this);

    /// <summary>For `auto`: the usable GPUs, or if there is none the others, which can say why.</summary>
    public FoundDevice[] Gpus(IReadOnlyList<FoundDevice> devices)
    {
        FoundDevice[] gpus = [.. devices.Where(device => device.IsGpu && IsWanted(device))];
        // An NVIDIA card may appear under both drivers.
        bool IsTwin(FoundDevice gpu) => gpu.Backend != DeviceList.Cuda &&
            gpus.Any(other => other is { Backend: DeviceList.Cuda, IsUsable: true } && other.Name == gpu.Name);
        FoundDevice[] usable = Array.FindAll(gpus, gpu => gpu.IsUsable && !IsTwin(gpu));
        return usable.Length == 0 ? gpus : Dealt(usable);
    }

    /// <summary>These devices of one driver. All means its GPUs, or with none whatever is usable.</summary>
    /// <exception cref="IntervalFdaException">A device does not exist, or cannot be used.</exception>
    public Backend Open(string backend)
    {
        FoundDevice[] found = DeviceList.Of(backend), usable = Array.FindAll(found, device => device.IsUsable);
        FoundDevice[] devices =
            Numbers.Count > 0 ? [.. Numbers.Select(number => DeviceList.Pick(found, number))]
            : usable.Length == 0 ? [DeviceList.Pick(found, 0)]
            : usable.Any(device => device.IsGpu) ? Array.FindAll(usable, device => device.IsGpu)
            : usable;
        devices = Dealt(devices);
        return devices is [var only]
            ? only.Open(Seat?.Threads)
            : new PoolBackend(devices, new InstalledHardware(), Seat?.Threads);
    }

    private static int[] Checked(int[] numbers)
    {
        foreach (var (index, number) in numbers.Index())
        {
            InvalidOptionException.ThrowIf(
                number < 0, $"The device number ({Opt.Device}) is {number}. Devices are numbered from 0.");
            InvalidOptionException.ThrowIf(
                Array.IndexOf(numbers, number) < index,
                    $"Device {number} is named twice ({Opt.Device}). Name it once.");
        }
        return numbers;
    }

    private FoundDevice[] Dealt(FoundDevice[] devices) => Seat?.Deal(devices) ?? devices;

    private bool IsWanted(FoundDevice device) => Numbers.Count == 0 || Numbers.Contains(device.Index ?? -1);
}
