using System.Net;
using System.Xml.Linq;

namespace IntervalFda.Cli;

/// <summary>Writes one self-contained HTML page. Every string that it is given is text, never markup.</summary>
internal sealed class Page
{
    private const string Style = """
        body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #222; background: #fff; max-width: 960px;
          margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
        h1 { font-size: 1.6em; line-height: 1.25 }
        h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccc; break-after: avoid }
        .table { overflow-x: auto; margin: 1em 0 }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px }
        th, td { padding: .15em 1.2em .15em 0; overflow-wrap: normal; text-align: left; vertical-align: top }
        thead th { border-bottom: 1px solid #888 }
        .number { text-align: right; white-space: nowrap }
        .warning { border-left: 4px solid #e69f00; padding-left: .7em }
        figure { margin: 1.5em 0 2.5em; break-inside: avoid }
        svg { display: block; max-width: 100%; height: auto; margin: auto }
        figcaption { font-size: .93em; margin-top: .4em }
        a { color: #0072b2; white-space: nowrap }
        @media print { a[download] { display: none } }
        """;

    private const string Script = """
        for (const link of document.querySelectorAll("a[download]")) {
          const svg = new XMLSerializer().serializeToString(link.closest("figure").querySelector("svg"));
          link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
          link.hidden = false;
        }
        """;

    private readonly TextWriter writer;
    private int figures;

    private Page(TextWriter writer) => this.writer = writer;

    public static void Write(TextWriter writer, string title, Action<Page> body)
    {
        writer.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escaped(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Escaped(title)}</h1>
            """);
        body(new(writer));
        writer.WriteLine($"<script>\n{Script}\n</script>\n</body>\n</html>");
    }

    public void Heading(string text) => writer.WriteLine($"<h2>{Escaped(text)}</h2>");

    /// <summary>Nothing, not even the heading, if there is no figure.</summary>
    public void Section(string heading, params Figure?[] some)
    {
        if (some.Any(figure => figure is not null))
        {
            Heading(heading);
            Figures(some);
        }
    }

    /// <summary>What a reader should take away.</summary>
    public void Finding(string text) => writer.WriteLine($"<p><b>{Escaped(text)}</b></p>");

    public void Paragraph(string? text)
    {
        if (text is not null)
        {
            writer.WriteLine($"<p>{Escaped(text)}</p>");
        }
    }

    public void Warnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Select(ToolSpelling.Text))
        {
            writer.WriteLine($"<p class=\"warning\"><b>Warning.</b> {Escaped(warning)}</p>");
        }
    }

    /// <summary>Pairs of a label and its text.</summary>
    public void Facts(IEnumerable<string[]> facts) => WriteTable("", facts.Select(fact =>
        $"<tr><th scope=\"row\">{Escaped(fact[0])}</th><td>{Escaped(fact[1])}</td></tr>"));

    /// <summary>A header and its rows, without the empty columns. Those after the first few hold numbers.</summary>
    public void Table(IReadOnlyList<string[]> rows, int textColumns)
    {
        int[] used = Array.FindAll(Arrays.Indices(rows[0].Length), c => rows.Skip(1).Any(row => row[c] != ""));
        string Cell(string[] row, int column, string tag)
        {
            string style = column < textColumns ? "" : " class=\"number\"";
            return $"<{tag}{style}>{Escaped(row[column].Trim())}</{tag}>";
        }

        string Row(string[] row, string tag) => $"<tr>{string.Concat(used.Select(c => Cell(row, c, tag)))}</tr>";
        WriteTable($"<thead>{Row(rows[0], "th")}</thead>", rows.Skip(1).Select(row => Row(row, "td")));
    }

    /// <summary>Each SVG is one line of the page, so that grep can save it too.</summary>
    public void Figures(params IEnumerable<Figure?> some)
    {
        foreach (var figure in some.OfType<Figure>())
        {
            writer.WriteLine($"""
                <figure>
                {figure.ToSvg().ToString(SaveOptions.DisableFormatting)}
                <figcaption><b>Figure {++figures}. {Escaped(figure.Title)}.</b> {Escaped(figure.Caption)}
                <a download="{figure.Name}.svg" hidden>Save as SVG</a></figcaption>
                </figure>
                """);
        }
    }

    private static string Escaped(string text) => WebUtility.HtmlEncode(Label.Printable(text));

    private void WriteTable(string head, IEnumerable<string> rows) => writer.WriteLine(
        $"<div class=\"table\"><table>{head}<tbody>\n{string.Join('\n', rows)}\n</tbody></table></div>");
}
