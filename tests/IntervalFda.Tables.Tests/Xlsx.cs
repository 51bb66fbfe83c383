using System.IO.Compression;
using System.Security;

namespace IntervalFda.Tables.Tests;

/// <summary>Writes the least that makes a workbook.</summary>
internal static class Xlsx
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>Cells are text, numbers, dates, clocks or null. "^" in column A merges with the cell above.</summary>
    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) => With("", sheets);

    /// <summary>A workbook with settings, such as its date system, before the list of its sheets.</summary>
    public static byte[] With(string settings, params (string Name, object?[][] Rows)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'>{settings}<sheets>" + string.Concat(
                sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>")) +
                "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" + string.Concat(
                    sheets.Select((_, i) =>
                        $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='s{i}.xml'/>")) +
                $"<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='20'/></cellXfs>" +
                "</styleSheet>");
            foreach (var (i, sheet) in sheets.Index())
            {
                Add($"xl/s{i}.xml", $"<worksheet {Main}><sheetData>" + string.Concat(
                    sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>")) +
                    $"</sheetData><mergeCells>{string.Concat(sheet.Rows.Select(Merge))}</mergeCells></worksheet>");
            }
        }
        return bytes.ToArray();
    }

    private static string Merge(object?[] row, int index) =>
        row is ["^", ..] ? $"<mergeCell ref='A{index}:A{index + 1}'/>" : "";

    private static string Cell(object? value) => value switch
    {
        null or "^" => "<c/>",
        Raw raw => raw.Xml,
        TimeSpan clock => Invariant($"<c s='2'><v>{clock.TotalDays}</v></c>"),
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime date => Invariant($"<c s='1'><v>{date.ToOADate()}</v></c>"),
        _ => Invariant($"<c><v>{value}</v></c>"),
    };

    /// <summary>A cell as it stands in the sheet.</summary>
    public sealed record Raw(string Xml);
}
