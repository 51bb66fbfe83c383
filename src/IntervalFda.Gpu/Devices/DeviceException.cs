namespace IntervalFda.Gpu;

/// <summary>A fault of a device, which the CPU would not have. The message completes "the device failed: …".</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>ILGPU wraps the telling error in general ones, and its messages may run to many lines.</summary>
    public static DeviceException During(string activity, Exception cause, string detail = "") =>
        new($"{activity} gave \"{OneLine($"{cause.GetBaseException().Message} {detail}")}\"", cause);

    /// <summary>A compiler's log comes as its whole buffer, padded with NULs.</summary>
    private static string OneLine(string text)
    {
        string[] words = text.Split([' ', '\t', '\r', '\n', '\0'], StringSplitOptions.RemoveEmptyEntries);
        string line = string.Join(' ', words);
        return line.Length > 400 ? $"{line[..400]}…" : line;
    }
}
