namespace IntervalFda;

internal static class CpuEngine
{
    public static Engine Widest(int? threads) => new MathNetEngine();
}
