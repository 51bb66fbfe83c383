namespace IntervalFda.Tables;

/// <summary>Where a table is: a file, to which a path converts by itself, or a stream.</summary>
public sealed class TableSource
{
    private TableSource(string name, Stream? stream) => (Name, Stream) = (name, stream);

    internal string Name { get; }

    /// <summary>Null for a file.</summary>
    internal Stream? Stream { get; }

    /// <summary>The tables, of which a join has several.</summary>
    internal TableSource[] Parts { get => field ?? [this]; private init; }

    /// <summary>The same as <see cref="FromFile"/>.</summary>
    public static implicit operator TableSource(string path) => FromFile(path);

    /// <summary>CSV, a workbook, Parquet or GHCN's .dly, perhaps as .gz, or a folder of Parquet files.</summary>
    public static TableSource FromFile(string path) => new(path, null);

    /// <summary>The rest of a stream, which is left open.</summary>
    /// <param name="stream">Anything that a file may hold.</param>
    /// <param name="name">What messages call it.</param>
    public static TableSource FromStream(Stream stream, string name) => new(name, stream);

    /// <summary>Tables whose rows are matched by id and time, such as a file of minima and one of maxima.</summary>
    /// <exception cref="InvalidOptionException">There are none.</exception>
    public static TableSource Join(params IEnumerable<TableSource> tables)
    {
        TableSource[] parts = [.. tables.SelectMany(table => table.Parts)];
        InvalidOptionException.ThrowIf(parts.Length == 0, $"Name a table to read.");
        string name = string.Join(" + ", parts.Select(part => part.Name));
        return parts.Length == 1 ? parts[0] : new(name, null) { Parts = parts };
    }
}
