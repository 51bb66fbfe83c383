namespace IntervalFda.Compute.Mpi;

/// <summary>
/// What differs between the two families' mpi.h. MPICH's handles are integers and Open MPI's are addresses, and either
/// is passed as a whole word.
/// </summary>
/// <param name="World">MPI_COMM_WORLD.</param>
/// <param name="Double">MPI_DOUBLE.</param>
/// <param name="ErrorsReturn">MPI_ERRORS_RETURN.</param>
/// <param name="AnySource">MPI_ANY_SOURCE.</param>
/// <param name="SourceAt">Which int of an MPI_Status is the source. The tag follows it.</param>
internal sealed record MpiAbi(nint World, nint Double, nint ErrorsReturn, int AnySource, int SourceAt)
{
    public const int AnyTag = -1, ThreadSerialized = 2;

    /// <summary>Room for either family's MPI_Status, and for its longest name or error.</summary>
    public const int StatusInts = 8, TextBytes = 1024;

    /// <exception cref="IntervalFdaException">It is of neither family.</exception>
    public static MpiAbi Of(MpiLibrary library)
    {
        if (library.Find("ompi_mpi_comm_world") is not 0 and var world)
        {
            return new(world, library.Find("ompi_mpi_double"), library.Find("ompi_mpi_errors_return"), -1, 0);
        }
        // MPICH's mpi.h names this function, so all that share its ABI export it.
        return library.Find("MPIR_Dup_fn") != 0
            ? new(0x44000000, 0x4c00080b, 0x54000001, -2, 2)
            : throw new IntervalFdaException(
                $"{library.Name} is neither MPICH nor Open MPI. Set {MpiLibrary.Variable} to the libmpi of one.");
    }
}
