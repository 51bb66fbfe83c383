namespace IntervalFda.Tables.Sources;

/// <summary>Rows of cells that can be read more than once, so that a reader can look ahead to settle a doubt.</summary>
/// <param name="name">What messages call them.</param>
internal abstract class Source(string name)
{
    public string Name => name;

    /// <summary>The name without a message's remarks, for use as data.</summary>
    public virtual string Title => name;

    /// <summary>What kind of file they come from, in words.</summary>
    public string Format { get; init; } = "text";

    /// <summary>About how many bytes the rows take.</summary>
    public abstract long Length { get; }

    /// <summary>The sign between cells, where they come from text.</summary>
    public virtual char? Separator => null;

    /// <summary>The ways in which the file may be split into cells, the likeliest first.</summary>
    public virtual IEnumerable<Source> Splittings() => [this];

    /// <summary>Names a cell by its line and column, both from 1.</summary>
    public virtual string Place(int line, int column) => $"{name}, {Mention.Row(line)}, column {column}";

    /// <summary>A reader that stands before the first row.</summary>
    public abstract RowReader Open();
}
