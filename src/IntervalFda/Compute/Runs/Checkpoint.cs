using System.Diagnostics;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// A fit's progress, which a thread saves now and then while the work goes on. A resumed fit runs from its start
/// again, and each stage jumps to where it had come.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string IntervalVariable = "IFDA_CHECKPOINT_SECONDS";
    private const double UsualSeconds = 30;

    /// <summary>The pause is at least this many times as long as the last save, so saving takes under 2%.</summary>
    private const int RestPerSave = 60;

    /// <summary>What opening a locked file gives on Linux, macOS and Windows.</summary>
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x8007_0020)];

    private readonly Lock gate = new();
    private readonly ManualResetEventSlim finished = new();
    private readonly Destination file;
    private readonly FileStream lockFile;
    private readonly Fingerprint fingerprint;
    private readonly Dictionary<string, SavedStage> stages;
    private readonly Action<string> warn;
    private readonly Thread saver;

    /// <summary>Brings the stage that is running up to date.</summary>
    private Action? update;

    /// <exception cref="IntervalFdaException">The file is in use, unwritable, or another fit's.</exception>
    public Checkpoint(string path, Fingerprint fingerprint, Action<string> warn)
    {
        (file, this.fingerprint, this.warn) = (Checked(path), fingerprint, warn);
        double? seconds = Seconds.From(IntervalVariable);
        lockFile = Reserve(file);
        try
        {
            stages = File.Exists(file.Entry.FullPath) ? CheckpointFile.Read(file, fingerprint) : [];
        }
        catch
        {
            lockFile.Dispose();
            throw;
        }
        saver = new(() => SaveNowAndThen(seconds)) { IsBackground = true };
        saver.Start();
    }

    /// <exception cref="IntervalFdaException">The path is not one of a file that can be replaced.</exception>
    public static Destination Checked(string path)
    {
        InvalidOptionException.ThrowIf(path.Trim() is "" or "-", $"Name a file for the checkpoint ({Opt.Checkpoint}).");
        var file = Destination.Checked(path);
        return file.IsReplaced ? file : throw Destination.Failure(path, "a checkpoint must be a regular file");
    }

    /// <summary>
    /// Advances a tally as an unbroken run would. The state at each stop is kept, so that a tolerance meets the same
    /// errors again. That of a last, short block is not, since a larger B would make the block whole.
    /// </summary>
    /// <param name="stage">Names the problem.</param>
    /// <param name="tally">Counts from resample 0.</param>
    /// <param name="until">Where it is to stop.</param>
    /// <param name="advance">Makes the resamples up to a given one.</param>
    /// <returns>How many were restored.</returns>
    public int Advance(string stage, FitTally tally, int until, Action<int> advance)
    {
        int start = tally.Next, lastWhole = until / Tallies.Unit * Tallies.Unit;
        SavedStage saved = Saved(stage);
        bool Serves(double[] state) => Tallies.CountOf(state) is var count && count > start && count <= until &&
            Tallies.KeptOf(tally, count).Length <= saved.Rows.Length;
        if (Array.FindLast(saved.States, Serves) is { } best)
        {
            Tallies.Restore(tally, best);
            Memory<double> kept = Tallies.KeptOf(tally, tally.Next);
            saved.Rows[..kept.Length].CopyTo(kept);
        }
        int restored = tally.Next - start;

        SavedStage Current()
        {
            double[] state = Tallies.StateOf(tally);
            int count = Tallies.CountOf(state);
            var earlier = saved.States.Where(other => Tallies.CountOf(other) <= start);
            var later = saved.States.Where(other => Tallies.CountOf(other) > count);
            ReadOnlyMemory<double> kept = Tallies.KeptOf(tally, count);
            ReadOnlyMemory<double> longest = kept.Length >= saved.Rows.Length ? kept : saved.Rows;
            return count == start ? saved : new([.. earlier, state, .. later], longest);
        }

        if (tally.Next < lastWhole)
        {
            Track(stage, Current, () => advance(lastWhole));
        }
        advance(until);
        return restored;
    }

    /// <summary>Fills a table in order, from where it had come.</summary>
    /// <param name="stage">Names the table.</param>
    /// <param name="table">Is filled.</param>
    /// <param name="fill">Fills the rest.</param>
    /// <returns>How many rows were restored.</returns>
    public int Fill(string stage, RowTable table, Action fill)
    {
        table.Append(Saved(stage).Rows.Span);
        int restored = table.Filled;
        Track(stage, () => new([], table.FilledRows), fill);
        return restored;
    }

    /// <summary>Saves for the last time, however the fit ended.</summary>
    /// <exception cref="IntervalFdaException">The file cannot be written.</exception>
    public void Close()
    {
        StopSaver();
        Save();
    }

    public void Dispose()
    {
        StopSaver();
        lockFile.Dispose();
    }

    /// <summary>
    /// Each save replaces the checkpoint, so the lock is on a file beside it. The system frees the lock of a process
    /// that is killed, and the next fit takes that file over.
    /// </summary>
    private static FileStream Reserve(Destination file)
    {
        string path = Path.Combine(file.Entry.Folder, $".{Path.GetFileName(file.Entry.FullPath)}.lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (LockedCodes.Contains(error.HResult))
        {
            throw new IntervalFdaException(
                $"The checkpoint {file.Name} is in use by another fit. " +
                $"Wait for that to end, or name another file ({Opt.Checkpoint}).", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IntervalFdaException($"Cannot lock the checkpoint {file.Name}: {error.Message}", error);
        }
    }

    private void StopSaver()
    {
        finished.Set();
        saver.Join();
    }

    private SavedStage Saved(string stage)
    {
        lock (gate)
        {
            return stages.GetValueOrDefault(stage, SavedStage.Empty);
        }
    }

    private void Track(string stage, Func<SavedStage> current, Action work)
    {
        lock (gate)
        {
            update = () => stages[stage] = current();
        }
        try
        {
            work();
        }
        finally
        {
            lock (gate)
            {
                update();
                update = null;
            }
        }
    }

    private void SaveNowAndThen(double? chosenSeconds)
    {
        double seconds = chosenSeconds ?? UsualSeconds;
        while (!finished.Wait(TimeSpan.FromSeconds(seconds)))
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                Save();
            }
            catch (IntervalFdaException error)
            {
                // A disk that is full now may have room at the next save.
                warn($"A checkpoint was not saved. {error.Tagged()}");
            }
            double taken = Stopwatch.GetElapsedTime(start).TotalSeconds;
            seconds = chosenSeconds ?? Math.Max(UsualSeconds, RestPerSave * taken);
        }
    }

    /// <summary>Rows that are finished never change, so they are written while the work goes on.</summary>
    private void Save()
    {
        Dictionary<string, SavedStage> snapshot;
        lock (gate)
        {
            update?.Invoke();
            snapshot = new(stages);
        }
        if (snapshot.Values.Any(stage => stage.HoldsWork))
        {
            CheckpointFile.Write(file, fingerprint, snapshot);
        }
    }
}
