using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>OxyPlot's SVG writer, with short numbers, and with text that is literal and fits its place.</summary>
internal sealed class Canvas(Stream stream, double width, double height) : SvgRenderContext(
    stream, width, height, isDocument: false, Measurer(), OxyColors.White, useVerticalTextAlignmentWorkaround: true)
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        base.DrawLine(Rounded(points), stroke, thickness, EdgeRenderingMode.Automatic, dashArray, lineJoin);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        base.DrawPolygon(Rounded(points), fill, stroke, thickness, EdgeRenderingMode.Automatic, dashArray, lineJoin);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double needed = MeasureText(text, fontFamily, fontSize, fontWeight).Width;
        double size = maxSize is { Width: > 0 and var room } && needed > room ? fontSize * room / needed : fontSize;
        base.DrawText(p, Label.Unguarded(text), c, fontFamily, size, fontWeight, rotate, halign, valign, null);
    }

    /// <summary>OxyPlot knows the widths of Latin letters alone, so others count as a usual or a wide one.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var latin = Label.Unguarded(text ?? "").Select(letter => letter < 127 ? letter : letter < 0x2E80 ? 'o' : 'W');
        return base.MeasureText(string.Concat(latin), "Helvetica", fontSize, fontWeight);
    }

    private static ScreenPoint[] Rounded(IList<ScreenPoint> points) =>
        [.. points.Select(point => new ScreenPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)))];

    // Marked obsolete as a way to write PDF, but it is what OxyPlot's own SVG exporter measures text with.
#pragma warning disable CS0618
    private static PdfRenderContext Measurer() => new(1, 1, OxyColors.White);
#pragma warning restore CS0618
}
