namespace IntervalFda.Tables;

internal static class WideMatrices
{
    public static Sheaf Read(ReadJob job) => throw new InvalidOptionException("Name the table to read (DATA).");
}
