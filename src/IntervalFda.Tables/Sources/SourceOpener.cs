using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Opens inputs in whichever format their content shows, and closes them all at the end.</summary>
internal sealed class SourceOpener(ReadJob job) : IDisposable
{
    /// <summary>The first that recognises a file reads it.</summary>
    private static readonly Format[] Formats =
    [
        new(Workbook.Recognises, Workbook.Read),
        new(ParquetSource.Recognises, ParquetSource.Read),
        new(DailyArchive.Recognises, DailyArchive.Read, IsText: true),
        new(_ => true, CsvSource.Read, IsText: true),
    ];

    private readonly List<InputFile> files = [];

    public Source Open(TableSource table) => IsFolder(table) ? OpenFolder(table.Name) : WithFile(table, Read);

    /// <summary>Gives the table as often as it is wanted, even from a pipe, until this is disposed.</summary>
    public Func<TableSource> Keep(TableSource table) =>
        IsFolder(table) ? () => table : WithFile<Func<TableSource>>(table, file => () =>
        {
            file.Content.Position = 0;
            return TableSource.FromStream(file.Content, file.Name);
        });

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static bool IsFolder(TableSource table) => table.Stream is null && Directory.Exists(table.Name);

    private Source OpenFolder(string folder) => ParquetSource.ReadFolder(
        folder, ParquetSource.FilesIn(folder).Select(path => WithFile(path, file => file)), job);

    private Source Read(InputFile file)
    {
        byte[] head = file.Head(InputFile.HeadBytes);
        // Test data get the training data's options, and need not be a workbook too.
        bool needsSheets = job is { Layout.Sheet: not null, Purpose: ReadPurpose.Training };
        InvalidOptionException.ThrowIf(needsSheets && !Workbook.Recognises(head),
            $"{file.Name} is no workbook, so it has no sheets. Drop {Opt.Sheet}.");
        return FormatOf(head).Read(file, job);
    }

    private T WithFile<T>(TableSource table, Func<InputFile, T> use)
    {
        var file = new InputFile(table.Name, head => FormatOf(head).IsText, job.Log);
        files.Add(file);
        try
        {
            file.Open(table.Stream);
            return use(file);
        }
        catch (Exception error) when (Reason(error) is { } reason)
        {
            throw new IntervalFdaException($"Cannot read {table.Name}: {reason}.", error);
        }
    }

    private static Format FormatOf(byte[] head) => Formats.First(format => format.Recognises(head));

    private static string? Reason(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
            "there is no such file. Check the path",
        UnauthorizedAccessException => "permission was denied. Check who may read it",
        InvalidDataException => "it is damaged or cut short. Fetch or pack it again",
        IOException => error.Message.TrimEnd('.'),
        _ => null,
    };

    /// <param name="Recognises">Looks at a file's first bytes.</param>
    /// <param name="Read">Gives its rows.</param>
    /// <param name="IsText">Whether it has lines, whose length is limited.</param>
    private sealed record Format(
        Predicate<byte[]> Recognises, Func<InputFile, ReadJob, Source> Read, bool IsText = false);
}
