using System.Text;

namespace IntervalFda.Compute.Mpi;

/// <summary>The functions of MPI that are used, on MPI_COMM_WORLD and doubles. One that fails throws.</summary>
internal sealed unsafe class MpiCalls(MpiLibrary library)
{
    private readonly MpiAbi abi = MpiAbi.Of(library);
    private readonly nint probe = library.Find("MPI_Iprobe"), test = library.Find("MPI_Test");
    private readonly nint send = library.Find("MPI_Isend"), receive = library.Find("MPI_Irecv");
    private readonly nint getCount = library.Find("MPI_Get_count");

    public bool IsInitialized()
    {
        int flag;
        Check(((delegate* unmanaged<int*, int>)library.Find("MPI_Initialized"))(&flag));
        return flag != 0;
    }

    public void Initialize()
    {
        var init = (delegate* unmanaged<nint, nint, int, int*, int>)library.Find("MPI_Init_thread");
        var setHandler = (delegate* unmanaged<nint, nint, int>)library.Find("MPI_Comm_set_errhandler");
        int provided;
        Check(init(0, 0, MpiAbi.ThreadSerialized, &provided));
        // By default an error would end the process, with no last checkpoint.
        Check(setHandler(abi.World, abi.ErrorsReturn));
    }

    public int Rank() => OfWorld("MPI_Comm_rank");

    public int Size() => OfWorld("MPI_Comm_size");

    public string ProcessorName()
    {
        byte* text = stackalloc byte[MpiAbi.TextBytes];
        int length;
        Check(((delegate* unmanaged<byte*, int*, int>)library.Find("MPI_Get_processor_name"))(text, &length));
        return Encoding.UTF8.GetString(text, length);
    }

    /// <summary>A message that is waiting to be received, if there is one.</summary>
    public (int Source, int Tag, int Count)? Probe()
    {
        int* status = stackalloc int[MpiAbi.StatusInts];
        int found, count;
        Check(((delegate* unmanaged<int, int, nint, int*, int*, int>)probe)(
            abi.AnySource, MpiAbi.AnyTag, abi.World, &found, status));
        if (found == 0)
        {
            return null;
        }
        Check(((delegate* unmanaged<int*, nint, int*, int>)getCount)(status, abi.Double, &count));
        return (status[abi.SourceAt], status[abi.SourceAt + 1], count);
    }

    /// <summary>Gives the request.</summary>
    public nint StartSending(void* numbers, int count, int peer, int tag) => Start(send, numbers, count, peer, tag);

    /// <summary>Gives the request.</summary>
    public nint StartReceiving(void* numbers, int count, int peer, int tag) =>
        Start(receive, numbers, count, peer, tag);

    /// <summary>Once it is, the request is gone.</summary>
    public bool IsComplete(nint request)
    {
        int* status = stackalloc int[MpiAbi.StatusInts];
        int done;
        Check(((delegate* unmanaged<nint*, int*, int*, int>)test)(&request, &done, status));
        return done != 0;
    }

    public void Finish() => Check(((delegate* unmanaged<int>)library.Find("MPI_Finalize"))());

    public void Abort() => ((delegate* unmanaged<nint, int, int>)library.Find("MPI_Abort"))(abi.World, 1);

    private int OfWorld(string function)
    {
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)library.Find(function))(abi.World, &value));
        return value;
    }

    private nint Start(nint function, void* numbers, int count, int peer, int tag)
    {
        nint request = 0;
        Check(((delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)function)(
            numbers, count, abi.Double, peer, tag, abi.World, &request));
        return request;
    }

    private void Check(int code)
    {
        if (code != 0)
        {
            byte* text = stackalloc byte[MpiAbi.TextBytes];
            int length = 0;
            ((delegate* unmanaged<int, byte*, int*, int>)library.Find("MPI_Error_string"))(code, text, &length);
            throw new IntervalFdaException($"MPI failed: {Encoding.UTF8.GetString(text, length)}");
        }
    }
}
