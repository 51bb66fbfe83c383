namespace IntervalFda.Tables;

/// <summary>Where a table is: a file, to which a path converts by itself, or a stream.</summary>
public sealed class TableSource
{
    private TableSource(string name, Stream? stream) => (Name, Stream) = (name, stream);

    internal string Name { get; }

    /// <summary>Null for a file.</summary>
    internal Stream? Stream { get; }

    /// <summary>The same as <see cref="FromFile"/>.</summary>
    public static implicit operator TableSource(string path) => FromFile(path);

    /// <summary>A CSV file, a .gz of one, or a workbook. The content decides which, not the extension.</summary>
    public static TableSource FromFile(string path) => new(path, null);

    /// <summary>The rest of a stream, which is left open.</summary>
    /// <param name="stream">Anything that a file may hold.</param>
    /// <param name="name">What messages call it.</param>
    public static TableSource FromStream(Stream stream, string name) => new(name, stream);
}
