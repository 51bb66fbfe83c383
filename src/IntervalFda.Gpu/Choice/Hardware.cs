namespace IntervalFda.Gpu;

/// <summary>What `auto` asks of the machine, from the cheapest question to the dearest.</summary>
internal interface IHardware
{
    /// <summary>Answered without loading ILGPU.</summary>
    bool HasDriver { get; }

    IReadOnlyList<FoundDevice> Devices();

    ComputeDevice Open(FoundDevice device);
}

internal sealed class InstalledHardware : IHardware
{
    public bool HasDriver => Drivers.Cuda != 0 || Drivers.OpenCL != 0;

    public IReadOnlyList<FoundDevice> Devices() => DeviceList.All();

    public ComputeDevice Open(FoundDevice device) => new(device);
}
