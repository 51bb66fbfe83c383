using OxyPlot;

namespace IntervalFda.Cli;

internal enum Mark
{
    Line,
    Dashes,
    Area,
    Dot,
    Triangle,
}

/// <summary>How something is drawn, and what the legend calls it, if anything.</summary>
/// <param name="Mark">The shape.</param>
/// <param name="Colour">The colour.</param>
/// <param name="Size">A line's thickness, or a marker's radius.</param>
/// <param name="Label">The legend's text.</param>
internal sealed record Ink(Mark Mark, OxyColor Colour, double Size = 1, string? Label = null)
{
    public static readonly OxyColor Black = OxyColor.Parse("#222222"), Grey = OxyColor.Parse("#808080");

    /// <summary>Okabe and Ito's blue and vermilion, which differ under every common colour blindness.</summary>
    public static readonly Limits<OxyColor> OfLimit = new(OxyColor.Parse("#0072B2"), OxyColor.Parse("#D55E00"));

    /// <summary>Their green, purple and orange, which leave blue and vermilion to the limits.</summary>
    public static readonly OxyColor[] OfMethod = Array.ConvertAll(["#009E73", "#CC79A7", "#E69F00"], OxyColor.Parse);

    /// <summary>A line to judge by, such as zero.</summary>
    public static readonly Ink Guide = new(Mark.Dashes, Black);

    public static readonly double[] Dashes = [5, 3];

    /// <summary>ColorBrewer's blue to red. The count is odd, so that the middle colour is that of zero.</summary>
    public static readonly OxyPalette Diverging = OxyPalette.Interpolate(255, Array.ConvertAll(
        ["#2166AC", "#4393C3", "#92C5DE", "#D1E5F0", "#F7F7F7", "#FDDBC7", "#F4A582", "#D6604D", "#B2182B"],
        OxyColor.Parse));

    public MarkerType Marker => Mark == Mark.Triangle ? MarkerType.Triangle : MarkerType.Circle;

    /// <summary>A triangle needs a larger radius to look as large as a dot.</summary>
    public double Radius => Mark == Mark.Triangle ? 1.35 * Size : Size;

    /// <summary>The limits differ in shape as well, for print in black and white.</summary>
    public static Mark MarkOf(int side) => side == 0 ? Mark.Dot : Mark.Triangle;

    public static OxyColor Faint(OxyColor colour, double opacity) => OxyColor.FromAColor((byte)(255 * opacity), colour);

    public static OxyColor Dark(OxyColor colour) => OxyColor.Interpolate(colour, OxyColors.Black, 0.5);

    /// <summary>Fills a box, or puts a line through it or a marker in it, as in a legend.</summary>
    public void Sample(IRenderContext canvas, OxyRect box)
    {
        const EdgeRenderingMode Edges = EdgeRenderingMode.PreferGeometricAccuracy;
        if (Mark == Mark.Area)
        {
            canvas.DrawRectangle(box, Colour, OxyColors.Undefined, 0, Edges);
        }
        else if (Mark is Mark.Dot or Mark.Triangle)
        {
            canvas.DrawMarker(box.Center, Marker, null, Math.Max(Radius, 2), Colour, OxyColors.Undefined, 0, Edges);
        }
        else
        {
            double[]? dashes = Mark == Mark.Dashes ? Dashes : null;
            ScreenPoint[] ends = box.Width == 0
                ? [box.BottomLeft, box.TopLeft]
                : [new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)];
            canvas.DrawLine(ends, Colour, Math.Max(Size, 1), Edges, dashes);
        }
    }
}
