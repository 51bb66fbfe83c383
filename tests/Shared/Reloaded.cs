namespace IntervalFda.Testing;

internal static class Reloaded
{
    public static byte[] Bytes(IntervalModel model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }

    public static IntervalModel Of(IntervalModel model) => IntervalModel.Load(new MemoryStream(Bytes(model)));
}
