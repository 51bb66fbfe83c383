using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using System.Xml.Linq;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>What ExcelDataReader does not tell of an .xlsx workbook, read from its XML.</summary>
internal sealed class WorkbookParts : IDisposable
{
    private const string StrictNamespace = "http://purl.oclc.org/ooxml/";

    private readonly ZipArchive archive;
    private readonly XElement? workbook;

    public WorkbookParts(InputFile file, ReadLog log)
    {
        archive = new(file.Content, ZipArchiveMode.Read, leaveOpen: true);
        CheckSize(file.Name);
        foreach (var entry in archive.Entries)
        {
            // ZipArchive does not verify its checksums.
            log.StopIfCancelled();
            using var content = entry.Open();
            var checksum = new Crc32();
            checksum.Append(content);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException();
            }
        }
        workbook = Load("xl/workbook.xml");
        if (workbook?.Name.NamespaceName.StartsWith(StrictNamespace, StringComparison.Ordinal) == true)
        {
            throw new IntervalFdaException($"{file.Name} is a Strict Open XML workbook, which cannot be read. Save " +
                "it as an ordinary Excel Workbook (.xlsx), or as CSV.");
        }
    }

    /// <summary>Whether dates count from 1904, in the spelling of LibreOffice that ExcelDataReader misses.</summary>
    public bool HasUnseen1904 => Setting("workbookPr", "date1904") == "true";

    /// <summary>A, B, …, Z, AA for the columns from 0.</summary>
    public static string ColumnLetters(int column) =>
        (column < 26 ? "" : ColumnLetters(column / 26 - 1)) + (char)('A' + column % 26);

    /// <summary>The rows and columns, from 0, of the formulas that no spreadsheet has worked out.</summary>
    public HashSet<(int Row, int Column)> FormulasWithoutValues(string sheetName)
    {
        if (Sheet(sheetName) is not { } sheet || !MayHaveFormulas(sheet))
        {
            return [];
        }
        var formulas = Cells(sheet).Where(cell => Named(cell.Xml, "f").Any())
            .Select(cell => (Place: (cell.Row, cell.Column), Value: SavedValue(cell.Xml))).ToList();
        // Some libraries write 0 for every result, and ask the spreadsheet to recalculate when it opens the file.
        bool arePlaceholders = Setting("calcPr", "fullCalcOnLoad") is "1" or "true" &&
            formulas.TrueForAll(formula => formula.Value is null or "0");
        return [.. from formula in formulas where formula.Value is null || arePlaceholders select formula.Place];
    }

    /// <summary>The rows and columns up to the last with content, where far blank cells stretch a sheet.</summary>
    public (int Rows, int Columns)? Extent(string sheetName, int rows, int columns)
    {
        if (Sheet(sheetName) is not { } sheet || (double)rows * columns <= sheet.Length)
        {
            return null;
        }
        var blankTexts = Named(Load("xl/sharedStrings.xml"), "si").Index()
            .Where(text => text.Item.Value.Trim() == "").Select(text => XmlConvert.ToString(text.Index)).ToHashSet();
        bool IsBlank(XElement cell) =>
            cell.Value.Trim() == "" || (Attribute(cell, "t") == "s" && blankTexts.Contains(cell.Value.Trim()));
        return Cells(sheet).Where(cell => !IsBlank(cell.Xml)).Aggregate((Rows: 0, Columns: 0),
            (most, cell) => (Math.Max(most.Rows, cell.Row + 1), Math.Max(most.Columns, cell.Column + 1)));
    }

    public void Dispose() => archive.Dispose();

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new() { CloseInput = true });

    private static IEnumerable<XElement> Named(XElement? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    /// <summary>Looking for the end of a formula's tag is many times quicker than parsing the sheet.</summary>
    private static bool MayHaveFormulas(ZipArchiveEntry sheet)
    {
        using var stream = sheet.Open();
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = stream.Read(buffer.AsSpan(1))) > 0; buffer[0] = buffer[length])
        {
            if (buffer.AsSpan(0, length + 1).IndexOf("f>"u8) >= 0)
            {
                return true;
            }
        }
        return false;
    }

    private static IEnumerable<(int Row, int Column, XElement Xml)> Cells(ZipArchiveEntry sheet)
    {
        using var xml = Open(sheet);
        int row = -1, column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (row, column) = (xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) - 1 : row + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                using var part = xml.ReadSubtree();
                yield return (row, column, XElement.Load(part));
            }
        }
    }

    /// <summary>Null if there is none. Empty text is a value, with which a formula makes a gap.</summary>
    private static string? SavedValue(XElement cell)
    {
        string? value = Named(cell, "v").Concat(Named(cell, "is")).FirstOrDefault()?.Value;
        return value == "" && Attribute(cell, "t") is not ("str" or "inlineStr") ? null : value;
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1;

    /// <summary>All but the sheets is held in memory. A real sheet packs about tenfold.</summary>
    private void CheckSize(string name)
    {
        const string Remedy = "Save the sheet as CSV.";
        bool IsOverpacked(ZipArchiveEntry part) =>
            part.Length > Math.Max(TableLimits.LineBytes, TableLimits.WorkbookPacking * part.CompressedLength);
        if (archive.Entries.Sum(part => (double)part.Length) > TableLimits.WorkbookBytes ||
            archive.Entries.Any(IsOverpacked))
        {
            throw new IntervalFdaException($"{name} is past a workbook's limits of {TableLimits.WorkbookBytes >> 30} " +
                $"GB unpacked, and {TableLimits.WorkbookPacking} times its packed size. {Remedy}");
        }
        double Bytes(string part) => Entry($"xl/{part}")?.Length ?? 0;
        double bytes = 24 * (Bytes("workbook.xml") + Bytes("_rels/workbook.xml.rels")) +
            3 * (Bytes("sharedStrings.xml") + Bytes("styles.xml"));
        Capacity.Require(bytes / 8, $"The texts and settings of {name}", Remedy);
    }

    private string? Setting(string element, string name) => Attribute(Named(workbook, element).FirstOrDefault(), name);

    private ZipArchiveEntry? Entry(string path) =>
        archive.Entries.FirstOrDefault(entry => entry.FullName.Equals(path, StringComparison.OrdinalIgnoreCase));

    private XElement? Load(string path)
    {
        using var xml = Entry(path) is { } entry ? Open(entry) : null;
        return xml is null ? null : XElement.Load(xml);
    }

    private ZipArchiveEntry? Sheet(string name)
    {
        var sheet = Named(workbook, "sheet").FirstOrDefault(sheet => Attribute(sheet, "name") == name);
        string? id = Attribute(sheet, "id");
        var links = Named(Load("xl/_rels/workbook.xml.rels"), "Relationship");
        string? target = Attribute(links.FirstOrDefault(link => Attribute(link, "Id") == id), "Target");
        return target is null ? null : Entry(target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }
}
