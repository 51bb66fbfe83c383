using System.Xml.Linq;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Panels in rows under one legend: a stand-alone SVG.</summary>
/// <param name="Name">Its id in the page, and the name of its file.</param>
/// <param name="Title">A few words.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Panels">One or more.</param>
internal sealed record Figure(string Name, string Title, string Caption, IReadOnlyList<Panel> Panels)
{
    public const int FullWidth = 960;

    private const int LegendRow = 22, SampleWidth = 22, Margin = 12;

    public int Columns { get; init; } = Panels.Count == 4 ? 2 : Math.Min(Panels.Count, 3);

    public int Width { get; init; } = Panels.Count == 1 ? 600 : FullWidth;

    public int RowHeight { get; init; } = Panels.Count is 1 or 2 or 4 ? 320 : 260;

    public XElement ToSvg()
    {
        var legend = Legend();
        double top = legend.Count == 0 ? 0 : legend[^1].Box.Bottom + 6, cell = (double)Width / Columns;
        double height = top + RowHeight * Math.Ceiling((double)Panels.Count / Columns);
        using var stream = new MemoryStream();
        using var svg = new SvgWriter(stream, Width, height, isDocument: false) { NumberFormat = "0.##" };
        var canvas = new Canvas(svg);
        canvas.FillRectangle(new(0, 0, Width, height), OxyColors.White, EdgeRenderingMode.Automatic);
        foreach (var (ink, box) in legend)
        {
            ink.Sample(canvas, box);
            canvas.DrawText(new(box.Right + 5, box.Center.Y), ink.Label!, Ink.Black, Canvas.Font, Panel.FontSize,
                FontWeights.Normal, 0, HorizontalAlignment.Left, VerticalAlignment.Middle, null);
        }
        foreach (var (n, panel) in Panels.Index())
        {
            panel.Draw(canvas, new(n % Columns * cell, top + n / Columns * RowHeight, cell, RowHeight));
        }
        svg.Complete();
        svg.Flush();
        stream.Position = 0;
        return ForPage(XElement.Load(stream), height);
    }

    /// <summary>Each labelled ink once, in rows that are centred.</summary>
    private List<(Ink Ink, OxyRect Box)> Legend()
    {
        static double Room(Ink ink) => SampleWidth + Canvas.Width(ink.Label!, Panel.FontSize) + 22;
        Ink[] inks = [.. Panels.SelectMany(panel => panel.Inks).Where(ink => ink.Label is not null).Distinct()];
        int perRow = Math.Max(1, inks.Length);
        while (perRow > 1 && inks.Chunk(perRow).Any(row => row.Sum(Room) > Width - Margin))
        {
            perRow = (perRow + 1) / 2;
        }
        var legend = new List<(Ink Ink, OxyRect Box)>();
        foreach (var (line, row) in inks.Chunk(perRow).Index())
        {
            double left = Margin + (Width - row.Sum(Room)) / 2, top = 8 + line * LegendRow;
            foreach (var (place, ink) in row.Index())
            {
                legend.Add((ink, new(left + row[..place].Sum(Room), top, SampleWidth, 12)));
            }
        }
        return legend;
    }

    /// <summary>Lets it scale, and gives its clip paths ids that no other figure of the page has.</summary>
    private XElement ForPage(XElement svg, double height)
    {
        foreach (var attribute in svg.Descendants().Attributes())
        {
            if (attribute.Name == "id" || attribute.Name == "clip-path")
            {
                attribute.Value = attribute.Value.Replace("clipPath", $"{Name}-clip", StringComparison.Ordinal);
            }
        }
        svg.Descendants().Attributes("dominant-baseline").Remove();
        svg.SetAttributeValue("id", Name);
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Title));
        return svg;
    }
}
