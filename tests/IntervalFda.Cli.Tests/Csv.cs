using System.Globalization;

namespace IntervalFda.Cli.Tests;

/// <summary>Plain CSV with no quotes, as the commands write it.</summary>
internal sealed class Csv(string text)
{
    private readonly string[][] rows = [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    public string Header => string.Join(',', rows[0]);

    public int Count => rows.Length - 1;

    public string[] Texts(string column) => [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], column)])];

    public double[] Numbers(string column) =>
        [.. Texts(column).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
}
