using System.Runtime.ExceptionServices;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// Does numbered items on several threads, the caller's among them, and finishes them one at a time in their order, so
/// that the result does not depend on the threads.
/// </summary>
/// <param name="items">How many there are.</param>
/// <param name="window">
/// An item starts only when the one this many before it is finished, and may reuse its memory.
/// </param>
/// <param name="work">Does an item, given the thread's number and the item's.</param>
/// <param name="finish">Takes in an item that is done.</param>
internal sealed class OrderedWork(int items, int window, Action<int, int> work, Action<int>? finish = null)
{
    private readonly object gate = new();
    private readonly bool[] done = new bool[window];
    private int started, finished;
    private ExceptionDispatchInfo? failure;

    /// <summary>Reports the count of finished items on the calling thread. No thread outlives the call.</summary>
    public void Run(int threads, Action<int> progress, CancellationToken cancellation)
    {
        var helpers = new List<Thread>();
        try
        {
            for (int thread = 1; thread < threads; thread++)
            {
                int number = thread;
                var helper = new Thread(() => Serve(number, null, cancellation)) { IsBackground = true };
                helper.Start();
                helpers.Add(helper);
            }
            Serve(0, progress, cancellation);
        }
        finally
        {
            helpers.ForEach(helper => helper.Join());
        }
        failure?.Throw();
        if (helpers.Count > 0)
        {
            progress(finished);
        }
    }

    private void Serve(int thread, Action<int>? progress, CancellationToken cancellation)
    {
        try
        {
            while (Take() is var item and >= 0)
            {
                cancellation.ThrowIfCancellationRequested();
                work(thread, item);
                int count = Return(item);
                progress?.Invoke(count);
            }
        }
        catch (Exception error)
        {
            lock (gate)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>The next item, or −1 if there is none or a thread has failed.</summary>
    private int Take()
    {
        lock (gate)
        {
            while (failure is null && started < items && started - finished == window)
            {
                Monitor.Wait(gate);
            }
            return failure is null && started < items ? started++ : -1;
        }
    }

    private int Return(int item)
    {
        lock (gate)
        {
            done[item % window] = true;
            for (; done[finished % window]; finished++)
            {
                done[finished % window] = false;
                finish?.Invoke(finished);
            }
            Monitor.PulseAll(gate);
            return finished;
        }
    }
}
