namespace IntervalFda.Cli.Tests;

/// <summary>What needs no MPI. The rest is tested by .ci/mpi.sh.</summary>
public sealed class RankTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("PMI_SIZE=3 PMI_RANK=0", true)]
    [InlineData("OMPI_COMM_WORLD_SIZE=3 OMPI_COMM_WORLD_RANK=0", true)]
    [InlineData("SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=0", true)]
    [InlineData("PMI_SIZE=3 PMI_RANK=1", false)]
    [InlineData("PMI_SIZE=1 PMI_RANK=0", false)]
    [InlineData("SLURM_NTASKS=3 SLURM_PROCID=0", false)]
    public void The_first_of_several_ranks_warns_that_they_share_nothing(string environment, bool warns)
    {
        var run = shell.Run($"{environment} $fit -B 10");
        Assert.Equal(0, run.Status);
        Assert.Equal(warns, run.Error.Contains("3 processes were launched, and each does all of the work. Add --mpi"));
    }

    [Theory]
    [InlineData("absent.so", "Cannot load the MPI library absent.so")]
    [InlineData("libm.so.6", "libm.so.6 is neither MPICH nor Open MPI")]
    public void A_library_that_is_no_MPI_is_named(string library, string message)
    {
        var run = shell.Run($"IFDA_MPI_LIBRARY={library} $fit --mpi");
        Assert.Equal((1, ""), (run.Status, run.Out));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Without_MPI_it_says_what_to_install()
    {
        // The system is asked, since a tool that ignored --mpi would succeed just as one that found MPI does.
        string libraries = shell.Succeed("/sbin/ldconfig --print-cache");
        Assert.SkipWhen(libraries.Contains("libmpi"), "The system has MPI.");
        var run = shell.Run("PATH= LD_LIBRARY_PATH= $fit --mpi");
        Assert.Equal((1, ""), (run.Status, run.Out));
        Assert.Matches("^ifda: error: .*needs MPICH or Open MPI.*install", run.Error);
    }

    [Fact]
    public void Help_needs_no_MPI() =>
        Assert.Contains("--mpi", shell.Succeed("IFDA_MPI_LIBRARY=absent.so $ifda fit --mpi --help"));
}
