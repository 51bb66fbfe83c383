using System.Globalization;

namespace IntervalFda.Compute.Mpi;

/// <summary>What mpiexec or srun says in the environment of a process that it started. No library is needed.</summary>
internal static class Launcher
{
    private const string OpenMpiSize = "OMPI_COMM_WORLD_SIZE";

    /// <summary>A batch script has Slurm's other counts too, though it is one process.</summary>
    private static readonly (string Size, string Rank)[] Variables =
    [
        (OpenMpiSize, "OMPI_COMM_WORLD_RANK"), ("PMI_SIZE", "PMI_RANK"), ("SLURM_STEP_NUM_TASKS", "SLURM_PROCID"),
    ];

    public static bool IsOpenMpi => Number(OpenMpiSize) is not null;

    /// <summary>How many processes were started together, and which this is. With no launcher it is alone.</summary>
    public static (int Size, int Rank) Launch
    {
        get
        {
            foreach (var (size, rank) in Variables)
            {
                if (Number(size) is { } count)
                {
                    return (count, Number(rank) ?? 0);
                }
            }
            return (1, 0);
        }
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int number)
            ? number
            : null;
}
