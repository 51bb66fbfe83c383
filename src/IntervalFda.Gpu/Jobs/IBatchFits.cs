namespace IntervalFda.Gpu;

/// <summary>A batch's fits in double precision, wherever they lie.</summary>
internal interface IBatchFits
{
    /// <summary>Takes in the fits that the kernels have made.</summary>
    void Restore(Batch batch);

    /// <summary>Puts other fits, given one after another, in some lanes.</summary>
    void Replace(Batch batch, int[] lanes, double[] replacements);

    Moments Reduce(Batch batch);

    /// <summary>For each of the entries, its value in every fit.</summary>
    double[][] Gather(Batch batch, int[] entries);

    /// <summary>Fills the destination with the fits from a lane on.</summary>
    void Read(Batch batch, int firstLane, Span<double> destination);
}
