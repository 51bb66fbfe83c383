using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>
/// Draws through OxyPlot's SVG writer. Unlike its exporter, this takes many plots, rounds coordinates, and keeps
/// text literal and inside its place.
/// </summary>
internal sealed class Canvas(SvgWriter svg) : ClippingRenderContext
{
    public const string Font = "Helvetica, Arial, sans-serif";

    private const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;

    /// <summary>An estimate for Helvetica, since the font is the viewer's.</summary>
    public static double Width(string text, double fontSize) => fontSize * Label.Unguarded(text).Sum(LetterWidth);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty
            : new(Width(text, fontSize) * (fontWeight > FontWeights.Normal ? 1.08 : 1), 1.15 * fontSize);

    /// <summary>Places the baseline itself, since many editors ignore SVG's vertical alignment.</summary>
    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
        double rotation, HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        double needed = MeasureText(text, fontFamily, fontSize, fontWeight).Width;
        double size = maxSize is { Width: > 0 and var room } && needed > room ? fontSize * room / needed : fontSize;
        double drop = size * (0.35 - 0.575 * (int)verticalAlignment);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(rotation));
        svg.WriteText(new(p.X - drop * sin, p.Y + drop * cos), Label.Unguarded(text), fill, fontFamily, size,
            fontWeight, rotation, horizontalAlignment, VerticalAlignment.Bottom);
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        // In PDF a line of no thickness becomes a hairline.
        if (thickness > 0)
        {
            string style = svg.CreateStyle(OxyColors.Undefined, stroke, thickness, dashArray, lineJoin);
            svg.WritePolyline(Rounded(points), style, Edges);
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        svg.WritePolygon(Rounded(points), svg.CreateStyle(fill, stroke, thickness, dashArray, lineJoin), Edges);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        svg.WriteEllipse(rect.Left, rect.Top, rect.Width, rect.Height, svg.CreateStyle(fill, stroke, thickness), Edges);

    public override void DrawImage(
        OxyImage source, double srcX, double srcY, double srcWidth, double srcHeight, double destX, double destY,
        double destWidth, double destHeight, double opacity, bool interpolate) =>
        svg.WriteImage(destX, destY, destWidth, destHeight, source);

    protected override void SetClip(OxyRect clippingRectangle) =>
        svg.BeginClip(clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height);

    protected override void ResetClip() => svg.EndClip();

    private static double LetterWidth(char letter) => letter switch
    {
        _ when " .,:;'!|()[]/-fijlrtI".Contains(letter) => 0.3,
        _ when "mwMW%@→…".Contains(letter) || letter >= 0x2E80 => 0.95,
        _ when char.IsUpper(letter) => 0.7,
        _ => 0.56,
    };

    private static IEnumerable<ScreenPoint> Rounded(IList<ScreenPoint> points) =>
        points.Select(point => new ScreenPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)));
}
