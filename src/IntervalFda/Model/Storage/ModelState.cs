using IntervalFda.Designs;
using IntervalFda.Estimators;

namespace IntervalFda.Model.Storage;

/// <summary>All that a model knows, and so all that its file holds.</summary>
internal sealed record ModelState(
    MethodFit Fit, ulong Seed, BackendInfo Backend, IReadOnlyDictionary<string, string> Metadata)
{
    public IReadOnlyList<string>? Ids { get; init; }

    public BootstrapSummary? Bootstrap { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Extents Extents
    {
        get => field ??= Extents.Around(Frame);
        init;
    }

    public ModelFrame Frame => Fit.Frame;
}
