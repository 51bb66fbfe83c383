namespace IntervalFda.Compute.Runs;

/// <summary>Rows of numbers that are filled in order, such as a bootstrap's fits. Other threads may watch.</summary>
internal sealed class RowTable(int rows, int width)
{
    private volatile int filled;

    public double[] Numbers { get; } = new double[rows * width];

    public int Filled => filled;

    public ReadOnlyMemory<double> FilledRows => Numbers.AsMemory(0, filled * width);

    public void Append(ReadOnlySpan<double> more)
    {
        more.CopyTo(Numbers.AsSpan(filled * width));
        filled += more.Length / width;
    }
}
