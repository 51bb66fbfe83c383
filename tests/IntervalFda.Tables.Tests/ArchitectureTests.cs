namespace IntervalFda.Tables.Tests;

public class ArchitectureTests
{
    private const string Project = "src/IntervalFda.Tables";

    private static readonly string[] Folders =
    [
        "Layout", "Text", "Sources", "Columns", "Forms", "Cleaning", "Assembly", "Writing", "Inspecting", "Aggregates",
    ];

    [Fact]
    public void Each_folder_uses_only_those_before_it() =>
        FolderOrder.Check(typeof(IntervalTable).Assembly, Project, Folders);

    [Fact]
    public void A_wrong_order_and_a_forgotten_folder_are_found()
    {
        string[] faults = FolderOrder.Faults(typeof(IntervalTable).Assembly, Project, [.. Folders[..^1].Reverse()]);
        Assert.Contains("The folder Aggregates is not listed.", faults);
        // TableData is public, so that its namespace does not show its folder.
        Assert.Contains(faults, fault => fault.Contains("TableData uses TrainingSchema"));
        Assert.Contains(faults, fault => fault.Contains("PredictionWriter uses Stamp"));
    }
}
