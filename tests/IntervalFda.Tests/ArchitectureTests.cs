namespace IntervalFda.Tests;

public class ArchitectureTests
{
    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt() => FolderOrder.Check(
        typeof(IntervalModel).Assembly, "src/IntervalFda",
        "Numerics", "Files", "Calendars", "Curves", "Assembling", "TimeSeries", "Bases",
        "Compute", "Compute/Reference", "Compute/Cpu/Simd", "Compute/Cpu", "Compute/Mpi", "Compute/Runs",
        "Designs", "Estimators", "Estimators/Linear", "Estimators/MonteCarlo", "Estimators/Additive",
        "Estimators/Catalogue",
        "Inference", "Bands", "Forecasts", "Dynamic/Data", "Dynamic/Terms", "Dynamic/Running", "Dynamic/Learning",
        "Model/Storage", "Model", "Evaluations", "Results");
}
