using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Xml.Linq;

namespace IntervalFda.Cli.Tests;

/// <summary>A page written by --report. Each figure is parsed by itself, as it would be once saved.</summary>
internal sealed class ReportPage
{
    public ReportPage(string html)
    {
        Html = html;
        var lines = html.Split('\n').ToLookup(line => line.StartsWith("<svg", StringComparison.Ordinal));
        Figures = lines[true].Select(XElement.Parse).ToDictionary(svg => (string)svg.Attribute("id")!);
        Text = WebUtility.HtmlDecode(string.Join('\n', lines[false]));
        Assert.All(Figures.Values, svg => Assert.Equal("http://www.w3.org/2000/svg", svg.Name.NamespaceName));
        var geometry = Figures.Values.Descendants().Attributes().Where(attribute => attribute.Name.LocalName != "href");
        Assert.DoesNotContain(geometry, a => a.Value.Contains("NaN") || a.Value.Contains("Inf"));
    }

    public string Html { get; }

    /// <summary>All but the figures.</summary>
    public string Text { get; }

    public Dictionary<string, XElement> Figures { get; }

    public static ReportPage Of(params string[] arguments)
    {
        using var scratch = new Scratch();
        Ifda.Succeed([.. arguments, "--report", scratch["page.html"]]);
        return new(File.ReadAllText(scratch["page.html"]));
    }

    public string[] Labels(string figure) =>
        [.. Named(Figures[figure].Descendants(), "text").Select(text => text.Value)];

    /// <summary>The plot under a title, which OxyPlot draws last but for the frame.</summary>
    public Plot Panel(string figure, string title)
    {
        static bool IsTitle(XElement element) => (string?)element.Attribute("font-weight") == "700";
        var backwards = Figures[figure].Descendants().Reverse()
            .SkipWhile(element => !(IsTitle(element) && element.Value.StartsWith(title, StringComparison.Ordinal)));
        return new([.. backwards.Skip(1).TakeWhile(element => !IsTitle(element)).Reverse()]);
    }

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    /// <summary>Reads values off a plot by its tick labels, as a person would.</summary>
    internal sealed class Plot(XElement[] parts)
    {
        /// <summary>How far a label's baseline is below its tick.</summary>
        private const double Drop = 0.35 * 13;

        /// <summary>The heights of the points of each line or area of a colour, such as "0,114,178".</summary>
        public double[][] Heights(string shape, string colour) => [.. Named(parts, shape)
            .Where(element => element.Parent!.Name.LocalName == "g" && HasColour(element, colour))
            .Select(element => Numbers(element, "points").Chunk(2).Select(point => Height(point[1])).ToArray())];

        public double[] Dots(string colour) => [.. Named(parts, "ellipse")
            .Where(dot => dot.Parent!.Name.LocalName == "g" && HasColour(dot, colour))
            .Select(dot => Height((double)dot.Attribute("cy")!))];

        /// <summary>Red less blue in the heat map, at shares of its width and height from the bottom left.</summary>
        public int Redness(double across, double up)
        {
            var image = Named(parts, "image").MaxBy(element => (double)element.Attribute("width")!)!;
            byte[] png = Convert.FromBase64String(
                image.Attributes().First(a => a.Name.LocalName == "href").Value.Split(',')[1]);
            int Whole(int at) => BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
            int width = Whole(16), height = Whole(20), data = png.AsSpan().IndexOf("IDAT"u8);
            using var pixels = new ZLibStream(
                new MemoryStream(png, data + 4, Whole(data - 4)), CompressionMode.Decompress);
            var row = new byte[1 + 4 * width];
            for (int n = 0; n <= (1 - up) * height; n++)
            {
                pixels.ReadExactly(row);
            }
            Assert.Equal(0, row[0]);
            int red = 1 + 4 * (int)(across * width);
            return row[red] - row[red + 2];
        }

        private static bool HasColour(XElement element, string colour) =>
            element.Attribute("style")!.Value.Contains($"rgb({colour})");

        private static double[] Numbers(XElement element, string attribute) => Array.ConvertAll(
            element.Attribute(attribute)!.Value.Replace("translate(", "").TrimEnd(')').Split(' ', ','), Parse);

        private static double Parse(string text) =>
            double.Parse(text.Replace('−', '-').TrimEnd('%'), CultureInfo.InvariantCulture);

        private double Height(double pixel)
        {
            XElement[] ticks = [.. Named(parts, "text").Where(text => (string?)text.Attribute("text-anchor") == "end")];
            double first = Numbers(ticks[0], "transform")[1] - Drop, last = Numbers(ticks[^1], "transform")[1] - Drop;
            return double.Lerp(Parse(ticks[0].Value), Parse(ticks[^1].Value), (pixel - first) / (last - first));
        }
    }
}
